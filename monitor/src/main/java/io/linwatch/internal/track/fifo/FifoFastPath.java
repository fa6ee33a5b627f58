package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.fifo.Constraint.Kind;
import io.linwatch.internal.track.fifo.EnqueueLog.Entry;

/**
 * The commonest steps of a plain FIFO queue with one possibility. Each is a case in which the
 * general rules leave exactly one successor, and it does what they would, in place.
 */
final class FifoFastPath {
  /** How far past the head to look for an entry that has no sure predecessor. */
  private static final int NEAR = 8;

  private final SharedCalls calls;
  private final EnqueueLog log;
  private final InheritedDequeues inheritedDequeues;

  FifoFastPath(SharedCalls calls, InheritedDequeues inheritedDequeues) {
    this.calls = calls;
    this.log = calls.log;
    this.inheritedDequeues = inheritedDequeues;
  }

  /** Takes the step and returns true, or changes nothing. */
  boolean takes(FifoPossibility p, Operation call, OperationType type) {
    if (p.unknown > 0 || call.status() != Status.OK || calls.inherited(call)) {
      return false;
    }
    return type.inserts() ? adds(p, call, type) : type.removes() && removes(p, call);
  }

  /**
   * An enqueue that meets no required insert, surely has room, and cannot end a moment of emptiness
   * that a pending call may need.
   */
  private boolean adds(FifoPossibility p, Operation call, OperationType type) {
    long live = p.liveEntries(log);
    if (type.refused(call)
        || !inheritedDequeues.none()
        || live + p.constraintCount() >= calls.discipline.capacity()
        || (calls.observers.size() > 0
            && (live <= calls.dequeues.size() || log.hasOptionalFrom(p.head)))) {
      return false;
    }
    for (int i = 0; i < p.constraintCount(); i++) {
      if (p.constraint(i).kind() == Kind.REQUIRED_INSERT
          && call.invokedAt() < p.constraint(i).time()) {
        return false;
      }
    }
    log.append(call, false);
    calls.added(call);
    return true;
  }

  /**
   * A dequeue of an element with nothing surely before it, with no pending peek. It began too late
   * to meet any constraint, so a stalled thread does not slow the others down.
   */
  private boolean removes(FifoPossibility p, Operation call) {
    int constraints = p.constraintCount();
    if ((constraints > 0 && call.invokedAt() < p.constraint(constraints - 1).time())
        || p.head == log.end()
        || calls.peeks.size() > 0
        || calls.excused(call)) {
      return false;
    }
    Object value = call.result();

    long end = Math.min(log.end(), p.head + NEAR);
    for (long i = p.head; i < end; i++) {
      Entry entry = log.at(i);
      if (entry.holds(value) && p.isLive(i)) {
        if (entry.optional || entry.invokedAt > log.at(p.head).respondedAt) {
          return false;
        }
        p.consume(i);
        calls.departed(value, call.invokedAt());
        return true;
      }
    }
    return false;
  }
}
