package io.linwatch.internal.track.stack;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.BatchPossibilities;
import io.linwatch.internal.track.batch.Fit;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.PendingEffects;
import io.linwatch.internal.track.batch.ShortLists;
import io.linwatch.internal.track.stack.StackNode.Bottom;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackPossibility.Popped;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The possibilities of a stack.
 *
 * <p>Invariant: each held element has a window in which it was pushed, and no window closes while
 * an element that has since been popped was held. So any order that the windows allow extends to a
 * linearization of the calls that have responded. Conversely, any linearization can be turned into
 * one of these by pushing as late and popping as early as the responses so far allow.
 *
 * <p>Each call is placed at its response, looking back, so no result is needed early. Given which
 * push each pop undoes, the placing involves no choice: of two pops that could go in either order,
 * the one that responds first may as well go first. With distinct values and known results there is
 * thus one possibility. Repeated values, peeks and unknown results make it branch, and every branch
 * is kept unless another provably allows as much.
 */
public final class StackPossibilities implements BatchPossibilities {
  private record Saved(
      List<StackPossibility> possibilities, UnknownLimit unknowns, EqualPushes equalPushes) {}

  private final PendingByType pending;
  private final StackMerger merger;
  private final StackRead reading;
  private final PopSearch search;
  private final PopFastPath fastPath;
  private List<StackPossibility> possibilities;
  private UnknownLimit unknowns;
  private EqualPushes equalPushes = EqualPushes.NONE;
  private Saved saved;

  public StackPossibilities(Start start, PendingByType pending, Budget budget) {
    this.pending = pending;
    merger = new StackMerger(pending, budget.possibilities());
    reading = new StackRead(pending);
    search = new PopSearch(pending, merger, new PopPlacement(pending, reading, merger));
    fastPath = new PopFastPath(pending);
    Bottom bottom = start.atMost() == 0 ? Bottom.EMPTY : Bottom.UNKNOWN;
    possibilities =
        ShortLists.plus(
            List.of(), new StackPossibility(PendingEffects.NONE, ShortLists.none(), bottom));
    unknowns = new UnknownLimit(start.atMost(), Long.MIN_VALUE, 0);
    saved = new Saved(List.copyOf(possibilities), unknowns, equalPushes);
  }

  @Override
  public Fit respond(BatchCall call) {
    if (call.type.inserts() && call.value() != null) {
      equalPushes = equalPushes.after(call);
    }
    StackPossibility plain = possibilities.size() == 1 && call.sure() ? tryFastPath(call) : null;
    if (plain != null) {
      possibilities.set(0, plain);
      return Fit.CHECKED;
    }
    List<StackPossibility> next = new ArrayList<>(2);
    merger.begin();
    reading.begin(call, unknowns, equalPushes);
    for (int i = 0; i < possibilities.size(); i++) {
      StackPossibility possibility = possibilities.get(i);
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

  private @Nullable StackPossibility tryFastPath(BatchCall call) {
    StackPossibility only = possibilities.get(0);
    if (call.type.inserts()) {
      return only.effects().has(call) ? only.without(call) : pushed(call, only);
    }
    return call.type.removes() && call.value() != null && pending.peekers.size() == 0
        ? fastPath.apply(call, only)
        : null;
  }

  private static StackPossibility pushed(BatchCall push, StackPossibility from) {
    return from.with(new Element(push, push.start, push.end(), from.top()));
  }

  private static void push(BatchCall push, StackPossibility from, List<StackPossibility> next) {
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

  private void read(BatchCall call, StackPossibility from, List<StackPossibility> next) {
    if (!call.sure() && pending.canMeet(from.required())) {
      next.add(from);
    }
    if (call.failed()) {
      return;
    }
    long deadline = meetRequired(call, from, next);
    if (deadline != Long.MAX_VALUE && (reading.peeks() || !pending.canMeet(from.required()))) {
      return;
    }
    reading.startFrom(from, deadline);
    PopSearch.Ways ways = search.ways(from.top(), call.start, call.end());
    for (int i = 0; i < ways.found().size(); i++) {
      next.add(ways.found().get(i));
    }
    if (!ways.best() && !reading.findsEmpty() && reading.worthTrying(call.end())) {
      meetPendingPushes(call, from, next);
    }
  }

  /**
   * Lets the call be the pop that a required removal asks for, or a peek just before it. Returns
   * the deadline: the earliest that the call can meet, which leaves the easier ones to others.
   */
  private long meetRequired(BatchCall call, StackPossibility from, List<StackPossibility> next) {
    reading.startFrom(from, Long.MAX_VALUE);
    Popped chosen = null;
    for (int i = 0; i < from.required().size(); i++) {
      Popped removal = from.required().get(i);
      if (removal.deadline() > call.start && reading.matches(removal.value())) {
        if (call.unseen()) {
          meet(removal, from, next);
        } else if (chosen == null || removal.deadline() < chosen.deadline()) {
          chosen = removal;
        }
      }
    }
    if (chosen == null) {
      return Long.MAX_VALUE;
    }
    meet(chosen, from, next);
    return chosen.deadline();
  }

  private void meet(Popped removal, StackPossibility from, List<StackPossibility> next) {
    List<Popped> left =
        reading.peeks() ? from.required() : ShortLists.minus(from.required(), removal);
    reading.add(removal.value(), left, from.top(), removal.deadline(), next);
  }

  /** Lets a pending push take effect just before the call, at its response. */
  private void meetPendingPushes(
      BatchCall call, StackPossibility from, List<StackPossibility> next) {
    for (int i = 0; i < pending.adders.size(); i++) {
      BatchCall push = pending.adders.get(i);
      if (available(push, from) && (reading.peeks() || !otherPushIsBetter(push, from))) {
        PendingEffects effects = from.effects().with(push, push.element());
        reading.startFrom(
            new StackPossibility(effects, from.required(), from.top()), Long.MAX_VALUE);
        StackNode top = from.top();
        if (reading.peeks()) {
          long opens = Math.max(push.start, call.start);
          top = new Element(push, opens, call.end(), top);
        }
        reading.add(push.element(), from.required(), top, call.end(), next);
      }
    }
  }

  private boolean available(BatchCall push, StackPossibility from) {
    return pending.mayAdd(push) && reading.matches(push.element()) && !from.effects().has(push);
  }

  /** Whether the pop can use another push of the value, whose window lies inside this one's. */
  private boolean otherPushIsBetter(BatchCall push, StackPossibility from) {
    for (int i = 0; i < pending.adders.size(); i++) {
      BatchCall other = pending.adders.get(i);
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
  public void excuse(BatchCall peek) {
    merger.begin();
    List<StackPossibility> next = new ArrayList<>(possibilities.size());
    possibilities.forEach(possibility -> next.add(possibility.without(peek)));
    possibilities = merger.merge(next);
  }

  @Override
  public void commit() {
    fastPath.clear();
    saved = new Saved(List.copyOf(possibilities), unknowns, equalPushes);
  }

  @Override
  public void rollBack() {
    possibilities = new ArrayList<>(saved.possibilities);
    unknowns = saved.unknowns;
    equalPushes = saved.equalPushes;
  }

  @Override
  public boolean wantsBound() {
    return unknowns.limit() == Long.MAX_VALUE && !known();
  }

  @Override
  public void bound(long elements, long position) {
    unknowns = unknowns.bounded(elements, position);
  }

  private boolean known() {
    return possibilities.stream().noneMatch(possibility -> possibility.top().open);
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
