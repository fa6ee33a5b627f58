package io.linwatch.internal.check;

import io.linwatch.internal.history.Operation;
import java.util.Arrays;
import java.util.List;

/** Calls that have not responded, in the order of their invocations. */
public final class PendingCalls {
  private static final Operation[] NONE = {};

  private Operation[] calls = NONE;
  private int size;

  public int size() {
    return size;
  }

  public Operation get(int index) {
    return calls[index];
  }

  public void add(Operation call) {
    if (size == calls.length) {
      calls = Arrays.copyOf(calls, 2 * size + 2);
    }
    calls[size++] = call;
  }

  /** Removes a call that is here. It works back from the newest, past no parked thread. */
  @SuppressWarnings({"NullAway", "ReferenceEquality"}) // Slots past the size are never read.
  public void remove(Operation call) {
    int i = --size;
    Operation moved = calls[i];
    calls[i] = null;
    while (moved != call) {
      Operation next = calls[--i];
      calls[i] = moved;
      moved = next;
    }
  }

  @SuppressWarnings("ReferenceEquality")
  public void removeIfHere(Operation call) {
    for (int i = size - 1; i >= 0; i--) {
      if (calls[i] == call) {
        remove(call);
        return;
      }
    }
  }

  /** Whether at least {@code count} of the calls, one or more, began before {@code time}. */
  public boolean beganBefore(int count, long time) {
    return count <= size && calls[count - 1].invokedAt() < time;
  }

  /** How many of the calls began before {@code time}. */
  public int countBefore(long time) {
    int low = 0;
    int high = size;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (calls[middle].invokedAt() < time) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Whether a call began at {@code from} or later, but before {@code to}. */
  public boolean anyBetween(long from, long to) {
    return from < to && beganBefore(countBefore(from) + 1, to);
  }

  public void addTo(List<Operation> list) {
    list.addAll(Arrays.asList(calls).subList(0, size));
  }
}
