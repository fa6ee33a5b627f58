package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.track.Tracker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A checking thread's round of all its streams: it frees memory, and takes the readings. */
final class PeriodicWork {
  /** An application key that is idle for two of these is let go. */
  private static final long SWEEP_INTERVAL = 2_000_000_000L;

  private static final long LONG_UNMODELLED = 10_000_000_000L;

  private final long memory;
  private final Hints hints;
  private long sweptAt = System.nanoTime();

  PeriodicWork(long memory, Hints hints) {
    this.memory = memory;
    this.hints = hints;
  }

  Readings round(List<StreamContext> contexts, HangDetector detector, long now) {
    boolean sweep = now - sweptAt > SWEEP_INTERVAL;
    sweptAt = sweep ? now : sweptAt;
    Map<Watch, Readings.OfWatch> watches = new HashMap<>();
    long bytes = 0;
    for (StreamContext context : contexts) {
      TrackerDriver driver = context.driver;
      if (sweep || !driver.pending.isEmpty()) {
        context.run(detector, () -> tidy(driver, sweep));
      }
      if (!driver.pending.isEmpty()) {
        context.stream.target.activeAt = now;
      }
      long otherAge = now - driver.pending.oldest(false, now);
      long blockingAge = now - driver.pending.oldest(true, now);
      if (Math.max(otherAge, blockingAge) > LONG_UNMODELLED
          && driver.gapState.unmodelledCallRuns()) {
        hints.longUnmodelledCall(context.stream.target.binding.watch);
      }
      Tracker tracker = driver.tracker.get();
      Watch watch = context.stream.target.binding.watch;
      // Nothing says how long a call of a class that a pattern found may take.
      boolean mayBlock = watch.discovered();
      watches.merge(
          watch.whole(),
          new Readings.OfWatch(
              tracker == null ? 0 : tracker.possibilities(),
              mayBlock ? Math.max(blockingAge, otherAge) : blockingAge,
              mayBlock ? 0 : otherAge),
          Readings.OfWatch::plus);
      bytes += driver.footprint();
    }
    return new Readings(bytes > memory ? shrink(contexts, detector, bytes) : bytes, watches);
  }

  private static void tidy(TrackerDriver driver, boolean sweep) {
    driver.endLostCallsInOrder();
    if (sweep) {
      driver.sweep();
    }
    driver.settle();
  }

  /** Trims the largest streams first, and then gives up whole objects. Returns the bytes left. */
  private long shrink(List<StreamContext> contexts, HangDetector detector, long bytes) {
    long goal = memory * 3 / 4;
    double keep = (double) goal / bytes;
    List<StreamContext> largest = new ArrayList<>(contexts);
    largest.sort(Comparator.comparingLong(context -> -context.driver.footprint()));
    long left = bytes;
    for (StreamContext context : largest) {
      Tracker tracker = context.driver.tracker.get();
      if (left > goal && tracker != null) {
        long before = context.driver.footprint();
        context.run(detector, () -> tracker.trim((long) (tracker.footprint() * keep)));
        left += context.driver.footprint() - before;
      }
    }
    for (StreamContext context : largest) {
      if (left > memory) {
        left -= context.driver.footprint();
        if (context.driver.footprint() > memory / 64 || context.stream.target.kept) {
          context.run(detector, context.driver::restart);
          left += context.driver.footprint();
        } else if (context.driver.pending.isEmpty()) {
          context.stream.target.retire(Unchecked.TOO_MANY_OBJECTS);
        }
      }
    }
    return left;
  }
}
