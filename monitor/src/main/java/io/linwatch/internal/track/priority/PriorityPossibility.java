package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingEffects;
import io.linwatch.internal.track.batch.ShortLists;
import java.util.List;

/**
 * How one possibility differs from what all share. The lists are never changed.
 *
 * @param own the copies that it holds beyond the {@link SharedCopies}, among them all whose removal
 *     is required
 * @param spans its spans beyond the shared ones
 * @param claimed the copies of the backlog that it has lost during the present response
 */
record PriorityPossibility(
    PendingEffects effects, List<Copy> own, List<HeldSpan> spans, List<Copy> claimed) {
  static final PriorityPossibility PLAIN =
      new PriorityPossibility(
          PendingEffects.NONE, ShortLists.none(), ShortLists.none(), ShortLists.none());

  PriorityPossibility with(PendingEffects others) {
    return new PriorityPossibility(others, own, spans, claimed);
  }

  PriorityPossibility without(BatchCall call) {
    return effects.has(call) ? with(effects.without(call)) : this;
  }

  PriorityPossibility holding(Copy copy) {
    return new PriorityPossibility(effects, ShortLists.plus(own, copy), spans, claimed);
  }

  PriorityPossibility withSpan(HeldSpan span) {
    return new PriorityPossibility(effects, own, ShortLists.plus(spans, span), claimed);
  }

  /** Loses a copy, whether its own or the backlog's. */
  PriorityPossibility losing(Copy copy) {
    for (int i = 0; i < own.size(); i++) {
      if (own.get(i).source() == copy.source()) {
        return new PriorityPossibility(effects, ShortLists.minus(own, own.get(i)), spans, claimed);
      }
    }
    return new PriorityPossibility(effects, own, spans, ShortLists.plus(claimed, copy));
  }

  List<Copy> required() {
    int count = 0;
    while (count < own.size() && own.get(count).isRequired()) {
      count++;
    }
    return count == own.size() ? own : own.stream().filter(Copy::isRequired).toList();
  }
}
