package io.linwatch.internal.track.batch;

import java.util.HashMap;
import java.util.Map;

/**
 * The values taken while a slow peek was pending. If a take lies wholly inside a peek, the peek may
 * have seen its element just before it left, in every possibility. So that is kept here, once.
 */
final class RecentRemovals {
  private static final int MOST = 1 << 17;

  /** For each value, the invocation of the last call that took it. */
  private Map<Object, Long> takenAt = new HashMap<>();

  private long forgottenUpTo = Long.MIN_VALUE;

  /** Whether a peek has seen a call's element, given that the call responded before it did. */
  static boolean shows(BatchCall call, long peekStart) {
    return call.type.removes() && call.sure() && call.value != null && call.start > peekStart;
  }

  void add(BatchCall taker) {
    if (takenAt.size() < MOST || takenAt.containsKey(taker.element())) {
      takenAt.merge(taker.element(), taker.start, Math::max);
    } else {
      forgottenUpTo = Math.max(forgottenUpTo, taker.start);
    }
  }

  boolean saw(BatchCall peek) {
    return !takenAt.isEmpty() && takenAt.getOrDefault(peek.value, Long.MIN_VALUE) > peek.start;
  }

  /** Whether a value that the peek may have seen is no longer on record. */
  boolean forgot(BatchCall peek) {
    return forgottenUpTo > peek.start;
  }

  /** Lets go of everything; if a peek is still pending, that is remembered. */
  void clear(long position) {
    if (!takenAt.isEmpty()) {
      takenAt = new HashMap<>();
      forgottenUpTo = position;
    }
  }

  int size() {
    return takenAt.size();
  }
}
