package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.Call;
import io.linwatch.internal.record.Lane;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The work of one checking thread: it drains its buffers, and keeps their lanes going. The thread
 * can be replaced at any point where it is inside a {@link Station}, so this state is whole there.
 */
final class Checker {
  private static final long MILLISECOND = 1_000_000;
  private static final long TICK = 20 * MILLISECOND;
  private static final long ROUND = 500 * MILLISECOND;
  private static final int BATCH = 1024;
  private static final int PREFETCH = 64;

  final List<Window> windows;
  private final Services services;
  private final Governor governor;
  private final Upkeep upkeep;
  private final SearchCredit credit = SearchCredit.online();

  /** Says whether any watch is turning objects away; null unless this checker does the evicting. */
  private final @Nullable BooleanSupplier crowded;

  private final List<Station> stations = new ArrayList<>();
  private final List<Station> active = new ArrayList<>();
  private final Deque<Station> gaps = new ArrayDeque<>();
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
    governor = new Governor(limits.cpu() / limits.threads(), !limits.waitWhenFull());
    upkeep = new Upkeep(limits.memory() / limits.threads(), services.hints());
  }

  /** The thread's whole life. */
  void run(Guard guard) {
    CpuClock clock = new CpuClock();
    cpuAtTick = clock.nanos();
    while (!stopping) {
      guard.step();
      boolean more = drain(guard);
      long now = System.nanoTime();
      advanceGaps(guard, now);
      if (now - tickedAt >= TICK) {
        tick(guard, clock, now);
      }
      if (flushesAsked.get() != flushesDone) {
        flush(guard);
      } else if (!more || governor.debt() > 0) {
        sleep(guard, clock);
      }
    }
    flush(guard);
    for (Station station : stations) {
      station.run(guard, station.follower::finish);
    }
    stations.clear();
    finished = true;
  }

  /** Takes a batch from each buffer, and says whether any has more ready. */
  private boolean drain(Guard guard) {
    boolean more = false;
    for (Window window : windows) {
      more |= drain(window, guard);
    }
    return more;
  }

  private boolean drain(Window window, Guard guard) {
    // A gap can only end between batches, so a small buffer gets small ones.
    for (int left = Math.min(BATCH, window.buffer.capacity() / 8 + 1); left > 0; left--) {
      if ((left & (PREFETCH - 1)) == 0) {
        window.buffer.prefetch(2 * PREFETCH);
      }
      Call call = window.next();
      if (call == null) {
        return false;
      }
      Station station = station(call.lane);
      if (station.events++ == 0) {
        active.add(station);
      }
      station.event(call, call.invokedAt() == 0 && window.takeResponse(call), guard);
    }
    return true;
  }

  private Station station(Lane lane) {
    return lane.follower instanceof Station station ? station : open(lane);
  }

  private Station open(Lane lane) {
    Station station = new Station(lane, services, credit);
    lane.follower = station;
    stations.add(station);
    follow(station);
    return station;
  }

  private void follow(Station station) {
    if (!station.inGapList) {
      station.inGapList = true;
      gaps.add(station);
    }
  }

  private void advanceGaps(Guard guard, long now) {
    for (Window window : windows) {
      window.buffer.takeNotices(lane -> follow(station(lane)));
      window.measureLag(now);
    }
    for (int n = gaps.size(); n > 0; n--) {
      Station station = gaps.remove();
      station.inGapList = false;
      station.run(guard, () -> station.advance(now));
      if (station.inProgress() && !station.abandoned) {
        follow(station);
      }
    }
  }

  private void tick(Guard guard, CpuClock clock, long now) {
    long spent = Math.max(0, clock.nanos() - cpuAtTick);
    cpuAtTick += spent;
    cpu.addAndGet(spent);
    governor.spend(now - tickedAt, spent);
    tickedAt = now;
    idle = active.isEmpty();
    governor.steer(active, this::follow);
    settle(guard, now);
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
      round(guard, now);
    }
  }

  private void settle(Guard guard, long now) {
    while (!active.isEmpty()) {
      Station station = active.remove(active.size() - 1);
      station.events = 0;
      station.lane.target.activeAt = now;
      station.run(
          guard,
          () -> {
            station.follower.settle();
            station.probe(now);
          });
      if (station.follower.tracker.unseenTakers() > 0 || station.inProgress()) {
        follow(station);
      }
    }
  }

  private void round(Guard guard, long now) {
    roundAt = now;
    stations.removeIf(station -> station.abandoned || station.gap.released());
    for (Station station : stations) {
      if (station.lane.closed() != null) {
        follow(station);
      }
    }
    readings = upkeep.round(stations, guard, now);
  }

  /** Checks all that is in the buffers now, whatever the budget. */
  @SuppressWarnings("ThreadPriorityCheck") // To let a preempted caller fill its slot.
  private void flush(Guard guard) {
    long asked = flushesAsked.get();
    for (Window window : windows) {
      long end = window.ripen();
      long movedAt = System.nanoTime();
      // The time limit is for a slot whose caller never fills it.
      while (window.buffer.consumed() < end && System.nanoTime() - movedAt < 2_000 * MILLISECOND) {
        long before = window.buffer.consumed();
        guard.step();
        drain(window, guard);
        advanceGaps(guard, System.nanoTime());
        if (window.buffer.consumed() > before) {
          movedAt = System.nanoTime();
        } else {
          Thread.yield();
        }
      }
    }
    long now = System.nanoTime();
    advanceGaps(guard, now);
    settle(guard, now);
    flushesDone = asked;
  }

  private void sleep(Guard guard, CpuClock clock) {
    long debt = governor.debt();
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
    guard.step();
  }

  /** Takes a lane from a thread that is stuck in it. Only a thread that has seized it may call. */
  void abandon(Station station, String reason) {
    station.abandoned = true;
    station.follower.scorer.publish();
    station.lane.target.binding.watch.countUnchecked(
        Unchecked.ERROR, Math.max(1, station.follower.pending.list().size()));
    station.lane.follower = null;
    services.hints().disable(station.lane.target.binding.watch, reason);
    station.lane.target.retire(Unchecked.ERROR);
    open(station.lane).follower.beginGap(Unchecked.ERROR);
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
