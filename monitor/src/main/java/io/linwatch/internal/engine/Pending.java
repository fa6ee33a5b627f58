package io.linwatch.internal.engine;

import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.Call;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A lane's calls that have begun and not ended, oldest first. */
final class Pending {
  private @Nullable Call[] calls = new Call[2];

  /** When each was first found still pending at a tick; 0 until then. */
  private long[] since = new long[2];

  private int size;

  /** Calls that were over, with no response recorded, when the buffer stood at {@link #lostBy}. */
  private List<Call> lost = List.of();

  private long lostBy;

  void add(Call call) {
    if (size == calls.length) {
      calls = Arrays.copyOf(calls, size * 2);
      since = Arrays.copyOf(since, size * 2);
    }
    since[size] = 0;
    calls[size++] = call;
  }

  /** The search starts from the newest, since calls that block are the ones that pile up. */
  boolean remove(Call call) {
    int index = size - 1;
    while (index >= 0 && calls[index] != call) {
      index--;
    }
    if (index < 0) {
      return false;
    }
    size--;
    for (int i = index; i < size; i++) {
      calls[i] = calls[i + 1];
      since[i] = since[i + 1];
    }
    calls[size] = null;
    return true;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** A snapshot. */
  List<Call> list() {
    return size == 0 ? List.of() : List.of(Arrays.copyOf(calls, size, Call[].class));
  }

  /** Those that are over, and whose responses were not recorded. */
  List<Call> lost() {
    return size == 0 ? List.of() : list().stream().filter(Call::lost).toList();
  }

  /**
   * Some of the lost calls. One is lost in real time, while events from before that may still be in
   * the buffer, so it is returned only once those have been passed.
   */
  List<Call> lostAndPassed(Buffer buffer) {
    if (buffer.consumed() < lostBy) {
      return List.of();
    }
    List<Call> passed = lost;
    lost = lost();
    lostBy = buffer.produced();
    return passed;
  }

  /** When the oldest call of the kind was first seen pending, or {@code now} if there is none. */
  long oldest(boolean blocking, long now) {
    long oldest = now;
    for (int i = size - 1; i >= 0; i--) {
      Call call = calls[i];
      if (since[i] == 0) {
        since[i] = now;
      }
      if (call != null && call.method.mayWait == blocking) {
        oldest = since[i];
      }
    }
    return oldest;
  }
}
