package io.linwatch.agent.internal.replica.calls;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.agent.internal.replica.check.Recordings;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class CallRecordTest {
  private final Exception failure = new Exception();

  static final class Sample {
    private int count;

    int next() {
      return ++count;
    }
  }

  @Test
  void aCallThatPutsOffItsDetailsRecordsTheSameAnswers() throws Exception {
    Recordings recordings = new Recordings(new Sample());
    int putOff = 0;
    for (int seed = 0; seed < 5_000; seed++) {
      CallRecord lazy = recordings.begin(recordings.method("next"));
      CallRecord eager = recordings.begin(recordings.method("next"));
      eager.ownDetails();
      play(lazy, seed);
      play(eager, seed);
      assertThat(answers(lazy)).as("seed %d", seed).isEqualTo(answers(eager));
      putOff += lazy.details().answerCount < lazy.answers().answerCount ? 1 : 0;
    }
    assertThat(putOff).isGreaterThan(100);
  }

  private void play(CallRecord call, int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    for (int events = random.nextInt(5); events > 0; events--) {
      int site = SiteIds.of(random.nextInt(2), 0);
      switch (random.nextInt(8)) {
        case 0, 1, 2 -> call.asks(site);
        case 3, 4 -> call.answered(null, site);
        case 5 -> call.answered("value", site);
        case 6 -> call.ownDetails().caught(failure);
        default -> call.reentered(null, 0);
      }
    }
    call.end(1, null);
  }

  private static List<List<Object>> answers(CallRecord call) {
    CallDetails details = call.answers();
    return Arrays.stream(details.answers, 0, details.answerCount)
        .map(answer -> Arrays.<Object>asList(answer.site, answer.value, answer.thrown, answer.end))
        .toList();
  }
}
