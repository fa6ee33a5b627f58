package io.linwatch.internal.engine;

import io.linwatch.internal.check.SpecException;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.Call;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.values.HashedKey;
import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/**
 * All that a checking thread keeps about one lane. Whatever goes wrong in there, in a tracker, a
 * spec or a key's {@code equals}, stops here and costs only this lane's state or its watch.
 */
final class Station {
  private static final long PROBE_INTERVAL = 20_000_000;

  /** A size that is so many events old says little of the length now, and is asked for again. */
  private static final long STALE = 4_096;

  private static final int MOST_STALE_ANSWERS = 8;

  private static final WeakReference<@Nullable Tracker> NEVER_PROBED = new WeakReference<>(null);

  final Lane lane;
  final Follower follower;
  final Gap gap;
  private final Services services;

  /** Whether working on this lane runs application code, which may hang. */
  private boolean foreign;

  /** Set when the thread that was working here is given up for hung. */
  volatile boolean abandoned;

  /** Events since the last tick. */
  int events;

  boolean inGapList;

  private Prober.@Nullable Probe probe;
  private WeakReference<@Nullable Tracker> probed = NEVER_PROBED;
  private int probedEpoch;
  private long probedAt;

  /** How many answers in a row were stale. */
  private int staleAnswers;

  Station(Lane lane, Services services) {
    this.lane = lane;
    this.services = services;
    follower = new Follower(lane, services);
    gap = new Gap(follower, services);
    Plan plan = lane.target.binding.plan;
    foreign =
        plan.family() == Family.OWN
            || plan.values() == Equality.EQUALS
            || lane.target.traits.order() != Traits.Order.NONE;
  }

  /** Takes a call's next event, or with {@code whole} both of them. */
  void event(Call call, boolean whole, Guard guard) {
    if (!foreign && (call.key() instanceof HashedKey || call.method.result == Result.RAW)) {
      foreign = true;
    }
    if (foreign) {
      guard.enter(this);
    }
    try {
      if (foreign && lane.target.binding.watch.disabled()) {
        follower.discard(call);
      } else if (whole) {
        follower.whole(call);
      } else {
        follower.event(call);
      }
    } catch (Throwable failure) {
      recover(failure, call);
    }
    if (foreign) {
      guard.leave(this);
    }
  }

  /** Does any other work on this lane. */
  void run(Guard guard, Runnable work) {
    if (abandoned) {
      return;
    }
    guard.enter(this);
    try {
      work.run();
    } catch (Throwable failure) {
      recover(failure, null);
    }
    guard.leave(this);
  }

  private void recover(Throwable failure, @Nullable Call call) {
    Watch watch = lane.target.binding.watch;
    if (failure instanceof SpecException && lane.target.binding.plan.family() == Family.OWN) {
      services.hints().disable(watch, String.valueOf(failure.getMessage()));
      lane.target.retire(Unchecked.ERROR);
    } else if (failure instanceof SpecException refused) {
      services.hints().refused(lane.target.binding, refused);
    } else {
      services.hints().failure(watch, failure);
    }
    follower.fail(call);
  }

  void advance(long now) {
    gap.advance(now);
    probe(now);
  }

  /** Whether {@link #advance} should be called again soon. */
  boolean inProgress() {
    return gap.inProgress()
        || (probe != null && (probe.answered() || System.nanoTime() - probedAt < PROBE_INTERVAL));
  }

  /** Gets the tracker a bound on its unknown elements, if it wants one. */
  void probe(long now) {
    Tracker tracker = follower.tracker();
    if (probe != null) {
      if (lane.buffer.consumed() < probe.position) {
        return;
      }
      boolean current =
          tracker != null && probed.refersTo(tracker) && tracker.epoch() == probedEpoch;
      boolean stale = false;
      boolean known = probe.bound != Sizes.UNKNOWN;
      if (tracker != null && current && known) {
        // Any event since the size was read may have added an element.
        long since = lane.buffer.consumed() - probe.askedAt;
        tracker.bound(probe.bound);
        tracker.boundLength(probe.bound + since);
        stale = since > STALE && staleAnswers < MOST_STALE_ANSWERS;
      }
      staleAnswers = stale ? staleAnswers + 1 : 0;
      probe = null;
      if (current && !known) {
        // It is asked again after its next call, so that an idle queue lets the checker sleep.
        return;
      }
    }
    if (tracker != null && (staleAnswers > 0 || wantsProbe(tracker, now))) {
      if (services.targets().isMock(lane.target.get())) {
        // It was given a mock after it was made. It is ignored from its next call on.
        lane.target.retire(Unchecked.UNMODELLED);
        return;
      }
      probed = new WeakReference<>(tracker);
      probedEpoch = tracker.epoch();
      probedAt = now;
      probe = services.prober().measure(lane);
    }
  }

  private boolean wantsProbe(Tracker tracker, long now) {
    return tracker.wantsBound() && (!probed.refersTo(tracker) || now - probedAt > PROBE_INTERVAL);
  }
}
