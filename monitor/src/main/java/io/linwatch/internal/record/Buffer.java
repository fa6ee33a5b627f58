package io.linwatch.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A bounded, lock-free queue of events, from any number of callers to one checking thread. */
public final class Buffer {
  private static final VarHandle NOTICES =
      Unseen.handle(MethodHandles.lookup(), "notices", Notice.class);
  private static final int YIELDS_BEFORE_SLEEP = 16;

  private final EventRing events;
  private final int capacity;
  private final boolean waitWhenFull;

  /** The caller that fills the buffer up to this index wakes the checker. */
  private volatile long wakeAt = Long.MAX_VALUE;

  private volatile @Nullable Thread checker;
  private volatile boolean stalled;
  private volatile @Nullable Notice notices;

  private record Notice(Lane lane, @Nullable Notice next) {}

  public Buffer(int capacity, boolean waitWhenFull) {
    this.events = new EventRing(capacity);
    this.capacity = events.capacity();
    this.waitWhenFull = waitWhenFull;
  }

  boolean offer(Call event) {
    return events.offer(event) || awaitRoom(event);
  }

  /** Wakes a sleeping checker once there is a batch for it. */
  void nudge() {
    if (events.produced() >= wakeAt) {
      wake();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // A small buffer drains faster than a sleep ends.
  private boolean awaitRoom(Call event) {
    for (int tries = 0; waitWhenFull && !stalled; tries++) {
      nudge();
      if (tries < YIELDS_BEFORE_SLEEP && capacity < 8192) {
        Thread.yield();
      } else {
        pause();
      }
      if (events.offer(event)) {
        return true;
      }
    }
    nudge();
    return false;
  }

  /** Parking here could use up a permit that was meant for the application, so this sleeps. */
  private static void pause() {
    boolean interrupted = Thread.interrupted();
    try {
      Thread.sleep(1);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** Tells the checker that a lane has closed. */
  void notice(Lane lane) {
    Notice first;
    do {
      first = notices;
    } while (!NOTICES.compareAndSet(this, first, new Notice(lane, first)));
  }

  public void wake() {
    wakeAt = Long.MAX_VALUE;
    LockSupport.unpark(checker);
  }

  // All that follows is for the checking thread.

  /** The next event, or null if there is none or its caller has not stored it yet. */
  public @Nullable Call peek() {
    return events.peek();
  }

  /** Removes the event that {@link #peek} returned. */
  public void advance() {
    events.advance();
  }

  /**
   * Reads the next few events and their values, to no end but the cache. They were written on other
   * cores, and misses that are taken together cost far less than the same taken one by one.
   *
   * @return a number to store, so that the compiler does not drop the reads
   */
  public int prefetch(int count) {
    int found = 0;
    for (int i = 0; i < count; i++) {
      if (events.ahead(i) instanceof Call call) {
        found += call.invokedAt() == 0 ? 1 : 0;
      }
    }
    for (int i = 0; i < count; i++) {
      if (events.ahead(i) instanceof Call call) {
        found += touch(call.key()) + touch(call.argument()) + touch(call.result());
      }
    }
    return found;
  }

  private static int touch(@Nullable Object value) {
    return value instanceof Long ? 1 : 0;
  }

  /** Hands over each lane that has closed since the last time. */
  public void takeNotices(Consumer<Lane> closed) {
    if (notices != null) {
      for (Notice notice = (Notice) NOTICES.getAndSet(this, (Notice) null);
          notice != null;
          notice = notice.next()) {
        closed.accept(notice.lane());
      }
    }
  }

  /** Asks to be unparked when the buffer holds so many events. */
  public void wakeWhenHolding(int count) {
    checker = Thread.currentThread();
    wakeAt = consumed() + count;
  }

  public void stayAsleep() {
    checker = Thread.currentThread();
    wakeAt = Long.MAX_VALUE;
  }

  /** While the checker is stalled, no caller waits for it. */
  public void stalled(boolean stalled) {
    this.stalled = stalled;
  }

  /** The number of events ever offered. */
  public long produced() {
    return events.produced();
  }

  /** The number of events ever taken. */
  public long consumed() {
    return events.consumed();
  }

  public int size() {
    long consumed = consumed();
    return (int) Math.min(capacity, produced() - consumed);
  }

  public int capacity() {
    return capacity;
  }
}
