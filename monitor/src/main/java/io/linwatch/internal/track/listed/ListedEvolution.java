package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Steps;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Evolves and filters the possibilities at one response.
 *
 * <p>It is lazy: it lets other pending calls take effect only before the call that responds, and
 * only those linked to it by a chain of calls that do not commute. Any other can do the same at a
 * later response, because it is still pending then. So the invariant is that every linearization of
 * the history so far extends one that a kept possibility dominates.
 */
final class ListedEvolution<S> {
  /**
   * A possibility to go on from.
   *
   * @param excused whether the call could already respond, without effect, on the way here
   * @param lastWrite the last step, if that was a blind write
   */
  private record Node<S>(
      ListedPossibility<S> at, boolean root, boolean excused, @Nullable AlikeCalls lastWrite) {}

  private record Step<S>(Placement effect, S next) {}

  private final Steps<S> steps;
  private final List<AlikeCalls> pending;
  private final Operation call;
  private final AlikeCalls own;
  private final int member;
  private final boolean presumeCrashed;
  private final boolean observes;
  private final Placement wanted;
  private final Antichain<S> seen;
  private final Antichain<S> kept;
  private final Queue<Node<S>> work = new ArrayDeque<>(4);
  private @Nullable List<AlikeCalls> linked;
  private @Nullable Unchecked unchecked;
  private boolean stateErased;

  ListedEvolution(
      Steps<S> steps,
      List<AlikeCalls> pending,
      AlikeCalls own,
      Operation call,
      boolean presumeCrashed) {
    this.steps = steps;
    this.pending = pending;
    this.call = call;
    this.own = own;
    this.presumeCrashed = presumeCrashed;
    member = own.members.indexOf(call);
    observes = call.status() == Status.FAILED || steps.observes(call);
    wanted = new Placement(own, steps.resultOf(call), member + 1);
    seen = new Antichain<>(presumeCrashed);
    kept = new Antichain<>(presumeCrashed);
  }

  /** The possibilities after the response, or null if the budget does not cover them. */
  @Nullable List<ListedPossibility<S>> from(List<ListedPossibility<S>> before, int budget) {
    for (ListedPossibility<S> possibility : before) {
      seen.add(possibility);
      work.add(new Node<>(possibility, true, false, null));
    }
    while (!work.isEmpty()) {
      visit(work.remove());
      if (stateErased) {
        ListedPossibility<S> unknown = ListedPossibility.afterUnknown(null, pending);
        return List.of(Objects.requireNonNull(unknown.without(own, member, -1)));
      }
      if (seen.exceeds(budget) || kept.exceeds(budget)) {
        return null;
      }
    }
    return kept.toList();
  }

  /** Why the call was not judged, if some possibility accepted it without knowing the state. */
  @Nullable Unchecked unchecked() {
    return unchecked;
  }

  private void visit(Node<S> node) {
    ListedPossibility<S> at = node.at;
    boolean claimed = claim(at);
    ListedPossibility<S> rest = at.without(own, member, -1);
    if (rest == null) {
      return;
    }
    boolean excused = node.excused || (node.root && excuse(at, rest));
    // Once the call has an effect, another of its group can take any later one instead.
    if ((claimed && call.status() == Status.OK) || call.status() == Status.FAILED) {
      return;
    }
    if (at.state == null) {
      learn(rest);
      return;
    }
    if (!excused && changesNothingIn(at.state)) {
      excused = true;
      kept.add(rest);
    }
    if (!(excused && observes)) {
      evolve(node, at.state, excused);
    }
  }

  /** Matches the call with an effect that has already been taken. */
  private boolean claim(ListedPossibility<S> at) {
    boolean claimed = false;
    int end = call.status() == Status.FAILED ? 0 : Placement.end(at.effects, own);
    for (int i = Placement.first(at.effects, own); i < end; i++) {
      Placement effect = at.effects[i];
      if (i > 0 && effect.equals(at.effects[i - 1])) {
        continue;
      }
      boolean fits =
          call.status() == Status.OK ? effect.covers(wanted) : effect.eligible() > member;
      ListedPossibility<S> rest = fits ? at.without(own, member, i) : null;
      if (rest != null) {
        claimed = true;
        kept.add(rest);
      }
    }
    return claimed;
  }

  /** Lets the call respond with no effect, if it needs none or has had its chance. */
  private boolean excuse(ListedPossibility<S> at, ListedPossibility<S> rest) {
    if (call.status() == Status.OK && !own.optional()) {
      Placement chance = Placement.covering(at.chances, wanted);
      if (chance == null) {
        return false;
      }
      if (chance.result() instanceof Unchecked reason) {
        unchecked = reason;
      }
    } else if (own.model.inherited()) {
      unchecked = Unchecked.UNKNOWN_STATE;
    }
    kept.add(rest);
    return true;
  }

  private boolean changesNothingIn(S state) {
    int outcomes = own.overwrites ? 0 : steps.step(state, call);
    for (int i = 0; i < outcomes; i++) {
      if (state.equals(steps.state(i))) {
        return true;
      }
    }
    return false;
  }

  /** Lets the call take effect in an unknown state, which its result may reveal. */
  private void learn(ListedPossibility<S> rest) {
    unchecked = Unchecked.UNKNOWN_STATE;
    int states = steps.learn(call);
    for (int i = 0; i < states; i++) {
      keep(ListedPossibility.afterUnknown(steps.state(i), pending));
    }
    if (states == 0) {
      kept.add(rest);
      stateErased = !observes;
    }
  }

  /** Notes the chances that this state gives, and then takes each step that leaves it. */
  private void evolve(Node<S> node, S state, boolean excused) {
    List<Placement> chances = new ArrayList<>();
    List<Step<S>> moves = new ArrayList<>();
    for (AlikeCalls group : linked()) {
      if (group.overwrites || others(group) == 0) {
        continue;
      }
      if (group.scrambles && steps.scramblesIn(state, group.model)) {
        follow(ListedPossibility.afterUnknown(null, pending), excused, null);
      }
      int outcomes = steps.step(state, group.model);
      for (int i = 0; i < outcomes; i++) {
        if (state.equals(steps.state(i))) {
          chances.add(Placement.now(group, steps.result(i)));
        } else if (mayStep(node.at, group)) {
          moves.add(new Step<>(Placement.now(group, steps.result(i)), steps.state(i)));
        }
      }
    }
    ListedPossibility<S> at = node.at.withChances(chances, presumeCrashed);
    // If write(2) follows a write(1) that nobody saw, write(1) need not be a step: write(2) gives
    // it a chance.
    AlikeCalls unseen = at == node.at ? node.lastWrite : null;
    if (!observes && !own.hides(unseen)) {
      takeEffect(own.overwrites ? beforeWrite(at, own) : at, state);
    }
    for (Step<S> move : moves) {
      follow(at.after(move.effect, move.next), excused, null);
    }
    for (AlikeCalls group : linked()) {
      if (group.overwrites
          && !group.hides(unseen)
          && mayStep(at, group)
          && steps.step(state, group.model) > 0) {
        follow(
            beforeWrite(at, group).after(Placement.now(group, Steps.ANY), steps.state(0)),
            excused,
            group);
      }
    }
  }

  private int others(AlikeCalls group) {
    return group.members.size() - (group == own ? 1 : 0);
  }

  /**
   * Whether one of a group may go before the call. One of its own group need not, if their results
   * agree.
   */
  private boolean mayStep(ListedPossibility<S> at, AlikeCalls group) {
    return at.taken(group) < others(group) && (group != own || own.open());
  }

  private void takeEffect(ListedPossibility<S> at, S state) {
    stateErased = steps.scrambles(call);
    int outcomes = steps.step(state, call);
    for (int i = 0; i < outcomes; i++) {
      if (own.overwrites || !state.equals(steps.state(i))) {
        keep(at.in(steps.state(i)));
      }
    }
  }

  /** Just before a blind write, every pending one that it would hide has a chance. */
  private ListedPossibility<S> beforeWrite(ListedPossibility<S> at, AlikeCalls write) {
    List<Placement> chances = new ArrayList<>();
    for (AlikeCalls group : pending) {
      if (!group.dispensable(presumeCrashed) && write.hides(group)) {
        chances.add(Placement.now(group, Steps.ANY));
      }
    }
    return at.withChances(chances, presumeCrashed);
  }

  private void follow(ListedPossibility<S> next, boolean excused, @Nullable AlikeCalls lastWrite) {
    if (seen.add(next)) {
      work.add(new Node<>(next, false, excused, lastWrite));
    }
  }

  private void keep(ListedPossibility<S> possibility) {
    kept.add(Objects.requireNonNull(possibility.without(own, member, -1)));
  }

  /** The pending calls that a chain of calls that do not commute links to this one, in order. */
  private List<AlikeCalls> linked() {
    if (linked == null) {
      List<AlikeCalls> found = new ArrayList<>(pending.size());
      found.add(own);
      List<AlikeCalls> apart = new ArrayList<>(pending);
      apart.remove(own);
      for (int i = 0; i < found.size() && !apart.isEmpty(); i++) {
        AlikeCalls link = found.get(i);
        apart.removeIf(other -> !commute(link, other) && found.add(other));
      }
      found.sort(Comparator.comparingLong(group -> group.id));
      linked = found;
    }
    return linked;
  }

  private boolean commute(AlikeCalls a, AlikeCalls b) {
    return (a.observes && b.observes) || steps.commute(a.model, b.model);
  }
}
