package io.linwatch.internal.track;

import io.linwatch.internal.history.Start;
import io.linwatch.spec.Spec;

/** Makes trackers, for a tracker that hands part of its work to another. */
@FunctionalInterface
public interface TrackerFactory {
  Tracker create(Spec<?> spec, Start start, Budget budget, Verdicts verdicts);
}
