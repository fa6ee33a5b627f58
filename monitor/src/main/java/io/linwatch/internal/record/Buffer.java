package io.linwatch.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jctools.queues.varhandle.MpscVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * A bounded, lock-free queue of events, from any number of callers to one checking thread.
 *
 * <p>A caller claims a slot and then fills it. One that runs out of stack between the two leaves a
 * hole, which looks just like the slot of a caller that is only stalled. If the checker stepped
 * over that, the late store would land on a later event. So it first gives the callers a new array,
 * and steps over holes only in the old one. A caller that finds the array replaced takes its event
 * for dropped.
 */
public final class Buffer {
  private static final VarHandle NOTICES =
      UnrecordedCalls.handle(MethodHandles.lookup(), "notices", Notice.class);
  private static final int YIELDS_BEFORE_SLEEP = 16;

  /** Where callers offer. */
  private volatile Events events;

  /** Where the checker reads: the same, or the array that it has replaced. */
  private volatile Events reading;

  /** Up to where a replaced array is read, or -1 while its holes are still waited for. */
  private long readUntil = -1;

  private final int capacity;
  private final boolean waitWhenFull;

  /** The caller that fills the buffer up to this index wakes the checker. */
  private volatile long wakeAt = Long.MAX_VALUE;

  private volatile @Nullable Thread checker;
  private volatile boolean stalled;
  private volatile @Nullable Notice notices;

  private record Notice(EventStream stream, @Nullable Notice next) {}

  public Buffer(int capacity, boolean waitWhenFull) {
    this.events = new Events(capacity, 0);
    this.reading = events;
    this.capacity = events.capacity();
    this.waitWhenFull = waitWhenFull;
  }

  /** If this returns false, the event may reach the checker all the same. */
  boolean offer(RecordedCall event) {
    Events into = events;
    return (into.offer(event) || awaitRoom(into, event)) && into == events;
  }

  /** Wakes a sleeping checker once there is a batch for it. */
  void nudge() {
    if (produced() >= wakeAt) {
      wake();
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // A small buffer drains faster than a sleep ends.
  private boolean awaitRoom(Events into, RecordedCall event) {
    for (int tries = 0; waitWhenFull && !stalled && into == events; tries++) {
      nudge();
      if (tries < YIELDS_BEFORE_SLEEP && capacity < 8192) {
        Thread.yield();
      } else {
        pause();
      }
      if (into.offer(event)) {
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

  /** Tells the checker that a stream has closed. */
  void notice(EventStream stream) {
    Notice first;
    do {
      first = notices;
    } while (!NOTICES.compareAndSet(this, first, new Notice(stream, first)));
  }

  public void wake() {
    wakeAt = Long.MAX_VALUE;
    LockSupport.unpark(checker);
  }

  // All that follows is for the checking thread.

  /** The next event, or null if there is none or its caller has not stored it yet. */
  public @Nullable RecordedCall peek() {
    RecordedCall next = reading.relaxedPeek();
    return next != null || readUntil < 0 ? next : pastHoles();
  }

  private @Nullable RecordedCall pastHoles() {
    Events old = reading;
    for (; old.lvConsumerIndex() < readUntil; old.skipHole()) {
      RecordedCall next = old.relaxedPeek();
      if (next != null) {
        return next;
      }
    }
    readUntil = -1;
    reading = events;
    return reading.relaxedPeek();
  }

  /** Removes the event that {@link #peek} returned. */
  public void advance() {
    reading.relaxedPoll();
  }

  /**
   * Reads the next few events and their values, to no end but the cache. They were written on other
   * cores, and misses that are taken together cost far less than the same taken one by one.
   */
  public void prefetch(int count) {
    reading.prefetch(count);
  }

  /**
   * Gives up on an empty slot, in two steps. The first call replaces the array. The second, a
   * moment later, lets the checker pass the old one's holes; by then it sees every store of a
   * caller that found the array unchanged.
   */
  public void giveUpOnHole() {
    Events old = reading;
    if (old == events) {
      // Positions rise past any that a caller could still claim in the old array.
      events = new Events(capacity, consumed() + 2L * capacity + 1);
    } else if (readUntil < 0) {
      readUntil = old.lvProducerIndex();
    }
  }

  /** Whether {@link #giveUpOnHole} has replaced the array, and the old one is still being read. */
  public boolean replaced() {
    return reading != events;
  }

  /** Hands over each stream that has closed since the last time. */
  public void takeNotices(Consumer<EventStream> closed) {
    if (notices != null) {
      for (Notice notice = (Notice) NOTICES.getAndSet(this, (Notice) null);
          notice != null;
          notice = notice.next()) {
        closed.accept(notice.stream());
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

  /** The position of the next event to be offered. Positions rise, and may skip numbers. */
  public long produced() {
    Events into = events;
    return into.first + into.lvProducerIndex();
  }

  /** The position of the next event to be taken. */
  public long consumed() {
    Events from = reading;
    return from.first + from.lvConsumerIndex();
  }

  public int size() {
    return reading.size();
  }

  public int capacity() {
    return capacity;
  }

  /** The VarHandle variant, because the default one uses {@code Unsafe}, which JDK 25 warns of. */
  private static final class Events extends MpscVarHandleArrayQueue<RecordedCall> {
    /** Keeps the compiler from dropping the reads. */
    @SuppressWarnings("UnusedVariable")
    private int sink;

    final long first;

    Events(int capacity, long first) {
      super(capacity);
      this.first = first;
    }

    void prefetch(int count) {
      Object[] slots = buffer;
      long first = lvConsumerIndex();
      int found = 0;
      for (int i = 0; i < count; i++) {
        if (slots[(int) ((first + i) & mask)] instanceof RecordedCall call) {
          found += call.invokedAt() == 0 ? 1 : 0;
        }
      }
      for (int i = 0; i < count; i++) {
        if (slots[(int) ((first + i) & mask)] instanceof RecordedCall call) {
          found += touch(call.key()) + touch(call.argument()) + touch(call.result());
        }
      }
      sink = found;
    }

    private static int touch(@Nullable Object value) {
      return value instanceof Long ? 1 : 0;
    }

    /** A late store may replace the filler, and is then discarded in its place. */
    void skipHole() {
      Object[] slots = buffer;
      int index = (int) (lvConsumerIndex() & mask);
      if (slots[index] == null) {
        slots[index] = this;
      }
      Object unused = ((MpscVarHandleArrayQueue<?>) this).relaxedPoll();
    }
  }
}
