package io.linwatch.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A bounded array queue for many producers and one consumer. A producer claims an index by
 * compare-and-set, and then fills its slot; the consumer waits at a slot that is not filled yet.
 *
 * <p>It is JCTools' {@code MpscArrayQueue} but for one step. That class calls a method between the
 * claim and the store, where a stack overflow leaves the slot empty for good. The consumer cannot
 * tell such a slot from that of a stalled producer, whose store would land on a later event if the
 * slot were skipped. Here nothing between the two can throw, so no slot is ever skipped.
 */
final class EventRing {
  private static final VarHandle INDEX = MethodHandles.arrayElementVarHandle(long[].class);
  private static final VarHandle SLOT = MethodHandles.arrayElementVarHandle(Object[].class);

  // Places in the array of indexes, each 128 bytes from the next, so that none shares a cache line.
  private static final int PRODUCED = 16;
  private static final int CONSUMED = 48;

  /** An index up to which there is known to be room. It spares producers a look at the consumer. */
  private static final int LIMIT = 32;

  private final long[] indexes = new long[64];
  private final @Nullable Object[] slots;

  /** Rounds the capacity up to a power of two. */
  EventRing(int capacity) {
    slots = new Object[Integer.highestOneBit(Math.max(2, capacity) * 2 - 1)];
  }

  /** Returns false if the queue is full. If it throws, it has changed nothing. */
  boolean offer(Call event) {
    long[] at = indexes;
    @Nullable Object[] ring = slots;
    long limit = (long) INDEX.getAcquire(at, LIMIT);
    long index;
    do {
      index = (long) INDEX.getVolatile(at, PRODUCED);
      if (index >= limit) {
        limit = consumed() + ring.length;
        if (index >= limit) {
          return false;
        }
        INDEX.setRelease(at, LIMIT, limit);
      }
    } while (!INDEX.compareAndSet(at, PRODUCED, index, index + 1));
    // A release store would be a call. The compare-and-set has published the event's fields.
    ring[(int) index & (ring.length - 1)] = event;
    return true;
  }

  /** The next event, or null if there is none or it is not stored yet. Only for the consumer. */
  @Nullable Call peek() {
    return (Call) (Object) SLOT.getAcquire(slots, slot(indexes[CONSUMED]));
  }

  /** The event so many places further on, if it happens to be visible. Only for the consumer. */
  @Nullable Object ahead(int places) {
    return slots[slot(indexes[CONSUMED] + places)];
  }

  /** Removes the event that {@link #peek} returned. */
  void advance() {
    long index = indexes[CONSUMED];
    slots[slot(index)] = null;
    INDEX.setRelease(indexes, CONSUMED, index + 1);
  }

  private int slot(long index) {
    return (int) index & (slots.length - 1);
  }

  long produced() {
    return (long) INDEX.getVolatile(indexes, PRODUCED);
  }

  long consumed() {
    return (long) INDEX.getVolatile(indexes, CONSUMED);
  }

  int capacity() {
    return slots.length;
  }
}
