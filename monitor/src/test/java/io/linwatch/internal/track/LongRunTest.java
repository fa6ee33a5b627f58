package io.linwatch.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.List;
import org.junit.jupiter.api.Test;

class LongRunTest {
  @Test
  void isLinearizableUntilTwoResultsAreSwapped() {
    for (String spec : List.of("queue", "stack", "priority-queue", "map")) {
      LongRun run = LongRun.of(spec, 30, 2, 2).stalling(4);
      assertThat(run.history().operations()).hasSize(30);
      assertThat(ExhaustiveSearch.linearizable(BuiltIns.named(spec), run.history())).isTrue();
      assertThat(ExhaustiveSearch.linearizable(BuiltIns.named(spec), run.withSwap().history()))
          .isFalse();
    }
  }
}
