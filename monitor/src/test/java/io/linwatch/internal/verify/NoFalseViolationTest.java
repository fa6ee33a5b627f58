package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.RandomScripts;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.verify.Ruling.Decision;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * However wrong the tracker, a correct history gives no violation. {@code -Dlinwatch.histories=N}
 * sets the histories for each spec, and {@code -Dlinwatch.seed=N} the first seed.
 */
final class NoFalseViolationTest {
  private static final long FIRST = Long.getLong("linwatch.seed", 0);
  private static final int HISTORIES = Integer.getInteger("linwatch.histories", 60);
  private static final int[] SIZES = {5, 7, 10, 14, 20};

  /** One script in so many is long enough for the log to be compacted a few times. */
  private static final int LONG_ODDS = 50;

  @ParameterizedTest
  @MethodSource("io.linwatch.internal.track.ScriptsTest#specs")
  void randomAccusationsOfCorrectScriptsAreNeverConfirmed(BuiltIn<?> spec) {
    long refuted = 0;
    long seed = FIRST;
    for (int done = 0; done < HISTORIES; seed++) {
      boolean isLong = done % LONG_ODDS == LONG_ODDS - 1;
      int size = isLong ? 600 : SIZES[done % SIZES.length];
      RandomScripts.Drawn drawn = RandomScripts.generate(spec, seed, size);
      if (!drawn.corrupted()) {
        done++;
        Rulings rulings =
            ScriptRun.of(drawn.script(), RandomAccuser.oneIn(size / 3, seed), true, 1_000);
        assertThat(rulings.all).as("seed %d", seed).noneMatch(Ruling::confirmed);
        refuted += rulings.count(Decision.REFUTED);
      }
    }
    assertThat(refuted).isGreaterThan(HISTORIES / 2);
  }

  @ParameterizedTest
  @CsvSource({
    "queue, 0, 3",
    "queue, 5, 3",
    "queue, 2, 40",
    "stack, 0, 40",
    "stack, 3, 40",
    "priority-queue, 0, 40",
    "priority-queue, 9, 300",
    "map, 0, 1",
    "map, 4, 300"
  })
  void norAreThoseOfLongRunsInWhichTheLogForgets(String name, int values, int backlog) {
    LongRun run = LongRun.of(name, 300 * Math.min(HISTORIES, 3_000), 3, backlog).seeded(FIRST);
    Rulings rulings =
        new Rulings(
            BuiltIns.named(name),
            Start.INITIAL,
            new Budget(1, 100),
            RandomAccuser.oneIn(3_000, FIRST),
            1_000);

    Replay.feed(run.repeating(values).stalling(500).history(), rulings.tracker, true);

    assertThat(rulings.all).isNotEmpty().noneMatch(Ruling::confirmed);
  }
}
