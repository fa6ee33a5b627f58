package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.batch.OverBudget;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a bounded queue holds right now in one possibility. Its required removals have happened
 * already.
 */
record BoundedContents(RankOrder order, SharedCopies backlog, PriorityPossibility possibility) {
  /** The most different values that may tie for smallest when a call could return any of them. */
  private static final int MOST_TIES = 64;

  int size() {
    return backlog.size()
        - possibility.claimed().size()
        + possibility.own().size()
        - possibility.required().size();
  }

  /** A copy of the value, if one is held and nothing is smaller. */
  @Nullable Copy head(Object value) {
    Copy copy = find(value);
    return copy == null || holdsBelow(copy, 0, 1) ? null : copy;
  }

  /** One copy of each value that could leave next. */
  List<Copy> heads() {
    List<Copy> heads = new ArrayList<>();
    possibility.own().stream()
        .filter(copy -> !copy.isRequired())
        .forEach(copy -> offer(copy, heads));
    backlog.visit(
        bucket -> {
          Copy copy = unclaimed(bucket.copies);
          return copy == null || offer(copy, heads);
        });
    return heads;
  }

  /** Keeps a copy if none seen so far is smaller, and tells whether that is so. */
  private boolean offer(Copy copy, List<Copy> heads) {
    int sign = heads.isEmpty() ? 0 : order.compare(copy, heads.get(0));
    if (sign < 0) {
      heads.clear();
    }
    if (sign <= 0 && heads.stream().noneMatch(head -> head.value().equals(copy.value()))) {
      heads.add(copy);
    }
    if (heads.size() > MOST_TIES) {
      throw new OverBudget();
    }
    return sign <= 0;
  }

  /** Whether at least so many held copies compare to one as less than {@code sign}. */
  boolean holdsBelow(Copy limit, int sign, int wanted) {
    int[] missing = {wanted};
    for (Copy copy : possibility.own()) {
      missing[0] -= !copy.isRequired() && order.compare(copy, limit) < sign ? 1 : 0;
    }
    for (Copy copy : possibility.claimed()) {
      missing[0] += order.compare(copy, limit) < sign ? 1 : 0;
    }
    backlog.visit(
        bucket -> {
          boolean below = missing[0] > 0 && order.compare(bucket.copies.get(0), limit) < sign;
          missing[0] -= below ? bucket.copies.size() : 0;
          return below;
        });
    return missing[0] <= 0;
  }

  private @Nullable Copy find(Object value) {
    for (Copy copy : possibility.own()) {
      if (!copy.isRequired() && copy.value().equals(value)) {
        return copy;
      }
    }
    return unclaimed(backlog.copies(value));
  }

  private @Nullable Copy unclaimed(List<Copy> copies) {
    for (int i = copies.size() - 1; i >= 0; i--) {
      if (!possibility.claimed().contains(copies.get(i))) {
        return copies.get(i);
      }
    }
    return null;
  }
}
