package io.linwatch.internal.witness;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.Verdicts;
import io.linwatch.internal.history.Unchecked;
import org.jspecify.annotations.Nullable;

/** Sums up a tracker's verdicts as one: the first violation, or else the worst doubt. */
public final class FirstVerdict implements Verdicts {
  private @Nullable Conflict conflict;
  private @Nullable Unchecked doubt;

  @Override
  public void checked(int operations) {}

  @Override
  public void unchecked(Unchecked reason, int operations) {
    // A call with no known result has nothing to judge.
    boolean matters = operations > 0 && reason != Unchecked.UNKNOWN_EFFECT;
    if (matters && (doubt == null || reason == Unchecked.TOO_MANY_STATES)) {
      doubt = reason;
    }
  }

  @Override
  public void violation(Conflict found) {
    conflict = conflict == null ? found : conflict;
  }

  public boolean violated() {
    return conflict != null;
  }

  public boolean outOfBudget() {
    return doubt == Unchecked.TOO_MANY_STATES;
  }

  public Verdict verdict() {
    if (conflict != null) {
      return new Verdict.Violated(conflict);
    }
    return doubt == null ? new Verdict.Linearizable() : new Verdict.Inconclusive(doubt);
  }
}
