package io.linwatch.internal.check.stack;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Effects;
import io.linwatch.internal.check.batch.Fit;
import io.linwatch.internal.check.batch.Lists;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.check.batch.Possibilities;
import io.linwatch.internal.check.stack.Node.Bottom;
import io.linwatch.internal.check.stack.Node.Element;
import io.linwatch.internal.check.stack.Node.Fork;
import io.linwatch.internal.check.stack.Possibility.Popped;
import io.linwatch.internal.history.Start;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The possibilities of a stack.
 *
 * <p>Invariant: each held element has a window in which it was pushed, and no window closes while
 * an element that has since been popped was held. So any order that the windows allow extends to a
 * linearization of the calls that have responded. Conversely, any linearization can be bent into
 * one of these by pushing as late and popping as early as the responses so far allow.
 *
 * <p>Each call is placed at its response, looking back, so no result is needed early. Given which
 * push each pop undoes, the placing involves no choice: of two pops that could go in either order,
 * the one that responds first may as well go first. With distinct values and known results there is
 * thus one possibility. Repeated values, peeks and unknown results make it branch, and every branch
 * is kept unless another provably allows as much.
 */
public final class StackPossibilities implements Possibilities {
  private record Saved(List<Possibility> possibilities, Unknowns unknowns, Run run) {}

  private final Pending pending;
  private final Merger merger;
  private final Reading reading;
  private final Descent descent;
  private final PlainPop plainPop;
  private List<Possibility> possibilities;
  private Unknowns unknowns;
  private Run run = Run.NONE;
  private Saved saved;

  public StackPossibilities(Start start, Pending pending, Budget budget) {
    this.pending = pending;
    merger = new Merger(pending, budget.possibilities());
    reading = new Reading(pending);
    descent = new Descent(pending, merger, new Dig(pending, reading, merger));
    plainPop = new PlainPop(pending);
    Bottom bottom = start.atMost() == 0 ? Bottom.EMPTY : Bottom.UNKNOWN;
    possibilities = Lists.plus(List.of(), new Possibility(Effects.NONE, Lists.none(), bottom));
    unknowns = new Unknowns(start.atMost(), Long.MIN_VALUE, 0);
    saved = new Saved(List.copyOf(possibilities), unknowns, run);
  }

  @Override
  public Fit respond(Call call) {
    if (call.type.inserts() && call.value() != null) {
      run = run.after(call);
    }
    Possibility plain = possibilities.size() == 1 && call.sure() ? plainly(call) : null;
    if (plain != null) {
      possibilities.set(0, plain);
      return Fit.CHECKED;
    }
    List<Possibility> next = new ArrayList<>(2);
    merger.begin();
    reading.begin(call, unknowns, run);
    for (int i = 0; i < possibilities.size(); i++) {
      Possibility possibility = possibilities.get(i);
      if (call.type.inserts()) {
        push(call, possibility, next);
      } else if (possibility.effects().has(call, call.value())) {
        next.add(possibility.without(call));
      } else {
        read(call, possibility.without(call), next);
      }
    }
    if (next.isEmpty()) {
      return Fit.NONE;
    }
    possibilities = merger.merge(next);
    if (reading.metUnknown()) {
      unknowns = unknowns.afterRead();
      return Fit.UNKNOWN_STATE;
    }
    return Fit.CHECKED;
  }

  private @Nullable Possibility plainly(Call call) {
    Possibility only = possibilities.get(0);
    if (call.type.inserts()) {
      return only.effects().has(call) ? only.without(call) : pushed(call, only);
    }
    return call.type.removes() && call.value() != null && pending.peekers.size() == 0
        ? plainPop.apply(call, only)
        : null;
  }

  private static Possibility pushed(Call push, Possibility from) {
    return from.with(new Element(push, push.start, push.end(), null, from.top()));
  }

  private static void push(Call push, Possibility from, List<Possibility> next) {
    if (from.effects().has(push)) {
      if (!push.failed()) {
        next.add(from.without(push));
      }
      return;
    }
    if (!push.sure()) {
      next.add(from);
    }
    if (!push.failed() && push.value() != null) {
      next.add(pushed(push, from));
    }
  }

  private void read(Call call, Possibility from, List<Possibility> next) {
    if (!call.sure() && pending.canPay(from.debts())) {
      next.add(from);
    }
    if (call.failed()) {
      return;
    }
    long payable = meetDebts(call, from, next);
    if (payable != Long.MAX_VALUE && (reading.peeks() || !pending.canPay(from.debts()))) {
      return;
    }
    reading.startFrom(from, payable);
    Descent.Ways ways = descent.ways(from.top(), call.start, call.end());
    for (int i = 0; i < ways.found().size(); i++) {
      next.add(ways.found().get(i));
    }
    if (!ways.best() && !reading.findsEmpty() && reading.worthTrying(call.end())) {
      meetPendingPushes(call, from, next);
    }
  }

  /**
   * Lets the call be the pop that took an owed element, or a peek just before it. Returns the
   * deadline of the debt: the earliest that it can meet, which leaves the easier ones to others.
   */
  private long meetDebts(Call call, Possibility from, List<Possibility> next) {
    reading.startFrom(from, Long.MAX_VALUE);
    Popped chosen = null;
    for (int i = 0; i < from.debts().size(); i++) {
      Popped debt = from.debts().get(i);
      if (debt.deadline() > call.start && reading.matches(debt.value())) {
        if (call.unseen()) {
          meet(debt, from, next);
        } else if (chosen == null || debt.deadline() < chosen.deadline()) {
          chosen = debt;
        }
      }
    }
    if (chosen == null) {
      return Long.MAX_VALUE;
    }
    meet(chosen, from, next);
    return chosen.deadline();
  }

  private void meet(Popped debt, Possibility from, List<Possibility> next) {
    List<Popped> left = reading.peeks() ? from.debts() : Lists.minus(from.debts(), debt);
    reading.add(debt.source(), left, from.top(), debt.deadline(), next);
  }

  /** Lets a pending push take effect just before the call, at its response. */
  private void meetPendingPushes(Call call, Possibility from, List<Possibility> next) {
    for (int i = 0; i < pending.adders.size(); i++) {
      Call push = pending.adders.get(i);
      if (available(push, from) && (reading.peeks() || !betterKept(push, from))) {
        Effects effects = from.effects().with(push, push.element());
        reading.startFrom(new Possibility(effects, from.debts(), from.top()), Long.MAX_VALUE);
        Node top = from.top();
        if (reading.peeks()) {
          long opens = Math.max(push.start, call.start);
          top = new Element(push, opens, call.end(), Cause.of(call, null, null), top);
        }
        reading.add(push, from.debts(), top, call.end(), next);
      }
    }
  }

  private boolean available(Call push, Possibility from) {
    return pending.mayAdd(push) && reading.matches(push.element()) && !from.effects().has(push);
  }

  /** Whether the pop can use another push of the value, whose window lies inside this one's. */
  private boolean betterKept(Call push, Possibility from) {
    for (int i = 0; i < pending.adders.size(); i++) {
      Call other = pending.adders.get(i);
      if (pending.sure(other)
          && other.end() < push.end()
          && push.element().equals(other.value())
          && available(other, from)
          && (other.start > push.start || reading.alikeSince(other.start))) {
        return true;
      }
    }
    return false;
  }

  @Override
  public void excuse(Call peek) {
    merger.begin();
    List<Possibility> next = new ArrayList<>(possibilities.size());
    possibilities.forEach(possibility -> next.add(possibility.without(peek)));
    possibilities = merger.merge(next);
  }

  @Override
  public void commit() {
    plainPop.clear();
    saved = new Saved(List.copyOf(possibilities), unknowns, run);
  }

  @Override
  public void rollBack() {
    possibilities = new ArrayList<>(saved.possibilities);
    unknowns = saved.unknowns;
    run = saved.run;
  }

  @Override
  public boolean wantsBound() {
    return unknowns.limit() == Long.MAX_VALUE && !known();
  }

  @Override
  public void bound(long elements, long position) {
    unknowns = unknowns.bounded(elements, position);
  }

  @Override
  public boolean known() {
    return possibilities.stream().noneMatch(possibility -> possibility.top().open);
  }

  @Override
  public List<Call> explain(Call culprit, int limit) {
    List<Call> calls = new ArrayList<>();
    possibilities.get(0).debts().forEach(debt -> calls.add(debt.source()));
    Node node = possibilities.get(0).top();
    while (!(node instanceof Bottom) && calls.size() < 2 * limit) {
      if (node instanceof Element element) {
        if (calls.size() < limit || element.value.equals(culprit.value())) {
          calls.add(element.source);
          Cause.collect(element.cause, calls);
        }
        node = element.below;
      } else {
        node = ((Fork) node).alternatives.get(0);
      }
    }
    return calls;
  }

  @Override
  public int count() {
    return possibilities.size();
  }

  @Override
  public long size() {
    return possibilities.size() + (long) possibilities.get(0).top().size;
  }
}
