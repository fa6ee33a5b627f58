package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.fifo.Constraint.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Every possibility for one queue, evolved and filtered at each response.
 *
 * <p>Invariant: each possibility stands for real linearizations of the events so far, and any
 * linearization can be reached from one of them by letting pending calls take effect, after an
 * exchange of equal values. So the set is empty just when there is no linearization.
 *
 * <p>Calls take effect as late as they can. That loses only moments at which the queue could have
 * been empty. Let a dequeue begin on an empty queue, then enqueue(1) respond, and then the dequeue
 * return empty: it must go before the enqueue. So such a moment is noted before it passes, if a
 * pending call may need it.
 *
 * <p>A capacity is judged by counting alone, which is sound but not exact. With room for two, let
 * enqueue(a) overlap enqueue(b), enqueue(c) and a dequeue that returns a: the order puts a first,
 * and the count puts it last.
 */
final class FifoPossibilities {
  /** The constraints that one possibility may have, beyond the budget and one for each call. */
  private static final int EXTRA_CONSTRAINTS = 64;

  /** With so many dequeues pending, an unknown start is no longer followed in every detail. */
  private static final int MANY_DEQUEUES = 8;

  /** What became of a response. After any but the first, this object is of no further use. */
  enum Outcome {
    FITS,
    VIOLATES,
    OVER_BUDGET
  }

  final SharedCalls calls;
  private final EnqueueLog log;
  private final ConstraintCheck check;
  private final Successors successors;
  private final QueueFront front;
  private final DequeueRules rules;
  private final Dominance dominance;
  private final InheritedDequeues inheritedDequeues;
  private final FifoFastPath fastPath;
  private final boolean plain;
  private final int budget;
  private final int manyDequeues;
  private List<FifoPossibility> possibilities = new ArrayList<>(2);
  private int sizeWhenPruned;
  private int responses;

  /** The latest time at which the queue may have been full, if one pending offer is left out. */
  private long fullAt = Long.MIN_VALUE;

  /** Whether the capacity has mattered at a time when the count was not certain. */
  boolean approximated;

  /**
   * Whether {@link Widening} has joined possibilities, and so may have invented optional removals.
   */
  boolean widened;

  private boolean learning;

  /**
   * Starts with at most {@code unknown} elements of any value. Calls that began by {@code
   * inheritedThrough} may have taken effect before that.
   */
  FifoPossibilities(Discipline discipline, long unknown, long inheritedThrough, int budget) {
    this.calls = new SharedCalls(discipline, inheritedThrough, unknown > 0);
    this.log = calls.log;
    this.check = new ConstraintCheck(calls);
    this.successors = new Successors(calls, check, budget);
    this.front = new QueueFront(calls, successors);
    this.rules = new DequeueRules(calls, check, successors, front);
    this.inheritedDequeues = new InheritedDequeues(calls);
    this.fastPath = new FifoFastPath(calls, inheritedDequeues);
    this.plain = discipline.reach() == 1 && !discipline.stutters();
    this.dominance = new Dominance(calls);
    this.budget = budget;
    this.manyDequeues = Math.min(MANY_DEQUEUES, budget / 512);
    this.learning = unknown > 0;
    FifoPossibility first = new FifoPossibility();
    first.unknown = Math.min(unknown, discipline.capacity());
    possibilities.add(first);
  }

  void invoke(Operation call) {
    calls.begin(call, calls.discipline.typeOf(call));
  }

  Outcome respond(Operation call, OperationType type) {
    if (calls.discipline.bounded() && calls.enqueues.size() > 0) {
      noteFullness(call.respondedAt());
    }
    calls.end(call, type);
    if (plain && possibilities.size() == 1 && fastPath.takes(possibilities.get(0), call, type)) {
      return (++responses & 15) != 0 ? Outcome.FITS : tidy();
    }
    if (calls.observers.size() > 0 && (!type.removes() || calls.discipline.stutters())) {
      tryEmptiness();
    }
    if (type.inserts()) {
      added(call, type);
    } else {
      removed(call, type);
    }
    possibilities = successors.exchange(possibilities);
    return possibilities.size() == 1 && !successors.overflowed() && (++responses & 15) != 0
        ? Outcome.FITS
        : tidy();
  }

  private void added(Operation call, OperationType type) {
    boolean perhapsTaken = inheritedDequeues.settle(call);
    boolean refused = type.refused(call);
    if (refused || call.status() == Status.FAILED || call.argument() == null) {
      boolean judged = refused && calls.discipline.bounded() && !calls.inherited(call);
      keep(p -> !judged || fullAt > call.invokedAt());
      return;
    }
    boolean optional = perhapsTaken || call.status() != Status.OK || calls.inherited(call);
    log.append(call, optional);
    if (!optional) {
      calls.added(call);
    }
    for (int i = 0; i < possibilities.size(); i++) {
      FifoPossibility p = possibilities.get(i);
      int insert = earliestRequiredInsert(p, call);
      if (insert >= 0) {
        // Any other enqueue that could meet the constraint is still pending, and can take this
        // place.
        if (optional) {
          successors.add(p.copy());
        }
        p.remove(insert);
        p.consume(log.end() - 1);
      }
      successors.add(p);
    }
  }

  private static int earliestRequiredInsert(FifoPossibility p, Operation enqueue) {
    for (int i = 0; i < p.constraintCount(); i++) {
      Constraint constraint = p.constraint(i);
      if (constraint.kind() == Kind.REQUIRED_INSERT
          && enqueue.invokedAt() < constraint.time()
          && constraint.has(enqueue.argument())) {
        return i;
      }
    }
    return -1;
  }

  private void removed(Operation call, OperationType type) {
    boolean certain = call.status() == Status.OK && !calls.inherited(call) && !calls.excused(call);
    boolean peeking = type.reads();
    if (type.foundEmpty(call)) {
      keep(p -> !certain || wasEmpty(p, call));
    } else if (call.status() == Status.FAILED
        || (peeking && (!certain || calls.discipline.reach() > 1 || calls.departedDuring(call)))) {
      keep(p -> true);
    } else {
      rules.explain(call, peeking, certain);
      boolean manyPending = !certain && call.status() == Status.OK && manyPending();
      for (int i = 0; i < possibilities.size() && !successors.overflowed(); i++) {
        if (certain) {
          rules.returned(possibilities.get(i), call.result());
        } else if (manyPending) {
          rules.makeOptional(possibilities.get(i), inheritedDequeues);
        } else {
          perhapsRemoved(possibilities.get(i), call);
        }
      }
      if (certain && !peeking) {
        calls.departed(call.result(), call.invokedAt());
      } else if (manyPending) {
        inheritedDequeues.finish(call);
        keep(p -> true);
      }
    }
  }

  private void perhapsRemoved(FifoPossibility p, Operation dequeue) {
    if (dequeue.status() == Status.OK) {
      rules.returned(p.copy(), dequeue.result());
    } else {
      for (Object value : rules.reachableValues(p)) {
        rules.returned(p.copy(), value);
      }
    }
    successors.add(p);
  }

  private boolean wasEmpty(FifoPossibility p, Operation call) {
    if (p.emptyAt > call.invokedAt()) {
      return true;
    }
    if (check.surelyHoldsMoreThan(p, 0)) {
      return false;
    }
    front.drain(p);
    return true;
  }

  private void keep(Predicate<FifoPossibility> fits) {
    for (int i = 0; i < possibilities.size(); i++) {
      FifoPossibility p = possibilities.get(i);
      if (fits.test(p)) {
        successors.add(p);
      }
    }
  }

  /** Adds the possibilities in which the queue is empty just before the latest response. */
  private void tryEmptiness() {
    for (int i = possibilities.size() - 1; i >= 0; i--) {
      FifoPossibility p = possibilities.get(i);
      if (p.head == log.end() && !p.hasHeld() && !p.unknownIsOpen()) {
        p.emptyAt = calls.now;
      } else if (!check.surelyHoldsMoreThan(p, 0)
          && calls.observers.anyBetween(p.emptyAt, calls.now)) {
        FifoPossibility drained = p.copy();
        front.drain(drained);
        possibilities.add(drained);
      }
    }
  }

  private void noteFullness(long time) {
    if (mostHeld() + calls.enqueues.size() > calls.discipline.capacity()) {
      fullAt = time;
      approximated |=
          calls.pendingCount() > 1
              || calls.discipline.stutters()
              || possibilities.size() > 1
              || log.hasOptionalFrom(log.start());
    }
  }

  private Outcome tidy() {
    if (successors.overflowed()) {
      return Outcome.OVER_BUDGET;
    }
    int size = possibilities.size();
    if (size == 0) {
      return Outcome.VIOLATES;
    }
    // A large set is mostly different lengths of the start, which seldom merge, so it is pruned
    // only now and then.
    if (size > 1
        && (size <= 64
            || size > Math.min(budget, sizeWhenPruned * 5 / 4)
            || ++responses % 16 == 0)) {
      possibilities.sort(FifoPossibility::compareEntries);
      if (learning
          && manyPending()
          && (size > 4 * manyDequeues || mostConstraints() > 4 * manyDequeues)) {
        widened |= Widening.widen(possibilities);
      }
      dominance.prune(possibilities);
      sizeWhenPruned = possibilities.size();
    }
    release();
    return possibilities.size() > budget
            || mostConstraints() > (long) budget + calls.pendingCount() + EXTRA_CONSTRAINTS
        ? Outcome.OVER_BUDGET
        : Outcome.FITS;
  }

  private boolean manyPending() {
    return calls.dequeues.size() >= manyDequeues;
  }

  private int mostConstraints() {
    int most = 0;
    for (int i = 0; i < possibilities.size(); i++) {
      most = Math.max(most, possibilities.get(i).constraintCount());
    }
    return most;
  }

  /** Notes that the unknown start no longer matters. */
  void learned() {
    learning = false;
    calls.unknownIsGone();
  }

  /** Lets go of the entries that have left in every possibility. */
  void release() {
    long head = log.end();
    for (int i = 0; i < possibilities.size(); i++) {
      head = Math.min(head, possibilities.get(i).head);
    }
    log.releaseBefore(head);
  }

  /** The most elements that any possibility holds, leaving out pending enqueues. */
  long mostHeld() {
    long most = 0;
    for (int i = 0; i < possibilities.size(); i++) {
      FifoPossibility p = possibilities.get(i);
      long unknown = p.unknownIsOpen() ? p.unknown : 0;
      most = Math.max(most, p.liveEntries(log) + p.constraintCount() - p.firstHeld() + unknown);
    }
    return most;
  }

  /** The live list, from which a caller may remove all but one. */
  List<FifoPossibility> possibilities() {
    return possibilities;
  }
}
