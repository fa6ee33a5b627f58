package io.linwatch.internal.witness;

import io.linwatch.internal.history.History;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.function.BiConsumer;

/** Violations to shrink and report. The property {@code witness.seeds} makes more. */
public final class Faults {
  private static final int SEEDS = Integer.getInteger("witness.seeds", 60);

  private Faults() {}

  /** A ruling whose evidence is the whole history, as the reference search judges it. */
  public static Ruling confirmed(Spec<?> spec, History history) {
    return new Ruling(
        Ruling.Decision.CONFIRMED,
        ExhaustiveSearch.firstViolation(spec, history).orElseThrow(),
        history);
  }

  public static Witness shrink(Spec<?> spec, Ruling ruling) {
    return Shrinker.shrink(spec, ruling, Duration.ofMinutes(2));
  }

  /** Hands over small violations of every spec, from known and unknown starts, and counts them. */
  public static int forEach(BiConsumer<BuiltIn<?>, Ruling> test) {
    int count = 0;
    for (BuiltIn<?> spec : EverySpec.withParameters()) {
      for (int seed = 0; seed < SEEDS; seed++) {
        History history =
            SmallHistories.generate(spec, spec.operations(), seed, 9, seed % 4 != 0).history();
        for (Ruling ruling :
            Rulings.on(spec, history).all.stream().filter(Ruling::confirmed).toList()) {
          count++;
          try {
            test.accept(spec, ruling);
          } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(spec + ", seed " + seed + ": " + ruling, e);
          }
        }
      }
    }
    return count;
  }
}
