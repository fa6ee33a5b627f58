package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.RequiredRemoval;

/**
 * One copy of a value, which no call that has responded took.
 *
 * @param source the call that added it
 * @param key its number in the {@link RankOrder}
 * @param since it is surely held from here on: the first response of its enqueue or of a peek
 * @param earliest it leaves after this: the last invocation of its enqueue or of a peek
 * @param deadline if its removal is required, a pending call invoked before this took it
 */
record Copy(BatchCall source, Object value, long key, long since, long earliest, long deadline)
    implements RequiredRemoval {
  static Copy of(BatchCall adder, RankOrder order, long since) {
    Object value = adder.element();
    return new Copy(adder, value, order.key(value), since, adder.start, Operation.NEVER);
  }

  /** A copy for possibilities that never look back. */
  static Copy timeless(BatchCall adder, RankOrder order) {
    Object value = adder.element();
    return new Copy(adder, value, order.key(value), 0, 0, Operation.NEVER);
  }

  /** Like {@code equals}, but the value is never asked. */
  boolean isSame(Copy other) {
    return source == other.source && since == other.since && earliest == other.earliest;
  }

  boolean isRequired() {
    return deadline != Operation.NEVER;
  }

  /** Whether it is there for the taking at a position, and has been in the way until then. */
  boolean oldAt(long position) {
    return !isRequired() && since < position && earliest < position;
  }

  Copy removedBefore(long position) {
    return new Copy(source, value, key, since, earliest, position);
  }

  Copy seenAt(long position) {
    return new Copy(source, value, key, since, position, deadline);
  }
}
