package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Target;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The work of one checking thread: it drains its buffers, and keeps their streams going. The thread
 * can be replaced at any point where it is inside a {@link StreamContext}, so this state is whole
 * there.
 */
final class Checker {
  private static final long MILLISECOND = 1_000_000;
  private static final long TICK = 20 * MILLISECOND;
  private static final long ROUND = 500 * MILLISECOND;
  private static final int BATCH = 1024;
  private static final int PREFETCH = 64;

  final List<Window> windows;
  private final Services services;
  private final CpuLimiter cpuLimiter;
  private final PeriodicWork periodicWork;
  private final SearchCredit credit = SearchCredit.online();

  /** Says whether any watch is turning objects away; null unless this checker does the evicting. */
  private final @Nullable BooleanSupplier crowded;

  private final List<StreamContext> contexts = new ArrayList<>();
  private final List<StreamContext> active = new ArrayList<>();
  private final Deque<StreamContext> gaps = new ArrayDeque<>();
  private final AtomicLong flushesAsked = new AtomicLong();
  private volatile long flushesDone;
  private volatile boolean stopping;
  private volatile boolean finished;
  private volatile Readings readings = Readings.NONE;
  private final AtomicLong cpu = new AtomicLong();
  private long tickedAt = System.nanoTime();
  private long roundAt = tickedAt;
  private long evictedAt = tickedAt;
  private long cpuAtTick;
  private boolean idle;

  Checker(List<Buffer> buffers, Services services, @Nullable BooleanSupplier crowded) {
    this.windows = buffers.stream().map(Window::new).toList();
    this.services = services;
    this.crowded = crowded;
    Limits limits = services.limits();
    cpuLimiter = new CpuLimiter(limits.cpu() / limits.threads(), !limits.waitWhenFull());
    periodicWork = new PeriodicWork(limits.memory() / limits.threads(), services.hints());
  }

  /** The thread's whole life. */
  void run(HangDetector detector) {
    CpuClock clock = new CpuClock();
    cpuAtTick = clock.nanos();
    while (!stopping) {
      detector.step();
      boolean more = drain(detector);
      long now = System.nanoTime();
      advanceGaps(detector, now);
      if (now - tickedAt >= TICK) {
        tick(detector, clock, now);
      }
      if (flushesAsked.get() != flushesDone) {
        flush(detector);
      } else if (!more || cpuLimiter.debt() > 0) {
        sleep(detector, clock);
      }
    }
    flush(detector);
    for (StreamContext context : contexts) {
      context.run(detector, context.driver::finish);
    }
    contexts.clear();
    finished = true;
  }

  /** Takes a batch from each buffer, and says whether any has more ready. */
  private boolean drain(HangDetector detector) {
    boolean more = false;
    for (Window window : windows) {
      more |= drain(window, detector);
    }
    return more;
  }

  private boolean drain(Window window, HangDetector detector) {
    // A gap can only end between batches, so a small buffer gets small ones.
    for (int left = Math.min(BATCH, window.buffer.capacity() / 8 + 1); left > 0; left--) {
      if ((left & (PREFETCH - 1)) == 0) {
        window.buffer.prefetch(2 * PREFETCH);
      }
      RecordedCall call = window.next();
      if (call == null) {
        return false;
      }
      StreamContext context = context(call.stream);
      if (context.events++ == 0) {
        active.add(context);
      }
      context.event(call, call.invokedAt() == 0 && window.takeResponse(call), detector);
    }
    return true;
  }

  private StreamContext context(EventStream stream) {
    return stream.driver instanceof StreamContext context ? context : open(stream);
  }

  private StreamContext open(EventStream stream) {
    StreamContext context = new StreamContext(stream, services, credit);
    stream.driver = context;
    contexts.add(context);
    follow(context);
    return context;
  }

  private void follow(StreamContext context) {
    if (!context.inGapList) {
      context.inGapList = true;
      gaps.add(context);
    }
  }

  private void advanceGaps(HangDetector detector, long now) {
    for (Window window : windows) {
      window.buffer.takeNotices(stream -> follow(context(stream)));
      window.measureLag(now);
    }
    for (int n = gaps.size(); n > 0; n--) {
      StreamContext context = gaps.remove();
      context.inGapList = false;
      context.run(detector, () -> context.advance(now));
      if (context.inProgress() && !context.abandoned) {
        follow(context);
      }
    }
  }

  private void tick(HangDetector detector, CpuClock clock, long now) {
    long spent = Math.max(0, clock.nanos() - cpuAtTick);
    cpuAtTick += spent;
    cpu.addAndGet(spent);
    cpuLimiter.spend(now - tickedAt, spent);
    tickedAt = now;
    idle = active.isEmpty();
    cpuLimiter.steer(active, this::follow);
    services.targets().expect(busiestReplayed());
    settle(detector, now);
    for (Window window : windows) {
      window.mendHole(services.targets().faults());
    }
    boolean due = now - roundAt >= ROUND;
    if (crowded != null
        && (now - evictedAt >= (idle ? 10 * ROUND : ROUND) || crowded.getAsBoolean())) {
      evictedAt = now;
      Evictions.run(services.targets(), now);
    }
    if (due) {
      round(detector, now);
    }
  }

  /**
   * Only such an object is worth trying first: each call on an unwatched collection pays for it.
   */
  private @Nullable Target busiestReplayed() {
    StreamContext busiest = null;
    for (StreamContext context : active) {
      if (context.stream.target.replica != null
          && (busiest == null || context.events > busiest.events)) {
        busiest = context;
      }
    }
    return busiest == null ? null : busiest.stream.target;
  }

  private void settle(HangDetector detector, long now) {
    while (!active.isEmpty()) {
      StreamContext context = active.remove(active.size() - 1);
      context.events = 0;
      context.stream.target.activeAt = now;
      context.run(
          detector,
          () -> {
            context.driver.settle();
            context.probe(now);
          });
      if (context.driver.tracker.unseenTakers() > 0 || context.inProgress()) {
        follow(context);
      }
    }
  }

  private void round(HangDetector detector, long now) {
    roundAt = now;
    contexts.removeIf(context -> context.abandoned || context.gap.released());
    for (StreamContext context : contexts) {
      if (context.stream.closed() != null) {
        follow(context);
      }
    }
    readings = periodicWork.round(contexts, detector, now);
  }

  /** Checks all that is in the buffers now, whatever the budget. */
  @SuppressWarnings("ThreadPriorityCheck") // To let a preempted caller fill its slot.
  private void flush(HangDetector detector) {
    long asked = flushesAsked.get();
    for (Window window : windows) {
      long end = window.ripen();
      long movedAt = System.nanoTime();
      // The time limit is for a slot whose caller never fills it.
      while (window.buffer.consumed() < end && System.nanoTime() - movedAt < 2_000 * MILLISECOND) {
        long before = window.buffer.consumed();
        detector.step();
        drain(window, detector);
        advanceGaps(detector, System.nanoTime());
        if (window.buffer.consumed() > before) {
          movedAt = System.nanoTime();
        } else {
          Thread.yield();
        }
      }
    }
    long now = System.nanoTime();
    advanceGaps(detector, now);
    settle(detector, now);
    flushesDone = asked;
  }

  private void sleep(HangDetector detector, CpuClock clock) {
    long debt = cpuLimiter.debt();
    long nanos = debt > 0 ? TICK : idle && gaps.isEmpty() ? 10 * TICK : TICK;
    for (Window window : windows) {
      Buffer buffer = window.buffer;
      if (debt > 0) {
        buffer.stayAsleep();
        continue;
      }
      boolean holding = buffer.size() > 0;
      buffer.wakeWhenHolding(buffer.capacity() / (holding ? 2 : 4));
      if (!gaps.isEmpty() && !idle) {
        nanos = MILLISECOND;
      } else if (holding) {
        nanos = Math.min(nanos, TICK);
      }
    }
    long before = System.nanoTime();
    // An interrupt would turn every park into a spin.
    boolean unused = Thread.interrupted();
    if (!stopping && flushesAsked.get() == flushesDone) {
      LockSupport.parkNanos(nanos);
    }
    clock.slept(System.nanoTime() - before);
    windows.forEach(window -> window.buffer.stayAsleep());
    detector.step();
  }

  /**
   * Takes a stream from a thread that is stuck in it. Only a thread that has seized it may call.
   */
  void abandon(StreamContext context, String reason) {
    context.abandoned = true;
    context.driver.verdicts.publish();
    context.stream.target.binding.watch.countUnchecked(
        Unchecked.ERROR, Math.max(1, context.driver.pending.list().size()));
    context.stream.driver = null;
    services.hints().disable(context.stream.target.binding.watch, reason);
    context.stream.target.retire(Unchecked.ERROR);
    open(context.stream).driver.beginGap(Unchecked.ERROR);
  }

  /** Asks for a flush, and returns a test for its being done. */
  BooleanSupplier askFlush() {
    long ticket = flushesAsked.incrementAndGet();
    wake();
    return () -> flushesDone >= ticket || finished;
  }

  void stop() {
    stopping = true;
    wake();
  }

  private void wake() {
    windows.get(0).buffer.wake();
  }

  boolean finished() {
    return finished;
  }

  Readings readings() {
    return readings;
  }

  long cpuNanos() {
    return cpu.get();
  }
}
