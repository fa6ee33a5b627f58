package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.run.Accesses;
import io.linwatch.agent.internal.replica.run.Replayer;
import io.linwatch.internal.history.Operation;
import org.jspecify.annotations.Nullable;

/** A call, with what its tracker has learnt of it. */
final class TrackedCall {
  private static final int SPARE_BITS = 20;
  private static final Object SEVERAL_LOCKS = new Object();

  final CallRecord record;
  final Object caller;

  /** The position of its response; {@link Operation#NEVER} until that has come. */
  long end = Operation.NEVER;

  /** The earliest invocation among this call and those that responded later. */
  long earliest;

  /** When a tick first found it running. */
  long runningSince;

  boolean counted;
  boolean undidItself;

  /** The most steps that any replay of it took, and under which lock; -1 before the first. */
  private int steps = -1;

  private @Nullable Object lock;

  TrackedCall(CallRecord record, Object caller) {
    this.record = record;
    this.caller = caller;
  }

  /** A time of the object's clock as a position, with room between for responses that come late. */
  static long position(long time) {
    return time << SPARE_BITS;
  }

  long begin() {
    return position(record.began);
  }

  boolean overlaps(TrackedCall other) {
    return begin() < other.end && other.begin() < end;
  }

  /** Forgets what was learnt on another replica, whose locks are other objects. */
  void forgetSteps() {
    steps = -1;
    lock = null;
  }

  void replayed(Replayer.Outcome outcome) {
    Accesses accesses = outcome.accesses();
    undidItself |= outcome.undidItself();
    if (accesses.steps() > 0) {
      lock = steps <= 0 || lock == accesses.lock() ? accesses.lock() : SEVERAL_LOCKS;
    }
    // A wait lets go of the lock.
    steps = Math.max(steps, record.details().waits != 0 ? 2 : accesses.steps());
  }

  /** Whether both calls do all that they do in one stretch under the same lock. */
  boolean isUnderLockOf(TrackedCall other) {
    return steps == 1 && lock != null && lock != SEVERAL_LOCKS && lock == other.lock;
  }

  /** Whether the two calls could have interleaved in a way that no order of them gives. */
  boolean mayRace(TrackedCall other) {
    boolean atomic = steps == 1 && other.steps == 1 && lock == other.lock && lock != SEVERAL_LOCKS;
    return overlaps(other)
        && (record.method.changes || other.record.method.changes)
        && steps != 0
        && other.steps != 0
        && !atomic;
  }
}
