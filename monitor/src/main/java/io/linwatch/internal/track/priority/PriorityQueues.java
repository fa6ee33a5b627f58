package io.linwatch.internal.track.priority;

import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.track.batch.BatchPossibilities;

/** Chooses the possibilities that suit a priority queue. */
public final class PriorityQueues {
  private PriorityQueues() {}

  public static BatchPossibilities.Factory of(PriorityQueueSpec spec) {
    return (start, pending, budget) -> {
      PriorityPossibilities unbounded =
          new PriorityPossibilities(start, pending, budget, spec.distinct());
      return spec.bounded()
          ? new BoundedPossibilities(
              unbounded.known() ? null : unbounded, pending, budget, spec.capacity())
          : unbounded;
    };
  }
}
