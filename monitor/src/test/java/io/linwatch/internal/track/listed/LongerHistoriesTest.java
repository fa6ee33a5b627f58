package io.linwatch.internal.track.listed;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.search.MemoisedSearch;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Histories too long for the reference, on which the tracker and the memoised search must agree.
 */
class LongerHistoriesTest {
  @TestFactory
  Stream<DynamicTest> theTrackerAgreesWithTheMemoisedSearch() {
    return EverySpec.withParameters().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> compare(spec)));
  }

  private static void compare(BuiltIn<?> spec) {
    int compared = 0;
    long first = Long.getLong("linwatch.seed", 0);
    long end = first + Integer.getInteger("linwatch.histories", 200) / 10 + 1;
    for (long seed = first; seed < end; seed++) {
      SmallHistories.Sample sample =
          SmallHistories.generate(spec, spec.operations(), seed, 40, true);
      Tally tally = new Tally();
      Budget budget = new Budget(seed % 2 == 0 ? 64 : 1_000, 10);
      Replay.feed(
          sample.history(),
          new ListedTracker<>(spec, Start.INITIAL, budget, tally),
          sample.early()::contains);
      MemoisedSearch.Answer answer = MemoisedSearch.decide(spec, sample.history(), 5_000).answer();
      boolean silent = tally.accused().isEmpty();
      assertThat(silent || sample.corrupted())
          .as("false alarm, seed %d: %s", seed, sample)
          .isTrue();
      if (answer != MemoisedSearch.Answer.INCONCLUSIVE
          && (!silent || tally.unchecked() == tally.unchecked(Unchecked.UNKNOWN_EFFECT))) {
        assertThat(silent)
            .as("seed %d: %s", seed, sample)
            .isEqualTo(answer == MemoisedSearch.Answer.LINEARIZABLE);
        compared++;
      }
    }
    assertThat(compared).isPositive();
  }
}
