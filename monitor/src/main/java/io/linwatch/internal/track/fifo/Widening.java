package io.linwatch.internal.track.fifo;

import io.linwatch.internal.track.fifo.Constraint.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Joins possibilities that hold the same entries into one that allows all that either does.
 *
 * <p>After an unknown start, each of a hundred parked threads may have returned an older copy of
 * its value and left the new one to another thread, which doubles the set each time. Joining raises
 * no false alarm, but allows more than the two did, so a call that may have used an optional
 * removal goes unchecked.
 */
final class Widening {
  private Widening() {}

  /** Joins neighbours in a list that is sorted by entries. Returns whether it joined any. */
  static boolean widen(List<FifoPossibility> all) {
    int kept = 0;
    for (FifoPossibility p : all) {
      FifoPossibility joined = kept == 0 ? null : join(all.get(kept - 1), p);
      if (joined == null) {
        all.set(kept++, p);
      } else {
        all.set(kept - 1, joined);
      }
    }
    boolean any = kept < all.size();
    all.subList(kept, all.size()).clear();
    return any;
  }

  private static @Nullable FifoPossibility join(FifoPossibility a, FifoPossibility b) {
    if (a.compareEntries(b) != 0 || a.unknownIsOpen() != b.unknownIsOpen()) {
      return null;
    }
    FifoPossibility joined = a.copy();
    List<Constraint> unpaired = new ArrayList<>();
    while (joined.constraintCount() > 0) {
      unpaired.add(joined.remove(joined.constraintCount() - 1));
    }
    List<Constraint> lone = new ArrayList<>();
    for (int i = 0; i < b.constraintCount(); i++) {
      Constraint constraint = b.constraint(i);
      Constraint match = takeMatch(unpaired, constraint);
      if (match == null) {
        lone.add(constraint);
      } else {
        Constraint later = match.time() > constraint.time() ? match : constraint;
        joined.add(
            match.kind() == constraint.kind()
                ? later
                : later.as(Kind.OPTIONAL_REMOVAL, constraint.value()));
      }
    }
    lone.addAll(unpaired);
    for (Constraint constraint : lone) {
      if (constraint.kind() == Kind.REQUIRED_INSERT) {
        return null;
      }
      joined.add(
          constraint.isElement()
              ? constraint.as(Kind.OPTIONAL_REMOVAL, constraint.value())
              : constraint);
    }
    joined.emptyAt = Math.max(a.emptyAt, b.emptyAt);
    joined.unknown = Math.max(a.unknown, b.unknown);
    joined.unknownUntil = Math.max(unknownUntil(a), unknownUntil(b));
    joined.frontSince = Math.max(a.frontSince, b.frontSince);
    joined.overtakersBefore = Math.max(a.overtakersBefore, b.overtakersBefore);
    joined.unknownSeen = Math.min(a.unknownSeen, b.unknownSeen);
    return joined;
  }

  private static long unknownUntil(FifoPossibility p) {
    return p.unknown == 0 ? Long.MIN_VALUE : p.unknownUntil;
  }

  /**
   * Removes the earliest constraint of the same sort and value from a list that has the latest
   * first.
   */
  private static @Nullable Constraint takeMatch(
      List<Constraint> constraints, Constraint constraint) {
    for (int i = constraints.size() - 1; i >= 0; i--) {
      Constraint other = constraints.get(i);
      if ((other.isElement() ? constraint.isElement() : other.kind() == constraint.kind())
          && other.has(constraint.value())) {
        return constraints.remove(i);
      }
    }
    return null;
  }
}
