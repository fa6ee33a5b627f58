package io.linwatch.internal.check.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.check.EverySpec;
import io.linwatch.internal.check.SmallHistories;
import io.linwatch.internal.check.Timeline;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class MemoisedSearchTest {
  @TestFactory
  Stream<DynamicTest> agreesWithTheReference() {
    return EverySpec.withParameters().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> compare(spec)));
  }

  private static void compare(BuiltIn<?> spec) {
    long first = Long.getLong("linwatch.seed", 0);
    for (long seed = first; seed < first + Integer.getInteger("linwatch.histories", 300); seed++) {
      boolean known = seed % 3 > 0;
      History history = SmallHistories.generate(spec, spec.operations(), seed, 9, known).history();
      MemoisedSearch.Result result = MemoisedSearch.decide(spec, history, 100_000);
      if (result.answer() == MemoisedSearch.Answer.INCONCLUSIVE) {
        assertThat(!known || spec.operations().contains("compute")).as("seed %d", seed).isTrue();
        continue;
      }
      assertThat(result.answer() == MemoisedSearch.Answer.LINEARIZABLE)
          .as("seed %d", seed)
          .isEqualTo(ExhaustiveSearch.linearizable(spec, history));
      if (result.conflict() != null) {
        assertThat(ExhaustiveSearch.linearizable(spec, result.conflict().evidence())).isFalse();
      }
    }
  }

  @Test
  void aHardKeyIsInconclusiveAndDoesNotHideAViolationOnAnother() {
    Timeline timeline = new Timeline();
    for (int i = 0; i < 12; i++) {
      timeline.invoke("P" + i, "append", "hard", "x" + i);
    }
    timeline.call("get", "hard", null, "never written");
    BuiltIn<?> kv = BuiltIns.named("kv");
    assertThat(MemoisedSearch.decide(kv, timeline.from(Start.INITIAL), 5_000).answer())
        .isEqualTo(MemoisedSearch.Answer.INCONCLUSIVE);
    timeline.call("get", "easy", null, "never written");
    assertThat(
            MemoisedSearch.decide(kv, timeline.from(Start.INITIAL), 5_000)
                .conflict()
                .culprit()
                .key())
        .isEqualTo("easy");
  }
}
