package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Effects;
import io.linwatch.internal.check.batch.OverBudget;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.history.PendingCalls;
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
final class Evolution {
  /** What a call may have seen, besides a value. */
  private enum Sight {
    EMPTY,
    FULL
  }

  private record Key(Effects effects, Set<Copy> own, Set<Copy> claimed) {}

  /** A peek that is pending for long would otherwise note ever more values. */
  private static final int MOST_EFFECTS = 256;

  private final Pending pending;
  private final Order order;
  private final Backlog backlog;
  private final int capacity;
  private final Call call;
  private final List<Possibility> found = new ArrayList<>();
  private final Set<Key> seen = new HashSet<>();
  private final ArrayDeque<Possibility> open = new ArrayDeque<>();

  Evolution(Pending pending, Order order, Backlog backlog, int capacity, Call call) {
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
    this.capacity = capacity;
    this.call = call;
  }

  /** With {@code excused}, the call may have done nothing, whatever it returned. */
  List<Possibility> evolve(List<Possibility> possibilities, boolean excused, int budget) {
    for (Possibility possibility : possibilities) {
      if (!doneAlready(possibility, excused) && (!call.failed() || call.refused())) {
        open.add(possibility.without(call));
      }
    }
    while (!open.isEmpty()) {
      Possibility possibility = observe(open.remove());
      Contents contents = new Contents(order, backlog, possibility);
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
  private boolean doneAlready(Possibility from, boolean excused) {
    Object value = call.value();
    if (call.type.inserts() && from.effects().has(call, value)) {
      if (!call.failed()) {
        keep(from);
      }
      return true;
    }
    Object sight = call.refused() ? Sight.FULL : value == null ? Sight.EMPTY : value;
    boolean observed = !call.unseen() && from.effects().has(call, sight);
    if (observed || excused) {
      keep(from);
    }
    boolean paid = false;
    for (Copy debt : call.type.removes() ? from.debts() : List.<Copy>of()) {
      if (debt.deadline() > call.start && (call.unseen() || debt.value().equals(value))) {
        paid |= keep(from.losing(debt));
      }
    }
    return observed || (paid && !call.unseen()) || (excused && call.refused());
  }

  private boolean keep(Possibility possibility) {
    return pending.canPay(possibility.debts()) && found.add(possibility.without(call));
  }

  /** Lets the responding call take effect, and tells whether it could. */
  private boolean finish(Contents contents) {
    Possibility from = contents.possibility();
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
    if (head != null) {
      call.source = head.source();
    }
    return head != null && keep(call.type.reads() ? from : from.losing(head));
  }

  /** Whether every pending call that could go before the responding one could as well go after. */
  private boolean nothingGainedByWaiting(Contents contents) {
    if (call.type.inserts() && !call.refused()) {
      return contents.size() + pending.adders.size() < capacity
          && (pending.takers.size() + pending.peekers.size() == 0
              || contents.holdsBelow(copy(call), 1, pending.takers.size() + 1));
    }
    return !call.type.removes()
        || call.value() == null
        || (pending.peekers.size() == 0 && !mayRefuse(contents));
  }

  private boolean mayRefuse(Contents contents) {
    boolean may = call.refused();
    for (int i = 0; i < pending.adders.size(); i++) {
      may |= pending.mayRefuse(pending.adders.get(i));
    }
    return may && contents.size() + pending.adders.size() >= capacity;
  }

  /** An adder goes early only if some call may return its value, or may need the queue full. */
  private void step(Contents contents) {
    Possibility from = contents.possibility();
    boolean filling = mayRefuse(contents);
    for (int i = 0; i < pending.adders.size() && contents.size() < capacity; i++) {
      Call adder = pending.adders.get(i);
      if (pending.mayAdd(adder)
          && !from.effects().has(adder, adder.value())
          && (filling || wanted(adder.element()))) {
        visit(from.with(from.effects().with(adder, adder.element())).holding(copy(adder)));
      }
    }
    for (int i = 0; i < pending.takers.size(); i++) {
      boolean wild = pending.wild(pending.takers.get(i));
      for (Copy head : results(pending.takers.get(i), contents)) {
        Possibility next = from.losing(head).holding(head.owedBy(call.end()));
        if (pending.canPay(next.debts())) {
          visit(next);
        }
      }
      if (wild) {
        break;
      }
    }
  }

  private boolean wanted(Object value) {
    return (!call.type.inserts() && (call.unseen() || value.equals(call.value())))
        || pending.mayRead(value, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  private List<Copy> results(Call reader, Contents contents) {
    if (pending.wild(reader)) {
      return contents.heads();
    }
    Copy head = reader.value() == null ? null : contents.head(reader.element());
    return head == null ? List.of() : List.of(head);
  }

  private void visit(Possibility next) {
    if (seen.add(new Key(next.effects(), Set.copyOf(next.own()), Set.copyOf(next.claimed())))) {
      open.add(next);
    }
  }

  private Possibility observe(Possibility possibility) {
    Contents contents = new Contents(order, backlog, possibility);
    Effects effects = possibility.effects();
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
        effects = effects.with(pending.adders.get(i), Sight.FULL);
      }
    }
    return possibility.with(effects);
  }

  private Effects seeEmpty(PendingCalls<Call> readers, Effects effects) {
    for (int i = 0; i < readers.size(); i++) {
      if (pending.mayFindEmpty(readers.get(i))) {
        effects = effects.with(readers.get(i), Sight.EMPTY);
      }
    }
    return effects;
  }

  private Copy copy(Call adder) {
    return Copy.timeless(adder, order);
  }
}
