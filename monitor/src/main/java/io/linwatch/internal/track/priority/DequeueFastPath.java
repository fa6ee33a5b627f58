package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.ShortLists;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The common dequeue, without the search: there is one possibility, no peek is pending, the value
 * has one copy, and taking it requires no new removal. {@link PriorityRead} would find that way and
 * no other. In any other case this declines, and changes nothing.
 */
record DequeueFastPath(
    PendingByType pending,
    RankOrder order,
    SharedCopies backlog,
    MomentSearch moments,
    PriorityMerger merger) {
  /** The possibility after a sure dequeue of a value, or null to decline. */
  @Nullable PriorityPossibility apply(BatchCall take, PriorityPossibility from) {
    List<Copy> held = backlog.copies(take.element());
    int copies = held.size();
    Copy copy = copies == 1 ? held.get(0) : null;
    for (int i = 0; i < from.own().size(); i++) {
      if (take.sameElement(from.own().get(i).source())) {
        copy = from.own().get(i);
        copies++;
      }
    }
    for (int i = 0; i < pending.adders.size(); i++) {
      BatchCall adder = pending.adders.get(i);
      if (take.sameElement(adder) && pending.mayAdd(adder) && !from.effects().has(adder)) {
        copy = Copy.of(adder, order, Long.MAX_VALUE);
        copies++;
      }
    }
    if (copy == null || copies > 1 || copy.deadline() < take.start) {
      return null;
    }
    long after = Math.max(take.start, copy.earliest());
    List<Copy> required = copy.isRequired() ? ShortLists.minus(from.own(), copy) : from.own();
    // The moment of a required removal was found when it was first required.
    if (!copy.isRequired()) {
      moments.prepare(copy.value(), from, take.end());
      if (!moments.freeWithNoRemoval(from, after)) {
        return null;
      }
    }
    if (!pending.canMeet(required)) {
      return null;
    }
    if (copy.since() < after && pending.firstReader() < after) {
      merger.share(new HeldSpan(copy.value(), copy.key(), copy.since(), after));
    }
    if (copy.isRequired()) {
      return new PriorityPossibility(from.effects(), required, from.spans(), from.claimed());
    } else if (held.isEmpty()) {
      return from.with(from.effects().with(copy.source(), copy.value()));
    }
    backlog.remove(copy);
    return from;
  }
}
