package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.PendingEffects;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Evolves a bounded queue's possibilities for one response: lets pending calls take effect, in
 * every order, until the responding call has. Whatever would follow it can wait for a later
 * response. A pending call that changes nothing just notes each result that it could have had.
 */
final class BoundedEvolution {
  /** What a call may have seen, besides a value. */
  private enum Observation {
    EMPTY,
    FULL
  }

  private record Key(PendingEffects effects, Set<Copy> own, Set<Copy> claimed) {}

  /** A peek that is pending for long would otherwise note ever more values. */
  private static final int MOST_EFFECTS = 256;

  private final PendingByType pending;
  private final RankOrder order;
  private final SharedCopies backlog;
  private final int capacity;
  private final BatchCall call;
  private final List<PriorityPossibility> found = new ArrayList<>();
  private final Set<Key> seen = new HashSet<>();
  private final ArrayDeque<PriorityPossibility> open = new ArrayDeque<>();

  BoundedEvolution(
      PendingByType pending, RankOrder order, SharedCopies backlog, int capacity, BatchCall call) {
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
    this.capacity = capacity;
    this.call = call;
  }

  /** With {@code excused}, the call may have done nothing, whatever it returned. */
  List<PriorityPossibility> evolve(
      List<PriorityPossibility> possibilities, boolean excused, int budget) {
    for (PriorityPossibility possibility : possibilities) {
      if (!doneAlready(possibility, excused) && (!call.failed() || call.refused())) {
        open.add(possibility.without(call));
      }
    }
    while (!open.isEmpty()) {
      PriorityPossibility possibility = observe(open.remove());
      BoundedContents contents = new BoundedContents(order, backlog, possibility);
      if (!(finish(contents) && nothingGainedByWaiting(contents))) {
        step(contents);
      }
      if (seen.size() > 4L * budget || possibility.effects().size() > MOST_EFFECTS) {
        throw new OverBudget();
      }
    }
    return found;
  }

  /** Keeps the possibility if the call need do no more in it. Tells whether that is all. */
  private boolean doneAlready(PriorityPossibility from, boolean excused) {
    Object value = call.value();
    if (call.type.inserts() && from.effects().has(call, value)) {
      if (!call.failed()) {
        keep(from);
      }
      return true;
    }
    Object observation =
        call.refused() ? Observation.FULL : value == null ? Observation.EMPTY : value;
    boolean observed = !call.unseen() && from.effects().has(call, observation);
    if (observed || excused) {
      keep(from);
    }
    boolean met = false;
    for (Copy removal : call.type.removes() ? from.required() : List.<Copy>of()) {
      if (removal.deadline() > call.start && (call.unseen() || removal.value().equals(value))) {
        met |= keep(from.losing(removal));
      }
    }
    return observed || (met && !call.unseen()) || (excused && call.refused());
  }

  private boolean keep(PriorityPossibility possibility) {
    return pending.canMeet(possibility.required()) && found.add(possibility.without(call));
  }

  /** Lets the responding call take effect, and tells whether it could. */
  private boolean finish(BoundedContents contents) {
    PriorityPossibility from = contents.possibility();
    if (call.type.inserts()) {
      return call.refused()
          ? contents.size() >= capacity && keep(from)
          : call.value() != null && contents.size() < capacity && keep(from.holding(copy(call)));
    }
    if (call.unseen()) {
      contents.heads().forEach(head -> keep(from.losing(head)));
      return false;
    }
    if (call.value() == null) {
      return contents.size() == 0 && keep(from);
    }
    Copy head = contents.head(call.element());

    return head != null && keep(call.type.reads() ? from : from.losing(head));
  }

  /** Whether every pending call that could go before the responding one could as well go after. */
  private boolean nothingGainedByWaiting(BoundedContents contents) {
    if (call.type.inserts() && !call.refused()) {
      return contents.size() + pending.adders.size() < capacity
          && (pending.takers.size() + pending.peekers.size() == 0
              || contents.holdsBelow(copy(call), 1, pending.takers.size() + 1));
    }
    return !call.type.removes()
        || call.value() == null
        || (pending.peekers.size() == 0 && !mayRefuse(contents));
  }

  private boolean mayRefuse(BoundedContents contents) {
    boolean may = call.refused();
    for (int i = 0; i < pending.adders.size(); i++) {
      may |= pending.mayRefuse(pending.adders.get(i));
    }
    return may && contents.size() + pending.adders.size() >= capacity;
  }

  /** An adder goes early only if some call may return its value, or may need the queue full. */
  private void step(BoundedContents contents) {
    PriorityPossibility from = contents.possibility();
    boolean filling = mayRefuse(contents);
    for (int i = 0; i < pending.adders.size() && contents.size() < capacity; i++) {
      BatchCall adder = pending.adders.get(i);
      if (pending.mayAdd(adder)
          && !from.effects().has(adder, adder.value())
          && (filling || wanted(adder.element()))) {
        visit(from.with(from.effects().with(adder, adder.element())).holding(copy(adder)));
      }
    }
    for (int i = 0; i < pending.takers.size(); i++) {
      boolean mayReturnAnything = pending.mayReturnAnything(pending.takers.get(i));
      for (Copy head : results(pending.takers.get(i), contents)) {
        PriorityPossibility next = from.losing(head).holding(head.removedBefore(call.end()));
        if (pending.canMeet(next.required())) {
          visit(next);
        }
      }
      if (mayReturnAnything) {
        break;
      }
    }
  }

  private boolean wanted(Object value) {
    return (!call.type.inserts() && (call.unseen() || value.equals(call.value())))
        || pending.mayRead(value, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private List<Copy> results(BatchCall reader, BoundedContents contents) {
    if (pending.mayReturnAnything(reader)) {
      return contents.heads();
    }
    Copy head = reader.value() == null ? null : contents.head(reader.element());
    return head == null ? List.of() : List.of(head);
  }

  private void visit(PriorityPossibility next) {
    if (seen.add(new Key(next.effects(), Set.copyOf(next.own()), Set.copyOf(next.claimed())))) {
      open.add(next);
    }
  }

  private PriorityPossibility observe(PriorityPossibility possibility) {
    BoundedContents contents = new BoundedContents(order, backlog, possibility);
    PendingEffects effects = possibility.effects();
    for (int i = 0; i < pending.peekers.size(); i++) {
      for (Copy head : results(pending.peekers.get(i), contents)) {
        effects = effects.with(pending.peekers.get(i), head.value());
      }
    }
    if (contents.size() == 0) {
      effects = seeEmpty(pending.peekers, seeEmpty(pending.takers, effects));
    }
    for (int i = 0; i < pending.adders.size() && contents.size() >= capacity; i++) {
      if (pending.mayRefuse(pending.adders.get(i))) {
        effects = effects.with(pending.adders.get(i), Observation.FULL);
      }
    }
    return possibility.with(effects);
  }

  private PendingEffects seeEmpty(PendingCalls<BatchCall> readers, PendingEffects effects) {
    for (int i = 0; i < readers.size(); i++) {
      if (pending.mayFindEmpty(readers.get(i))) {
        effects = effects.with(readers.get(i), Observation.EMPTY);
      }
    }
    return effects;
  }

  private Copy copy(BatchCall adder) {
    return Copy.timeless(adder, order);
  }
}
