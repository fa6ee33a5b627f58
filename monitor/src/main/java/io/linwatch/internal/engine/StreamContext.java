package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Usage;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.values.HashedKey;
import org.jspecify.annotations.Nullable;

/**
 * All that a checking thread keeps about one stream. Whatever goes wrong in there, in a tracker, a
 * spec or a key's {@code equals}, stops here and costs only this stream's state or its watch.
 */
final class StreamContext {
  final EventStream stream;
  final TrackerDriver driver;
  final Gap gap;
  private final LengthProbe probe;
  private final Services services;

  /** Whether working on this stream runs application code, which may hang. */
  private boolean foreign;

  /** Set when the thread that was working here is given up for hung. */
  volatile boolean abandoned;

  /** Events since the last tick. */
  int events;

  boolean inGapList;

  /** Null unless the watch may be paused. */
  private final @Nullable Usage usage;

  private @Nullable Object firstCaller;

  StreamContext(EventStream stream, Services services, SearchCredit credit) {
    this.stream = stream;
    this.services = services;
    driver = new TrackerDriver(stream, services, credit);
    probe = new LengthProbe(stream, services);
    gap = new Gap(driver, services);
    Watch watch = stream.target.binding.watch;
    usage = watch.pause() == null ? null : watch.usage;
    Plan plan = stream.target.binding.plan;
    foreign =
        plan.family() == Family.OWN
            || plan.values() == Equality.EQUALS
            || stream.target.traits.order() != Traits.Order.NONE;
  }

  /** Takes a call's next event, or with {@code whole} both of them. */
  void event(RecordedCall call, boolean whole, HangDetector detector) {
    if (usage != null && call.invokedAt() == 0) {
      count(call, usage);
    }
    if (!foreign && (call.key() instanceof HashedKey || call.method.result == Result.RAW)) {
      foreign = true;
    }
    if (foreign) {
      detector.enter(this);
    }
    try {
      if (foreign && stream.target.binding.watch.disabled()) {
        driver.discard(call);
      } else if (whole) {
        driver.whole(call);
      } else {
        driver.event(call);
      }
    } catch (Throwable failure) {
      recover(failure, call);
    }
    if (foreign) {
      detector.leave(this);
    }
  }

  private void count(RecordedCall invocation, Usage counts) {
    counts.calls.increment();
    if (!driver.pending.isEmpty()) {
      counts.overlapping.increment();
    }
    if (firstCaller == null) {
      firstCaller = invocation.process();
    } else if (!stream.target.shared && !firstCaller.equals(invocation.process())) {
      stream.target.shared = true;
    }
  }

  /** Does any other work on this stream. */
  void run(HangDetector detector, Runnable work) {
    if (abandoned) {
      return;
    }
    long start = usage == null ? 0 : System.nanoTime();
    detector.enter(this);
    try {
      work.run();
    } catch (Throwable failure) {
      recover(failure, null);
    }
    if (usage != null) {
      usage.checkingNanos.add(System.nanoTime() - start);
    }
    detector.leave(this);
  }

  private void recover(Throwable failure, @Nullable RecordedCall call) {
    Watch watch = stream.target.binding.watch;
    if (failure instanceof SpecException && stream.target.binding.plan.family() == Family.OWN) {
      services.hints().disable(watch, String.valueOf(failure.getMessage()));
      stream.target.retire(Unchecked.ERROR);
    } else if (failure instanceof SpecException refused) {
      services.hints().refused(stream.target.binding, refused);
    } else {
      services.hints().failure(watch, failure);
    }
    driver.fail(call);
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
    probe.advance(driver.tracker.get() instanceof VerifiedTracker tracker ? tracker : null, now);
  }
}
