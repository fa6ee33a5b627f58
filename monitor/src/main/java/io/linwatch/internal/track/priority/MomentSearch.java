package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.batch.PendingByType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Looks back from a response for a moment at which a value could have been the smallest.
 *
 * <p>The moment must lie in no {@link HeldSpan} of a smaller element, and pending dequeues are
 * required to remove each smaller copy that was held by then. Between the arrivals of two smaller
 * copies those are the same, so only the last free moment counts: the most dequeues began in time
 * for it. A later stretch requires more, so it is tried only if the earlier ones cannot be met, or
 * a reader that may return one of those copies came later.
 */
final class MomentSearch {
  private static final Comparator<Copy> BY_ARRIVAL = Comparator.comparingLong(Copy::since);

  private final PendingByType pending;
  private final RankOrder order;
  private final SharedCopies backlog;
  private final HeldSpans spans;
  private final List<Copy> smaller = new ArrayList<>();
  private @Nullable Object value;
  private long key;
  private long now;

  MomentSearch(PendingByType pending, RankOrder order, SharedCopies backlog, HeldSpans spans) {
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
    this.spans = spans;
  }

  /** Prepares for a result in a possibility. An empty result, null, is greater than any value. */
  void prepare(@Nullable Object result, PriorityPossibility possibility, long response) {
    value = result;
    key = result == null ? 0 : order.key(result);
    now = response;
    smaller.clear();
    backlog.smaller(key, value, pending.takers.size() + 1, smaller);
    for (int i = 0; i < possibility.own().size(); i++) {
      Copy copy = possibility.own().get(i);
      if (below(copy.key(), copy.value())) {
        smaller.add(copy);
      }
    }
    if (smaller.size() > 1) {
      smaller.sort(BY_ARRIVAL);
    }
  }

  private boolean below(long otherKey, Object other) {
    return value == null || order.compare(otherKey, other, key, value) < 0;
  }

  /** Whether there is a moment after a position before any smaller copy has arrived. */
  boolean freeWithNoRemoval(PriorityPossibility possibility, long after) {
    long limit = smaller.isEmpty() ? now : smaller.get(0).since();
    return lastFree(after, limit, possibility.spans()) > after;
  }

  /**
   * Adds a possibility for each useful moment after a position. Tells whether there is one that
   * requires no new removal; then it is the only one added.
   */
  boolean place(PriorityPossibility possibility, long after, List<PriorityPossibility> found) {
    int before = found.size();
    for (int passed = 0; passed <= smaller.size(); passed++) {
      Copy next = passed < smaller.size() ? smaller.get(passed) : null;
      long moment = lastFree(after, next == null ? now : next.since(), possibility.spans());
      if (moment > after) {
        PriorityPossibility placed = possibility;
        boolean free = true;
        boolean wanted = false;
        for (int i = 0; i < passed; i++) {
          Copy copy = smaller.get(i);
          if (copy.deadline() > moment) {
            placed = placed.losing(copy).holding(copy.removedBefore(moment));
            free = false;
            wanted = wanted || pending.mayRead(copy.value(), moment, now);
          }
        }
        boolean canBeMet = pending.canMeet(placed.required());
        while (free && found.size() > before) {
          found.remove(found.size() - 1);
        }
        if (canBeMet) {
          found.add(placed);
        }
        if (!wanted) {
          return free && canBeMet;
        }
      }
      if (next == null || passed == pending.takers.size() || !pending.mayTake(next.value())) {
        break;
      }
      after = Math.max(after, Math.max(next.since(), next.earliest()));
    }
    return false;
  }

  /** The last position, up to a limit, just before which no smaller span lies. */
  private long lastFree(long after, long limit, List<HeldSpan> own) {
    List<HeldSpan> shared = spans.byEnd();
    long moment = limit;
    int next = shared.size() - 1;
    for (long tried = Long.MIN_VALUE; moment != tried && moment > after; ) {
      tried = moment;
      for (; next >= 0 && shared.get(next).to() >= moment && moment > after; next--) {
        moment = before(shared.get(next), moment);
      }
      for (int i = 0; i < own.size(); i++) {
        moment = before(own.get(i), moment);
      }
    }
    return moment;
  }

  private long before(HeldSpan span, long moment) {
    return span.from() < moment && moment <= span.to() && below(span.key(), span.value())
        ? span.from()
        : moment;
  }
}
