package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Steps;
import java.util.Comparator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A place in a linearization that one of a group of pending calls may have.
 *
 * @param result what a call in this place returns: a value, {@link Steps#ANY}, or an {@link
 *     Unchecked} if it may be anything because the state there is not known
 * @param eligible how many of the group, oldest first, were invoked in time for it
 */
record Placement(AlikeCalls group, @Nullable Object result, int eligible) {
  static final Placement[] NONE = {};

  static final Comparator<Placement> ORDER =
      (a, b) ->
          a.group == b.group
              ? Integer.compare(a.eligible, b.eligible)
              : Long.compare(a.group.id, b.group.id);

  /** A place at this moment, which every member is in time for. */
  static Placement now(AlikeCalls group, @Nullable Object result) {
    return new Placement(group, result, group.members.size());
  }

  /** Whether any call that could have the other place could have this one. */
  boolean covers(Placement other) {
    return group == other.group
        && eligible >= other.eligible
        && (anyResult() || Objects.equals(result, other.result));
  }

  boolean anyResult() {
    return result == Steps.ANY || result instanceof Unchecked;
  }

  /** The index of the first placement of a group in a sorted array, or of where it would be. */
  static int first(Placement[] placements, AlikeCalls group) {
    int low = 0;
    int high = placements.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (placements[middle].group.id < group.id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The index after the last placement of a group. */
  static int end(Placement[] placements, AlikeCalls group) {
    int end = first(placements, group);
    while (end < placements.length && placements[end].group == group) {
      end++;
    }
    return end;
  }

  /** The first of some sorted placements that covers the one wanted. */
  static @Nullable Placement covering(Placement[] placements, Placement wanted) {
    for (int i = first(placements, wanted.group);
        i < placements.length && placements[i].group == wanted.group;
        i++) {
      if (placements[i].covers(wanted)) {
        return placements[i];
      }
    }
    return null;
  }
}
