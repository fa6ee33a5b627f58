package io.linwatch.internal.track.fifo;

import io.linwatch.internal.track.fifo.Constraint.Kind;
import java.util.List;

/**
 * Drops each possibility that another makes needless. One covers another if they have the same live
 * entries, and it requires no more of the pending calls and allows them no less.
 */
final class Dominance {
  /** A possibility is compared with at most so many others, which bounds the time spent. */
  private static final int MOST_COMPARED = 64;

  private final SharedCalls calls;

  Dominance(SharedCalls calls) {
    this.calls = calls;
  }

  /** Prunes a list that is sorted by entries. */
  void prune(List<FifoPossibility> all) {
    int kept = 0;
    int group = 0;
    for (int i = 0; i < all.size(); i++) {
      FifoPossibility p = all.get(i);
      if (kept > 0 && all.get(kept - 1).compareEntries(p) != 0) {
        group = kept;
      }
      boolean needed = true;
      for (int j = kept - 1; needed && j >= Math.max(group, kept - MOST_COMPARED); j--) {
        FifoPossibility other = all.get(j);
        if (covers(other, p) || absorbs(other, p)) {
          needed = false;
        } else if (covers(p, other) || absorbs(p, other)) {
          all.set(j, all.get(--kept));
        }
      }
      if (needed) {
        all.set(kept++, p);
      }
    }
    while (all.size() > kept) {
      all.remove(all.size() - 1);
    }
  }

  private boolean covers(FifoPossibility a, FifoPossibility b) {
    if (a.constraintCount() < b.constraintCount() || !coversAllButConstraints(a, b)) {
      return false;
    }
    boolean[] used = new boolean[a.constraintCount()];
    int firstUnused = 0;
    for (int i = 0; i < b.constraintCount(); i++) {
      while (used[firstUnused]) {
        firstUnused++;
      }
      int j = firstUnused;
      while (j < used.length && (used[j] || !covers(a.constraint(j), b.constraint(i)))) {
        j++;
      }
      if (j == used.length) {
        return false;
      }
      used[j] = true;
    }
    for (int j = 0; j < used.length; j++) {
      if (!used[j]
          && (a.constraint(j).kind() == Kind.REQUIRED_REMOVAL
              || a.constraint(j).kind() == Kind.REQUIRED_INSERT)) {
        return false;
      }
    }
    return true;
  }

  /**
   * If {@code a} is just {@code b} with one more required removal, makes that removal optional,
   * which stands for both. Otherwise each dequeue that may or may not have happened would double
   * the possibilities.
   */
  private boolean absorbs(FifoPossibility a, FifoPossibility b) {
    if (a.constraintCount() != b.constraintCount() + 1
        || !coversAllButConstraints(a, b)
        || !coversAllButConstraints(b, a)) {
      return false;
    }
    int extra = 0;
    while (extra < b.constraintCount() && alike(a.constraint(extra), b.constraint(extra))) {
      extra++;
    }
    for (int i = extra; i < b.constraintCount(); i++) {
      if (!alike(a.constraint(i + 1), b.constraint(i))) {
        return false;
      }
    }
    Constraint required = a.constraint(extra);
    if (required.kind() != Kind.REQUIRED_REMOVAL) {
      return false;
    }
    a.replace(extra, required.as(Kind.OPTIONAL_REMOVAL, required.value()));
    return true;
  }

  private boolean coversAllButConstraints(FifoPossibility a, FifoPossibility b) {
    return !calls.observers.anyBetween(a.emptyAt, b.emptyAt)
        && coversFront(a, b)
        && (b.unknown == 0 || (a.unknown >= b.unknown && asLate(a.unknownUntil, b.unknownUntil)));
  }

  /** Whether any call that can get ahead of the held element in {@code b} can in {@code a}. */
  private boolean coversFront(FifoPossibility a, FifoPossibility b) {
    return !b.hasHeld()
        || calls.discipline.reach() > 1
        || asLate(Long.MIN_VALUE, b.frontSince)
        || (asLate(a.frontSince, b.frontSince) && a.overtakersBefore >= b.overtakersBefore);
  }

  private boolean alike(Constraint a, Constraint b) {
    return covers(a, b) && covers(b, a);
  }

  private boolean covers(Constraint a, Constraint b) {
    if ((a.kind() != b.kind()
            && !(a.kind() == Kind.OPTIONAL_REMOVAL && b.kind() == Kind.REQUIRED_REMOVAL))
        || !a.has(b.value())) {
      return false;
    }
    return a.kind() == Kind.REQUIRED_INSERT
        ? !calls.enqueues.anyBetween(a.time(), b.time())
        : asLate(a.time(), b.time());
  }

  /** Whether every dequeue or peek that begins before {@code b} also begins before {@code a}. */
  private boolean asLate(long a, long b) {
    return a >= b
        || (b != Constraint.HELD
            && !calls.dequeues.anyBetween(a, b)
            && !calls.peeks.anyBetween(a, b));
  }
}
