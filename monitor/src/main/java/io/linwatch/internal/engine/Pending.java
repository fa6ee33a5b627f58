package io.linwatch.internal.engine;

import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.RecordedCall;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A stream's calls that have begun and not ended, oldest first. */
final class Pending {
  private final PendingCalls<RecordedCall> calls = new PendingCalls<>();

  /** When a tick first found each call still pending, by the position of its invocation. */
  private Map<Long, Long> pendingSince = Map.of();

  /** Calls that were over, with no response recorded, when the buffer stood at {@link #lostBy}. */
  private List<RecordedCall> lost = List.of();

  private long lostBy;

  void add(RecordedCall call) {
    calls.add(call.invokedAt(), call);
  }

  boolean remove(RecordedCall call) {
    return calls.removeIfHere(call.invokedAt()) != null;
  }

  boolean isEmpty() {
    return calls.size() == 0;
  }

  /** A snapshot. */
  List<RecordedCall> list() {
    return isEmpty() ? List.of() : calls.toList();
  }

  /** Those that are over, and whose responses were not recorded. */
  List<RecordedCall> lost() {
    return isEmpty() ? List.of() : list().stream().filter(RecordedCall::lost).toList();
  }

  /**
   * Some of the lost calls. One is lost in real time, while events from before that may still be in
   * the buffer, so it is returned only once those have been passed.
   */
  List<RecordedCall> lostAndPassed(Buffer buffer) {
    if (buffer.consumed() < lostBy) {
      return List.of();
    }
    List<RecordedCall> passed = lost;
    lost = lost();
    lostBy = buffer.produced();
    return passed;
  }

  /** When the oldest call of the kind was first seen pending, or {@code now} if there is none. */
  long oldest(boolean blocking, long now) {
    Map<Long, Long> since = calls.size() == 0 ? Map.of() : new HashMap<>();
    long oldest = now;
    for (int i = calls.size() - 1; i >= 0; i--) {
      RecordedCall call = calls.get(i);
      long first = pendingSince.getOrDefault(call.invokedAt(), now);
      since.put(call.invokedAt(), first);
      oldest = call.method.mayWait == blocking ? first : oldest;
    }
    pendingSince = since;
    return oldest;
  }
}
