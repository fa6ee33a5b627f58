package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.track.fifo.Constraint.Kind;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether the pending calls can still meet a possibility's constraints.
 *
 * <p>The calls that can meet a constraint are those that began before its time. These sets are
 * nested, so by Hall's theorem all required removals can be met just if the n-th earliest has n
 * dequeues that began before it. Required inserts are the same, value by value. No result that is
 * known early counts against a constraint, so a possibility lasts exactly as long as the responses
 * so far allow.
 */
final class ConstraintCheck {
  /**
   * The most constraints that a stuttering queue keeps for a stalled dequeue, before it leaves that
   * call unchecked.
   */
  private static final int MOST_REPEATS = 64;

  private final SharedCalls calls;

  ConstraintCheck(SharedCalls calls) {
    this.calls = calls;
  }

  /** Drops the constraints that no call can use any more, and says whether the rest can be met. */
  boolean canBeMet(FifoPossibility p) {
    int required = 0;
    for (int i = 0; i < p.constraintCount(); i++) {
      Constraint constraint = p.constraint(i);
      if (constraint.time() == Constraint.HELD) {
        break;
      } else if (constraint.kind() == Kind.REQUIRED_REMOVAL) {
        if (!calls.dequeues.beganBefore(++required, constraint.time())) {
          return false;
        }
      } else if (constraint.kind() == Kind.REQUIRED_INSERT) {
        if (!insertCanBeMet(p, i)) {
          return false;
        }
      } else if (constraint.kind() == Kind.OPTIONAL_REMOVAL
          ? !optionalIsWanted(p, constraint)
          : !peekableIsWanted(constraint)) {
        p.remove(i--);
      }
    }
    if (p.unknown > 0 && !p.unknownIsOpen()) {
      p.unknown = Math.min(p.unknown, calls.dequeues.countBefore(p.unknownUntil));
    }
    return true;
  }

  /** Whether the queue holds more than so many elements even if every pending dequeue took one. */
  boolean surelyHoldsMoreThan(FifoPossibility p, long elements) {
    EnqueueLog log = calls.log;
    long room = elements + calls.dequeues.size();
    long live = p.liveEntries(log);
    if (live + p.constraintCount() <= room) {
      return false;
    }
    for (int i = 0; i < p.constraintCount(); i++) {
      room -= p.constraint(i).kind() == Kind.REQUIRED_REMOVAL ? 1 : 0;
    }
    if (!log.hasOptionalFrom(p.head)) {
      return live > room;
    }
    for (long i = p.head; i < log.end() && room >= 0; i++) {
      room -= p.isLive(i) && !log.at(i).optional ? 1 : 0;
    }
    return room < 0;
  }

  private boolean insertCanBeMet(FifoPossibility p, int index) {
    Constraint insert = p.constraint(index);
    int uncovered = 0;
    for (int i = 0; i <= index; i++) {
      uncovered +=
          p.constraint(i).kind() == Kind.REQUIRED_INSERT && p.constraint(i).has(insert.value())
              ? 1
              : 0;
    }
    for (int i = 0; uncovered > 0 && calls.enqueues.beganBefore(i + 1, insert.time()); i++) {
      uncovered -= insert.has(calls.enqueues.get(i).argument()) ? 1 : 0;
    }
    return uncovered == 0;
  }

  /**
   * A stalled dequeue may repeat any element that a stuttering queue gave out meanwhile. Those are
   * kept only if its result may be theirs, and past a limit it is excused instead.
   */
  private boolean optionalIsWanted(FifoPossibility p, Constraint optional) {
    if (!calls.discipline.stutters() || calls.peeks.beganBefore(1, optional.time())) {
      return calls.dequeues.beganBefore(1, optional.time());
    }
    for (int i = 0; calls.dequeues.beganBefore(i + 1, optional.time()); i++) {
      Operation dequeue = calls.dequeues.get(i);
      if (!calls.excused(dequeue) && mayReturn(dequeue, optional.value())) {
        if (p.constraintCount() <= MOST_REPEATS + 4L * calls.discipline.returns()) {
          return true;
        }
        calls.excusedThrough = dequeue.invokedAt();
      }
    }
    return false;
  }

  private static boolean mayReturn(Operation dequeue, @Nullable Object value) {
    return dequeue.status() != Status.OK
        || Constraint.ANY.equals(value)
        || Objects.equals(dequeue.result(), value);
  }

  /** A peek that began before the dequeue did is served by {@link SharedCalls#departedDuring}. */
  boolean peekableIsWanted(Constraint peekable) {
    return calls.peeks.anyBetween(peekable.since(), peekable.time());
  }
}
