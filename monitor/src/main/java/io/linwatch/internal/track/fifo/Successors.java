package io.linwatch.internal.track.fifo;

import java.util.ArrayList;
import java.util.List;

/** Collects the possibilities that survive one response, within a budget. */
final class Successors {
  /** Ways tried for each possibility allowed. Many die at once or are merged afterwards. */
  private static final int TRIES = 8;

  private final SharedCalls calls;
  private final ConstraintCheck check;
  private final long mostTries;
  private List<FifoPossibility> survivors = new ArrayList<>(2);
  private long tries;

  Successors(SharedCalls calls, ConstraintCheck check, int budget) {
    this.calls = calls;
    this.check = check;
    this.mostTries = (long) TRIES * budget;
  }

  /** Keeps {@code p} if the pending calls can meet its constraints and it fits the capacity. */
  void add(FifoPossibility p) {
    tries++;
    if (check.canBeMet(p)
        && !(calls.discipline.bounded()
            && check.surelyHoldsMoreThan(p, calls.discipline.capacity()))) {
      survivors.add(p);
    }
  }

  /** Whether too many ways were tried, so that some were left out. */
  boolean overflowed() {
    return tries > mostTries;
  }

  /** Hands over the survivors, and starts afresh in the list given. */
  List<FifoPossibility> exchange(List<FifoPossibility> spent) {
    List<FifoPossibility> result = survivors;
    spent.clear();
    survivors = spent;
    tries = overflowed() ? tries : 0;
    return result;
  }
}
