package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.fifo.Constraint.Kind;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Accounts, without branching, for a dequeue that may have taken its value before the start.
 *
 * <p>Let a dequeue be running at the start, and return 1 after enqueue(1). It took either that 1,
 * or an older one before the start. A whole pool of parked threads is inherited at once, and
 * following both cases for each is too dear. Instead whatever it could have taken becomes optional:
 * it may still be there, or not. That allows all that either case does, and the dequeue goes
 * unchecked anyway.
 */
final class InheritedDequeues {
  private final SharedCalls calls;
  private final List<Long> entries = new ArrayList<>(0);
  private final Set<Operation> enqueues = new HashSet<>(0);

  InheritedDequeues(SharedCalls calls) {
    this.calls = calls;
  }

  void onConstraint(FifoPossibility p, int index) {
    Constraint constraint = p.constraint(index);
    p.replace(index, constraint.as(Kind.OPTIONAL_REMOVAL, constraint.value()));
  }

  void onEntry(long index) {
    entries.add(index);
  }

  /** Ends one dequeue, after each possibility has named what it may have taken. */
  void finish(Operation dequeue) {
    entries.forEach(calls.log::makeOptional);
    entries.clear();
    for (int i = 0; i < calls.enqueues.size(); i++) {
      if (Objects.equals(calls.enqueues.get(i).argument(), dequeue.result())) {
        enqueues.add(calls.enqueues.get(i));
      }
    }
    calls.departed(dequeue.result(), calls.now);
  }

  boolean none() {
    return enqueues.isEmpty();
  }

  /**
   * Whether such a dequeue may have taken the value of an enqueue that has just responded. The
   * enqueue is then forgotten here.
   */
  boolean settle(Operation enqueue) {
    return !enqueues.isEmpty() && enqueues.remove(enqueue);
  }
}
