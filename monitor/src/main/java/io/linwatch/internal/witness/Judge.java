package io.linwatch.internal.witness;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Replay;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.check.search.MemoisedSearch;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.trackers.Trackers;
import io.linwatch.spec.Spec;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Decides a history that is all in memory: by a tracker, and where that gives up, by a search. */
public final class Judge {
  /** What a tracker may spend when a search can take over. */
  public static final Budget FIRST_TRY = new Budget(4_096, Integer.MAX_VALUE);

  private static final int QUICK_SEARCH = 20_000;
  private static final Verdict OUT_OF_BUDGET = new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES);

  private Judge() {}

  /** Spends little, since shrinking asks hundreds of times. */
  public static Verdict quickly(Spec<?> spec, History history) {
    return quickly(spec, history, () -> false);
  }

  static Verdict quickly(Spec<?> spec, History history, BooleanSupplier timeIsUp) {
    Verdict verdict = byTracker(spec, history, FIRST_TRY, timeIsUp);
    return verdict.equals(OUT_OF_BUDGET) && !timeIsUp.getAsBoolean()
        ? search(spec, history, QUICK_SEARCH, verdict)
        : verdict;
  }

  /** Spends all that a file may, after a first try ended in {@code doubt}. */
  public static Verdict bySearch(Spec<?> spec, History history, Verdict doubt) {
    Verdict verdict = search(spec, history, MemoisedSearch.DEFAULT_BUDGET, doubt);
    return verdict.equals(OUT_OF_BUDGET)
        ? byTracker(spec, history, Budget.OFFLINE, () -> false)
        : verdict;
  }

  private static Verdict search(Spec<?> spec, History history, int budget, Verdict doubt) {
    MemoisedSearch.Result result = MemoisedSearch.decide(spec, history, budget);
    return switch (result.answer()) {
      case LINEARIZABLE -> new Verdict.Linearizable();
      case VIOLATION -> new Verdict.Violated(Objects.requireNonNull(result.conflict()));
      case INCONCLUSIVE -> doubt;
    };
  }

  private static Verdict byTracker(
      Spec<?> spec, History history, Budget budget, BooleanSupplier timeIsUp) {
    FirstVerdict verdicts = new FirstVerdict();
    Tracker tracker = Trackers.create(spec, history.start(), budget, verdicts);
    Replay.feed(history, new UntilDecided(tracker, verdicts, timeIsUp), true);
    return verdicts.verdict();
  }

  /** Passes events on until there is a violation, or the budget or the time is spent. */
  private record UntilDecided(Tracker tracker, FirstVerdict verdicts, BooleanSupplier timeIsUp)
      implements Tracker {
    private boolean goesOn() {
      if (timeIsUp.getAsBoolean()) {
        verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
      }
      return !verdicts.violated() && !verdicts.outOfBudget();
    }

    @Override
    public void invoke(Operation operation) {
      if (goesOn()) {
        tracker.invoke(operation);
      }
    }

    @Override
    public void respond(Operation operation) {
      if (goesOn()) {
        tracker.respond(operation);
      }
    }

    @Override
    public void settle() {
      if (goesOn()) {
        tracker.settle();
      }
    }

    @Override
    public long possibilities() {
      return tracker.possibilities();
    }

    @Override
    public long footprint() {
      return tracker.footprint();
    }
  }
}
