package io.linwatch.internal.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Calls that have not responded, in the order of their invocations. A call is known by the position
 * of its invocation. Searches start from the newest, so that parked threads cost nothing.
 *
 * @param <T> the call, or what its owner keeps about it
 */
public final class PendingCalls<T> {
  private static final Object[] NO_CALLS = {};
  private static final long[] NO_POSITIONS = {};

  private @Nullable Object[] calls = NO_CALLS;
  private long[] positions = NO_POSITIONS;
  private int size;
  private int additions;

  public int size() {
    return size;
  }

  @SuppressWarnings({"unchecked", "NullAway"}) // Only add() fills the slots below the size.
  public T get(int index) {
    return (T) calls[index];
  }

  public void add(long invokedAt, T call) {
    if (size == calls.length) {
      calls = Arrays.copyOf(calls, 2 * size + 2);
      positions = Arrays.copyOf(positions, calls.length);
    } else if ((++additions & 1_023) == 0) {
      // G1 needs no fence for a store into a new array.
      calls = calls.clone();
    }
    int i = size++;
    for (; i > 0 && positions[i - 1] > invokedAt; i--) {
      calls[i] = calls[i - 1];
      positions[i] = positions[i - 1];
    }
    calls[i] = call;
    positions[i] = invokedAt;
  }

  /** Removes the call that was invoked at a position, which must be here. */
  public T remove(long invokedAt) {
    return Objects.requireNonNull(removeIfHere(invokedAt), "a response with no invocation");
  }

  public @Nullable T removeIfHere(long invokedAt) {
    int i = size - 1;
    while (i >= 0 && positions[i] > invokedAt) {
      i--;
    }
    if (i < 0 || positions[i] != invokedAt) {
      return null;
    }
    T removed = get(i);
    for (size--; i < size; i++) {
      calls[i] = calls[i + 1];
      positions[i] = positions[i + 1];
    }
    calls[size] = null;
    return removed;
  }

  public void clear() {
    Arrays.fill(calls, 0, size, null);
    size = 0;
  }

  /** The first invocation, or {@link Long#MAX_VALUE}. */
  public long firstStart() {
    return size == 0 ? Long.MAX_VALUE : positions[0];
  }

  /** The last invocation before {@code time}, or {@link Long#MIN_VALUE}. */
  public long lastStartBefore(long time) {
    int count = countBefore(time);
    return count == 0 ? Long.MIN_VALUE : positions[count - 1];
  }

  /** Whether at least {@code count} of the calls, one or more, began before {@code time}. */
  public boolean beganBefore(int count, long time) {
    return count <= size && positions[count - 1] < time;
  }

  /** How many of the calls began before {@code time}. */
  public int countBefore(long time) {
    int found = Arrays.binarySearch(positions, 0, size, time);
    return found < 0 ? -found - 1 : found;
  }

  /** Whether a call began at {@code from} or later, but before {@code to}. */
  public boolean anyBetween(long from, long to) {
    return from < to && beganBefore(countBefore(from) + 1, to);
  }

  /** A new list of the calls. */
  public List<T> toList() {
    List<T> list = new ArrayList<>(size);
    for (int i = 0; i < size; i++) {
      list.add(get(i));
    }
    return list;
  }
}
