package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The enqueues that have responded, in that order, from a little before the oldest that any
 * possibility still holds. It is a ring whose entries are reused.
 *
 * <p>One entry surely precedes another in the queue if it responded before the other began, so an
 * entry's sure predecessors are a prefix of the log.
 */
final class EnqueueLog {
  /** An index past every entry. */
  static final long END = Long.MAX_VALUE;

  /** One enqueue. */
  static final class Entry {
    @SuppressWarnings("NullAway.Init") // Set whenever the entry is in use.
    Operation call;

    long invokedAt;
    long respondedAt;

    /** Whether the call may have had no effect. */
    boolean optional;

    /** The next entry that began before this one, or {@link #END}. All between began later. */
    long nextOlder;

    private long previousOlder;

    boolean holds(@Nullable Object value) {
      return Objects.equals(call.argument(), value);
    }
  }

  private Entry[] ring = {new Entry(), new Entry()};
  private long start;
  private long end;
  private long lastOptional = -1;

  long start() {
    return start;
  }

  long end() {
    return end;
  }

  int slots() {
    return ring.length;
  }

  Entry at(long index) {
    return ring[(int) index & (ring.length - 1)];
  }

  boolean hasOptionalFrom(long index) {
    return lastOptional >= index;
  }

  void makeOptional(long index) {
    at(index).optional = true;
    lastOptional = Math.max(lastOptional, index);
  }

  void append(Operation call, boolean optional) {
    if (end - start == ring.length) {
      resize(2 * ring.length);
    }
    Entry entry = at(end);
    entry.call = call;
    entry.invokedAt = call.invokedAt();
    entry.respondedAt = call.respondedAt();
    entry.optional = optional;

    entry.nextOlder = END;
    long previous = end - 1;
    while (previous >= start && at(previous).invokedAt > entry.invokedAt) {
      at(previous).nextOlder = end;
      previous = at(previous).previousOlder;
    }
    entry.previousOlder = previous;
    if (optional) {
      lastOptional = end;
    }
    end++;
  }

  @SuppressWarnings("NullAway") // An entry out of use is never read.
  void releaseBefore(long index) {
    while (start < index) {
      at(start++).call = null;
    }
    if (ring.length > 256 && end - start < ring.length / 8) {
      resize(ring.length / 2);
    }
  }

  private void resize(int slots) {
    Entry[] resized = new Entry[slots];
    for (long i = start; i < start + slots; i++) {
      resized[(int) i & (slots - 1)] = i < end ? at(i) : new Entry();
    }
    ring = resized;
  }
}
