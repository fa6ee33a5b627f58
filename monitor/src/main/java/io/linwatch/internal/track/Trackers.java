package io.linwatch.internal.track;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.StackSpec;
import io.linwatch.internal.track.batch.BatchTracker;
import io.linwatch.internal.track.claims.ClaimTracker;
import io.linwatch.internal.track.claims.IdsTracker;
import io.linwatch.internal.track.fifo.FifoTracker;
import io.linwatch.internal.track.listed.ListedTracker;
import io.linwatch.internal.track.order.OrderTracker;
import io.linwatch.internal.track.priority.PriorityQueues;
import io.linwatch.internal.track.stack.StackPossibilities;
import io.linwatch.spec.Spec;

/** Chooses the representation of the possibilities that suits a spec. */
public final class Trackers {
  /** A relaxed queue with no more room is listed, which judges its order and its count together. */
  private static final int MOST_LISTED = 8;

  private Trackers() {}

  /** A tracker for one object. */
  public static Tracker create(Spec<?> spec, Start start, Budget budget, Verdicts verdicts) {
    if (spec instanceof StackSpec stack) {
      return new BatchTracker(stack, StackPossibilities::new, start, budget, verdicts);
    }
    if (spec instanceof PriorityQueueSpec queue) {
      return new BatchTracker(queue, PriorityQueues.of(queue), start, budget, verdicts);
    }
    if (spec instanceof CollectionSpec<?> collection) {
      boolean relaxed = collection.family() == Family.RELAXED_QUEUE;
      if (!relaxed && (collection.bounded() || collection.family() != Family.QUEUE)) {
        return new OrderTracker(collection, start, budget, verdicts);
      } else if (collection.capacity() > MOST_LISTED) {
        return new FifoTracker(collection, start, budget, verdicts);
      }
    }
    if (spec instanceof IdsSpec ids) {
      return new IdsTracker(ids, budget, verdicts);
    }
    if (spec instanceof ClaimSpec<?> claims) {
      return new ClaimTracker<>(claims, budget, verdicts);
    }
    // Any other spec.
    return new ListedTracker<>(spec, start, budget, verdicts);
  }
}
