package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.Call;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.values.HashedKey;
import org.jspecify.annotations.Nullable;

/**
 * All that a checking thread keeps about one lane. Whatever goes wrong in there, in a tracker, a
 * spec or a key's {@code equals}, stops here and costs only this lane's state or its watch.
 */
final class Station {
  final Lane lane;
  final Follower follower;
  final Gap gap;
  private final LengthProbe probe;
  private final Services services;

  /** Whether working on this lane runs application code, which may hang. */
  private boolean foreign;

  /** Set when the thread that was working here is given up for hung. */
  volatile boolean abandoned;

  /** Events since the last tick. */
  int events;

  boolean inGapList;

  Station(Lane lane, Services services, SearchCredit credit) {
    this.lane = lane;
    this.services = services;
    follower = new Follower(lane, services, credit);
    probe = new LengthProbe(lane, services);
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
    return gap.inProgress() || probe.inProgress();
  }

  void probe(long now) {
    probe.advance(follower.tracker.get(), now);
  }
}
