package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.Shape;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The search's short cuts for counters and for crashed calls, against the exhaustive search. */
final class ShortCutsTest {
  private static final int HISTORIES = Integer.getInteger("linwatch.histories", 300);

  @Test
  void sumsJudgeACounterAsTheReferenceDoes() {
    int violations = 0;
    for (long seed = 0; seed < HISTORIES; seed++) {
      Random random = new Random(seed);
      Shape shape = new Shape("counter", "read add add", 4, 0, 3, 0, seed % 3 * 0.1);
      History history = shape.history(10, seed);
      long sign = seed % 5 == 0 ? -1 : 1;
      history.operations().replaceAll(call -> altered(call, sign, random));
      violations +=
          compare(shape, seed % 4 == 0 ? Slices.after(shape.builtIn(), history, 5) : history);
    }
    assertThat(violations).isBetween(HISTORIES / 10, HISTORIES * 9 / 10);
  }

  @Test
  void manyCrashedCallsAreJudgedAsTheReferenceDoes() {
    int violations = 0;
    for (long seed = 0; seed < HISTORIES / 6; seed++) {
      Random random = new Random(seed);
      Shape shape = new Shape("register", "read read read write cas", 2, 0, 12, 0, 0.7);
      History history = shape.history(16, seed);
      history
          .operations()
          .replaceAll(call -> call.name().equals("read") ? altered(call, 1, random) : call);
      violations += compare(shape, history);
    }
    assertThat(violations).isBetween(HISTORIES / 100, HISTORIES * 3 / 20);
  }

  private static Operation altered(Operation call, long sign, Random random) {
    long error = random.nextInt(4) == 0 ? random.nextInt(5) - 2 : 0;
    return call.copyWith(
        null,
        call.argument() instanceof Long amount
            ? amount * (random.nextInt(8) == 0 ? 1 : sign)
            : null,
        call.result() instanceof Long value ? value * sign + error : null);
  }

  /** Returns 1 for a violation. */
  private static int compare(Shape shape, History history) {
    Search.Answer answer =
        Search.run(shape.builtIn(), history, 1_000_000, Effort.of(1_000_000)).answer();
    boolean linearizable = ExhaustiveSearch.linearizable(shape.builtIn(), history);
    if (history.start().known() || linearizable) {
      assertThat(answer.fits()).as("%s", history).isEqualTo(linearizable);
    }
    return answer == Search.Answer.VIOLATION ? 1 : 0;
  }
}
