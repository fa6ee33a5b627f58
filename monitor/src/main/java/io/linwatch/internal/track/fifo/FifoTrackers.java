package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.spec.Spec;
import java.util.Objects;

/** Makes the tracker for a queue, a semiqueue or a stuttering queue. */
public final class FifoTrackers {
  private FifoTrackers() {}

  public static boolean suits(Spec<?> spec) {
    return Discipline.of(spec) != null;
  }

  /** A tracker for a spec that {@link #suits}. One with a small capacity is also listed. */
  public static Tracker create(
      Spec<?> spec, Start start, Budget budget, Verdicts verdicts, TrackerFactory listing) {
    Discipline discipline = Objects.requireNonNull(Discipline.of(spec));
    return discipline.capacity() <= BoundedQueueTracker.SMALL
        ? new BoundedQueueTracker(discipline, start, budget, verdicts, listing)
        : new FifoTracker(discipline, start, budget, verdicts);
  }
}
