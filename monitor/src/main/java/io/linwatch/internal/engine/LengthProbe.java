package io.linwatch.internal.engine;

import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.track.Tracker;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Gets one stream's tracker a bound on its unknown elements, whenever it wants one. */
final class LengthProbe {
  private static final long INTERVAL = 20_000_000;

  /** A size that is so many events old says little of the length now, and is asked for again. */
  private static final long STALE = 4_096;

  private static final int MOST_STALE_ANSWERS = 8;
  private static final WeakReference<@Nullable Tracker> NEVER_PROBED = new WeakReference<>(null);

  private final EventStream stream;
  private final Services services;
  private Prober.@Nullable Probe probe;
  private WeakReference<@Nullable Tracker> probed = NEVER_PROBED;
  private int probedEpoch;
  private long probedAt;

  /** How many answers in a row were stale. */
  private int staleAnswers;

  LengthProbe(EventStream stream, Services services) {
    this.stream = stream;
    this.services = services;
  }

  /** Whether {@link #advance} should be called again soon. */
  boolean inProgress() {
    return probe != null && (probe.answered() || System.nanoTime() - probedAt < INTERVAL);
  }

  /** Passes on an answer that is due, and asks again if need be. */
  void advance(@Nullable VerifiedTracker tracker, long now) {
    if (probe != null) {
      if (stream.buffer.consumed() < probe.position) {
        return;
      }
      boolean current =
          tracker != null && probed.refersTo(tracker) && tracker.epoch() == probedEpoch;
      boolean known = probe.size != Sizes.UNKNOWN;
      // Any event since the size was read may have added an element.
      long since = stream.buffer.consumed() - probe.askedAt;
      if (tracker != null && current && known) {
        tell(tracker, probe.size, probe.sure, since);
      }
      boolean stale = current && known && since > STALE && staleAnswers < MOST_STALE_ANSWERS;
      staleAnswers = stale ? staleAnswers + 1 : 0;
      probe = null;
      if (current && !known) {
        // It is asked again after its next call, so that an idle queue lets the checker sleep.
        return;
      }
    }
    if (tracker != null && (staleAnswers > 0 || wantsProbe(tracker, now))) {
      if (services.targets().isMock(stream.target.get())) {
        // It was given a mock after it was made. It is ignored from its next call on.
        stream.target.retire(Unchecked.UNMODELLED);
        return;
      }
      probed = new WeakReference<>(tracker);
      probedEpoch = tracker.epoch();
      probedAt = now;
      probe = services.prober().measure(stream);
    }
  }

  /**
   * Only the JDK's count is sure. Another class's may trail its contents, so it gets a margin. That
   * is a guess: it lets the tracker go on, but the verifier never hears of it.
   */
  private static void tell(VerifiedTracker tracker, long size, boolean sure, long since) {
    if (sure) {
      tracker.measured(size, since);
    }
    long bound = sure ? size : 2 * size + 16;
    tracker.bound(bound);
    tracker.boundLength(bound + since);
  }

  private boolean wantsProbe(Tracker tracker, long now) {
    return tracker.wantsBound() && (!probed.refersTo(tracker) || now - probedAt > INTERVAL);
  }
}
