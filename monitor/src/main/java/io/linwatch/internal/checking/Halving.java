package io.linwatch.internal.checking;

import io.linwatch.internal.verify.Effort;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Finds how much of a history can go. */
public final class Halving {
  private Halving() {}

  /**
   * Returns as many of the candidates as can go together. It tries all, then halves, then quarters,
   * so keeping k of n takes about k log n trials.
   */
  public static <T> Set<T> mostOf(
      Collection<T> candidates, Effort effort, Predicate<Set<T>> canGo) {
    Set<T> gone = new HashSet<>();
    List<T> left = new ArrayList<>(candidates);
    for (int chunk = left.size(); chunk > 0; chunk = chunk == 1 ? 0 : (chunk + 1) / 2) {
      for (int from = 0; from < left.size() && effort.spend(1); ) {
        List<T> part = left.subList(from, Math.min(left.size(), from + chunk));
        gone.addAll(part);
        if (canGo.test(gone)) {
          part.clear();
        } else {
          part.forEach(gone::remove);
          from += chunk;
        }
      }
    }
    return gone;
  }
}
