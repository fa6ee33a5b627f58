package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.track.Tracker;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A checking thread's round of all its lanes: it frees memory, and takes the readings. */
final class Upkeep {
  /** An application key that is idle for two of these is let go. */
  private static final long SWEEP_INTERVAL = 2_000_000_000L;

  private static final long LONG_BLIND = 10_000_000_000L;

  private final long memory;
  private final Hints hints;
  private long sweptAt = System.nanoTime();

  Upkeep(long memory, Hints hints) {
    this.memory = memory;
    this.hints = hints;
  }

  Readings round(List<Station> stations, Guard guard, long now) {
    boolean sweep = now - sweptAt > SWEEP_INTERVAL;
    sweptAt = sweep ? now : sweptAt;
    Map<Watch, Readings.OfWatch> watches = new HashMap<>();
    long bytes = 0;
    for (Station station : stations) {
      Follower follower = station.follower;
      if (sweep || !follower.pending.isEmpty()) {
        station.run(guard, () -> tidy(follower, sweep));
      }
      if (!follower.pending.isEmpty()) {
        station.lane.target.activeAt = now;
      }
      long otherAge = now - follower.pending.oldest(false, now);
      long blockingAge = now - follower.pending.oldest(true, now);
      if (Math.max(otherAge, blockingAge) > LONG_BLIND && follower.blindness.unmodelledCallRuns()) {
        hints.longUnmodelledCall(station.lane.target.binding.watch);
      }
      Tracker tracker = follower.tracker.get();
      watches.merge(
          station.lane.target.binding.watch,
          new Readings.OfWatch(
              tracker == null ? 0 : tracker.possibilities(), blockingAge, otherAge),
          Readings.OfWatch::plus);
      bytes += follower.footprint();
    }
    return new Readings(bytes > memory ? shrink(stations, guard, bytes) : bytes, watches);
  }

  private static void tidy(Follower follower, boolean sweep) {
    follower.endLostCallsInOrder();
    if (sweep) {
      follower.sweep();
    }
    follower.settle();
  }

  /** Trims the largest lanes first, and then gives up whole objects. Returns the bytes left. */
  private long shrink(List<Station> stations, Guard guard, long bytes) {
    long goal = memory * 3 / 4;
    double keep = (double) goal / bytes;
    List<Station> largest = new ArrayList<>(stations);
    largest.sort(Comparator.comparingLong(station -> -station.follower.footprint()));
    long left = bytes;
    for (Station station : largest) {
      Tracker tracker = station.follower.tracker.get();
      if (left > goal && tracker != null) {
        long before = station.follower.footprint();
        station.run(guard, () -> tracker.trim((long) (tracker.footprint() * keep)));
        left += station.follower.footprint() - before;
      }
    }
    for (Station station : largest) {
      if (left > memory) {
        left -= station.follower.footprint();
        if (station.follower.footprint() > memory / 64 || station.lane.target.kept) {
          station.run(guard, station.follower::restart);
          left += station.follower.footprint();
        } else if (station.follower.pending.isEmpty()) {
          station.lane.target.retire(Unchecked.TOO_MANY_OBJECTS);
        }
      }
    }
    return left;
  }
}
