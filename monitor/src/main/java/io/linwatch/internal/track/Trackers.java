package io.linwatch.internal.track;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.DequeSpec;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.StackSpec;
import io.linwatch.internal.track.batch.BatchTracker;
import io.linwatch.internal.track.claims.ClaimTracker;
import io.linwatch.internal.track.claims.IdsTracker;
import io.linwatch.internal.track.deque.DequeTracker;
import io.linwatch.internal.track.fifo.FifoTrackers;
import io.linwatch.internal.track.listed.ListedTracker;
import io.linwatch.internal.track.priority.PriorityQueues;
import io.linwatch.internal.track.stack.StackPossibilities;
import io.linwatch.spec.Spec;

/** Chooses the representation of the possibilities that suits a spec. */
public final class Trackers {
  private Trackers() {}

  /** A tracker for one object. */
  public static Tracker create(Spec<?> spec, Start start, Budget budget, Verdicts verdicts) {
    // Symbolic trackers, one line each.
    if (FifoTrackers.suits(spec)) {
      return FifoTrackers.create(spec, start, budget, verdicts, ListedTracker::new);
    }
    if (spec instanceof DequeSpec deque) {
      return new DequeTracker(deque, start, budget, verdicts, Trackers::create);
    }
    if (spec instanceof StackSpec stack) {
      return new BatchTracker(stack, StackPossibilities::new, start, budget, verdicts);
    }
    if (spec instanceof PriorityQueueSpec queue) {
      return new BatchTracker(queue, PriorityQueues.of(queue), start, budget, verdicts);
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
