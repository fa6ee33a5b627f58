package io.linwatch.internal.engine;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.Pause;
import io.linwatch.internal.record.PreexistingCalls;
import org.jspecify.annotations.Nullable;

/**
 * Takes a stream from closed back to checked.
 *
 * <p>What was recorded before the stream closed is still good, so it is checked first. The stream
 * is then opened, but nothing is judged until the calls that run unrecorded are over, and until it
 * has passed every event that could have overlapped one of them.
 */
final class Gap {
  /** How long unseen takers get to finish, before they are modelled as pending calls. */
  private static final long TAKERS_GRACE = 2_000_000;

  private static final int LONGEST_WALK = 16_384;

  private enum Phase {
    /** Every call is recorded, and judged. */
    NONE,
    /** The stream has closed, and the events from before are being checked. */
    DRAINING,
    /** Nothing is judged, and the stream is closed. */
    CLOSED,
    /** The stream is open, and unrecorded calls may still be running. */
    QUIETING,
    /** They are over, and the events that overlapped them are being passed. */
    PASSING,
    /** The stream will never open again. */
    RELEASED
  }

  private final EventStream stream;
  private final Buffer buffer;
  private final TrackerDriver driver;
  private final Services services;
  private Phase phase = Phase.NONE;
  private Unchecked reason = Unchecked.UNKNOWN_STATE;
  private long until;
  private long openedAt = System.nanoTime();
  private @Nullable PreexistingCalls earlierCalls;

  /** How many takers were running when the buffer stood at {@link #until}. */
  private int takers;

  /** What the queue held when the buffer stood at {@link #measuredAt}, if that is known. */
  private long size;

  private long measuredAt;

  /** Whether the stream is kept closed to save work. */
  boolean shed;

  /** Its place in the order in which streams were last shed. */
  long shedAt;

  Gap(TrackerDriver driver, Services services) {
    this.driver = driver;
    this.services = services;
    stream = driver.stream;
    buffer = stream.buffer;
    earlierCalls = stream.target.earlierCalls;
    if (pause() != null && !stream.target.missesNoPause) {
      stream.close(reason);
      driver.beginGap(reason);
      until = buffer.produced();
      phase = Phase.DRAINING;
    } else if (earlierCalls != null) {
      driver.beginGap(reason);
      phase = Phase.QUIETING;
    }
  }

  /** Takes every step that can be taken now. */
  void advance(long now) {
    Phase before;
    do {
      before = phase;
      Unchecked closed = stream.closed();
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
    } else if (earlierCalls != null
        && driver.tracker.unseenTakers() > 0
        && buffer.consumed() >= until) {
      driver.tracker.unseenTakersLeft(takers);
      takers = earlierCalls.takers();
      until = buffer.produced();
    }
  }

  private void drain() {
    if (buffer.consumed() >= until) {
      driver.beginGap(reason);
      phase = Phase.CLOSED;
    }
  }

  private void reopen(long now) {
    driver.endLostCalls();
    if (stream.target.retiring() != null) {
      if (driver.pending.isEmpty() && stream.inFlight().takers() == 0) {
        driver.finish();
        services.targets().release(stream);
        phase = Phase.RELEASED;
      }
    } else if (!shed && !paused()) {
      driver.assumptions.reset();
      stream.open();
      if (stream.target.retiring() != null) {
        stream.close(reason);
        return;
      }
      PreexistingCalls earlier = stream.target.earlierCalls;
      earlierCalls = earlier == null ? stream.inFlight() : stream.inFlight().and(earlier);
      // Read after the opening, so that a pause which this misses will close the stream.
      Pause pause = pause();
      if (pause != null && !pause.over()) {
        stream.close(Unchecked.SHED);
        return;
      }
      PreexistingCalls skipped = pause == null ? null : pause.callsOn(stream.target);
      earlierCalls = skipped == null ? earlierCalls : earlierCalls.and(skipped);
      openedAt = now;
      phase = Phase.QUIETING;
    }
  }

  private @Nullable Pause pause() {
    return stream.target.binding.watch.pause();
  }

  private boolean paused() {
    Pause pause = pause();
    return pause != null && !pause.over();
  }

  private void quiet(@Nullable Unchecked closed, long now) {
    if (closed != null) {
      watch(closed);
      return;
    }
    takers = earlierCalls == null ? 0 : earlierCalls.takers();
    if (takers == 0 || (takers != PreexistingCalls.ANYTHING && now - openedAt > TAKERS_GRACE)) {
      driver.endLostCalls();
      measuredAt = buffer.produced();
      size = stream.target.quickSize(LONGEST_WALK);
      size = stream.closed() == null ? size : Sizes.UNKNOWN;
      until = buffer.produced();
      phase = Phase.PASSING;
    }
  }

  private void pass() {
    if (buffer.consumed() >= until) {
      // Any event since the size was read may have added an element.
      driver.endGap(takers, size == Sizes.UNKNOWN ? size : size + buffer.consumed() - measuredAt);
      phase = Phase.NONE;
    }
  }

  /** Whether {@link #advance} should be called again soon, whatever the callers do. */
  boolean inProgress() {
    return switch (phase) {
      case NONE, RELEASED -> false;
      case CLOSED -> !shed && !paused() && stream.target.retiring() == null;
      default -> true;
    };
  }

  boolean released() {
    return phase == Phase.RELEASED;
  }
}
