package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Steps;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The possibilities of one partition, and the calls pending on it.
 *
 * <p>Every possibility kept is real. Two things may leave real ones out, so that running out needs
 * a second look: results known early prune before their responses, and when open calls make the set
 * large they are presumed to have crashed, which is wrong if one of them then responds.
 */
final class ListedPossibilities<S> {
  /** How a response fits. */
  enum Fit {
    FITS,
    NONE,
    OVER_BUDGET
  }

  /** The share of the budget that is spent on exactness before open calls are presumed crashed. */
  private static final int EXACT_SHARE = 16;

  private static final int MOST_EXACT = 256;
  private static final int MANY_CALLS = 32;

  private final Steps<S> steps;
  private final int budget;
  private final List<AlikeCalls> pending = new ArrayList<>(4);
  private List<ListedPossibility<S>> all;
  private long created;
  private boolean presumeCrashed;
  private boolean complete = true;
  private @Nullable Unchecked unchecked;

  /** Starts from one state, which is null if it may be anything. */
  ListedPossibilities(Steps<S> steps, int budget, @Nullable S state) {
    this.steps = steps;
    this.budget = budget;
    all = List.of(new ListedPossibility<>(state, Placement.NONE, Placement.NONE));
  }

  void invoke(Operation call) {
    if (call.status() == Status.FAILED) {
      return;
    }
    for (AlikeCalls group : pending) {
      if (steps.alike(group.model, call)) {
        group.members.add(call);
        return;
      }
    }
    AlikeCalls group = new AlikeCalls(created++, call, steps);
    group.members.add(call);
    pending.add(group);
  }

  /** Moves on past a response. Unless it fits, the state is unknown afterwards. */
  Fit respond(Operation call) {
    AlikeCalls own = groupOf(call);
    unchecked = null;
    if (own == null) {
      return Fit.FITS;
    }
    List<ListedPossibility<S>> after = evolve(own, call);
    complete &= !(presumeCrashed && own.open());
    own.members.remove(call);
    if (own.members.isEmpty()) {
      pending.remove(own);
      presumeCrashed = presumeCrashed && anyOpen();
    }
    if (after == null || after.isEmpty()) {
      all = List.of(ListedPossibility.afterUnknown(null, pending));
      return after == null ? Fit.OVER_BUDGET : Fit.NONE;
    }
    all = after;
    return Fit.FITS;
  }

  private @Nullable List<ListedPossibility<S>> evolve(AlikeCalls own, Operation call) {
    if (!presumeCrashed && anyOpen()) {
      int exactBudget = Math.min(budget / EXACT_SHARE, MOST_EXACT);
      List<ListedPossibility<S>> exact =
          pending.size() > MANY_CALLS ? null : evolve(own, call, exactBudget);
      if (exact != null) {
        return exact;
      }
      presumeCrashed = true;
    }
    return evolve(own, call, budget);
  }

  private @Nullable List<ListedPossibility<S>> evolve(AlikeCalls own, Operation call, int limit) {
    ListedEvolution<S> evolution = new ListedEvolution<>(steps, pending, own, call, presumeCrashed);
    List<ListedPossibility<S>> after = evolution.from(all, limit);
    unchecked = evolution.unchecked();
    return after;
  }

  /** Puts other objects in the place of the pending calls that they stand for. */
  void exchange(UnaryOperator<Operation> original) {
    pending.forEach(group -> group.members.replaceAll(original));
  }

  /** Why the last response, which fitted, was not judged; null if it was. */
  @Nullable Unchecked unchecked() {
    return unchecked;
  }

  /** False if a call presumed crashed has responded, so that possibilities may be missing. */
  boolean complete() {
    return complete;
  }

  /** Notes that the possibilities are known by other means to be all that there are. */
  void confirm() {
    complete = true;
  }

  int size() {
    return all.size();
  }

  /** The state of the first possibility; null if it may be anything. */
  @Nullable S state() {
    return all.get(0).state;
  }

  /** Whether there is one state, which is known, and no pending call can change it. */
  boolean steady() {
    for (AlikeCalls group : pending) {
      if (!group.observes) {
        return false;
      }
    }
    return complete && size() == 1 && state() != null;
  }

  private boolean anyOpen() {
    for (AlikeCalls group : pending) {
      if (group.open()) {
        return true;
      }
    }
    return false;
  }

  private @Nullable AlikeCalls groupOf(Operation call) {
    for (AlikeCalls group : pending) {
      if (group.members.contains(call)) {
        return group;
      }
    }
    return null;
  }
}
