package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Search.Answer;
import io.linwatch.spec.Spec;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dlinwatch.histories=N} and {@code -Dlinwatch.seed=N} make longer and other runs. */
final class SearchTest {
  private static final long FIRST = Long.getLong("linwatch.seed", 0);
  private static final int HISTORIES = Integer.getInteger("linwatch.histories", 200);

  private final Timeline calls = new Timeline();

  @ParameterizedTest
  @MethodSource("io.linwatch.internal.track.ScriptsTest#specs")
  void agreesWithTheExhaustiveSearch(BuiltIn<?> spec) {
    int decided = 0;
    for (long seed = FIRST; seed < FIRST + HISTORIES; seed++) {
      boolean known = seed % 2 == 0;
      History history =
          SmallHistories.generate(spec, spec.operations(), seed, known ? 9 : 6, known).history();
      Answer answer = decide(spec, history, 100_000);
      if (answer == Answer.FITS_UNKNOWN_STATE) {
        assertThat(!known || spec.find("compute") != null).as("seed %d", seed).isTrue();
      } else {
        decided++;
        assertThat(answer)
            .as("seed %d", seed)
            .isEqualTo(
                ExhaustiveSearch.linearizable(spec, history)
                    ? Answer.LINEARIZABLE
                    : Answer.VIOLATION);
      }
    }
    assertThat(decided).isGreaterThan(HISTORIES / 3);
  }

  @Test
  void aBoundOnAnUnknownStartRunsOut() {
    calls.call("dequeue", null, 7).call("enqueue", 1, null).call("dequeue", null, 8);
    BuiltIn<?> queue = BuiltIns.named("queue");

    assertThat(decide(queue, calls.from(Start.holdingAtMost(2)), 100).fits()).isTrue();
    assertThat(decide(queue, calls.from(Start.holdingAtMost(1)), 100)).isEqualTo(Answer.VIOLATION);
  }

  @Test
  void unknownElementsLeaveAPriorityQueueInOrder() {
    calls.call("dequeue", null, 8).call("dequeue", null, 7);

    assertThat(decide(BuiltIns.named("priority-queue"), calls.from(Start.UNKNOWN), 100))
        .isEqualTo(Answer.VIOLATION);
  }

  @Test
  void aPopOfUnknownResultIsNoRead() {
    calls.invoke("A", "pop").call("push", 3, null).end("A", Status.UNKNOWN, null);
    calls.call("pop", null, null);

    assertThat(decide(BuiltIns.named("stack"), calls.from(Start.INITIAL), 100))
        .isEqualTo(Answer.LINEARIZABLE);
  }

  @Test
  void aHardKeyIsUndecidedAndDoesNotHideAViolationOnAnother() {
    for (int i = 0; i < 12; i++) {
      calls.invoke("P" + i, "append", "hard", "x" + i);
    }
    calls.call("get", "hard", null, "never written");
    BuiltIn<?> kv = BuiltIns.named("kv");
    assertThat(decide(kv, calls.from(Start.INITIAL), 5_000)).isEqualTo(Answer.UNDECIDED);

    calls.call("get", "easy", null, "never written");
    assertThat(decide(kv, calls.from(Start.INITIAL), 5_000)).isEqualTo(Answer.VIOLATION);
  }

  private static Answer decide(Spec<?> spec, History history, long steps) {
    return new Verifier(spec, slice -> Set.of(), steps, Effort.of(Long.MAX_VALUE))
        .decide(history)
        .answer();
  }
}
