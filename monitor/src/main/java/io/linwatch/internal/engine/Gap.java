package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.record.Stragglers;
import org.jspecify.annotations.Nullable;

/**
 * Takes a lane from closed back to checked.
 *
 * <p>What was recorded before the lane closed is still good, so it is checked first. The lane is
 * then opened, but the follower stays blind until the calls that run unrecorded are over, and until
 * it has passed every event that could have overlapped one of them.
 */
final class Gap {
  /** How long unseen takers get to finish, before they are modelled as pending calls. */
  private static final long TAKERS_GRACE = 2_000_000;

  private static final int LONGEST_WALK = 16_384;

  private enum Phase {
    /** Every call is recorded, and the follower sees. */
    NONE,
    /** The lane has closed, and the events from before are being checked. */
    DRAINING,
    /** The follower is blind, and the lane is closed. */
    CLOSED,
    /** The lane is open, and unrecorded calls may still be running. */
    QUIETING,
    /** They are over, and the events that overlapped them are being passed. */
    PASSING,
    /** The lane will never open again. */
    RELEASED
  }

  private final Lane lane;
  private final Buffer buffer;
  private final Follower follower;
  private final Services services;
  private Phase phase = Phase.NONE;
  private Unchecked reason = Unchecked.UNKNOWN_STATE;
  private long until;
  private long openedAt = System.nanoTime();
  private @Nullable Stragglers stragglers;

  /** How many takers were running when the buffer stood at {@link #until}. */
  private int takers;

  /** What the queue held when the buffer stood at {@link #measuredAt}, if that is known. */
  private long size;

  private long measuredAt;

  /** Whether the lane is kept closed to save work. */
  boolean shed;

  /** Its place in the order in which lanes were last shed. */
  long shedAt;

  Gap(Follower follower, Services services) {
    this.follower = follower;
    this.services = services;
    lane = follower.lane;
    buffer = lane.buffer;
    stragglers = lane.target.stragglers;
    if (stragglers != null) {
      follower.beginGap(reason);
      phase = Phase.QUIETING;
    }
  }

  /** Takes every step that can be taken now. */
  void advance(long now) {
    Phase before;
    do {
      before = phase;
      Unchecked closed = lane.closed();
      switch (phase) {
        case NONE -> watch(closed);
        case DRAINING -> drain();
        case CLOSED -> reopen(now);
        case QUIETING -> quiet(closed, now);
        case PASSING -> pass();
        case RELEASED -> {}
      }
    } while (phase != before);
  }

  private void watch(@Nullable Unchecked closed) {
    if (closed != null) {
      reason = closed;
      until = buffer.produced();
      phase = Phase.DRAINING;
    } else if (stragglers != null
        && follower.tracker.unseenTakers() > 0
        && buffer.consumed() >= until) {
      follower.tracker.unseenTakersLeft(takers);
      takers = stragglers.takers();
      until = buffer.produced();
    }
  }

  private void drain() {
    if (buffer.consumed() >= until) {
      follower.beginGap(reason);
      phase = Phase.CLOSED;
    }
  }

  private void reopen(long now) {
    follower.endLostCalls();
    if (lane.target.retiring() != null) {
      if (follower.pending.isEmpty() && lane.inFlight().takers() == 0) {
        follower.finish();
        services.targets().release(lane);
        phase = Phase.RELEASED;
      }
    } else if (!shed) {
      follower.doubts.reset();
      lane.open();
      if (lane.target.retiring() != null) {
        lane.close(reason);
        return;
      }
      Stragglers earlier = lane.target.stragglers;
      stragglers = earlier == null ? lane.inFlight() : lane.inFlight().and(earlier);
      openedAt = now;
      phase = Phase.QUIETING;
    }
  }

  private void quiet(@Nullable Unchecked closed, long now) {
    if (closed != null) {
      watch(closed);
      return;
    }
    takers = stragglers == null ? 0 : stragglers.takers();
    if (takers == 0 || (takers != Stragglers.ANYTHING && now - openedAt > TAKERS_GRACE)) {
      follower.endLostCalls();
      measuredAt = buffer.produced();
      size = lane.target.quickSize(LONGEST_WALK);
      size = lane.closed() == null ? size : Sizes.UNKNOWN;
      until = buffer.produced();
      phase = Phase.PASSING;
    }
  }

  private void pass() {
    if (buffer.consumed() >= until) {
      // Any event since the size was read may have added an element.
      follower.endGap(takers, size == Sizes.UNKNOWN ? size : size + buffer.consumed() - measuredAt);
      phase = Phase.NONE;
    }
  }

  /** Whether {@link #advance} should be called again soon, whatever the callers do. */
  boolean inProgress() {
    return switch (phase) {
      case NONE, RELEASED -> false;
      case CLOSED -> !shed && lane.target.retiring() == null;
      default -> true;
    };
  }

  boolean released() {
    return phase == Phase.RELEASED;
  }
}
