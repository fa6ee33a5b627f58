package io.linwatch.internal.check.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Unchecked;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A partition while it has several calls pending or several possibilities. It gives the verdicts.
 */
final class Overlap<S> {
  /** A conflict that rests on results known early, and stands once those calls have responded. */
  private record DeferredAccusation(
      Operation culprit, TrailCopy evidence, List<Operation> awaited) {}

  private final Partition<S> part;
  private final ListedContext<S> context;
  private final PendingCalls<Operation> pending = new PendingCalls<>();
  private ListedPossibilities<S> possibilities;
  private @Nullable DeferredAccusation deferred;

  /** The call that has run alone so far. */
  private @Nullable Operation alone;

  /** A call invoked after this position has seen one known state and no writer. */
  private long steadySince;

  Overlap(Partition<S> part, @Nullable S state) {
    this.part = part;
    context = part.context;
    possibilities = new ListedPossibilities<>(context.steps, context.budget, state);
    steadySince = state == null ? Operation.NEVER : 0;
  }

  void invoke(Operation call) {
    alone = pending.size() == 0 ? call : null;
    pending.add(call.invokedAt(), call);
    possibilities.invoke(call);
    if (!possibilities.steady()) {
      steadySince = Operation.NEVER;
    }
  }

  void respond(Operation call) {
    int before = size();
    pending.remove(call.invokedAt());
    ListedPossibilities.Fit fit = possibilities.respond(call);
    if (fit == ListedPossibilities.Fit.FITS) {
      log(call);
      if (!accuseIfDue(call)) {
        context.fitted(call, unchecked(call));
      }
    } else if (fit == ListedPossibilities.Fit.NONE) {
      part.log(call);
      reconsider(call);
    } else {
      giveUp(call);
    }
    steadySince =
        possibilities.steady() ? Math.min(steadySince, call.respondedAt()) : Operation.NEVER;
    context.surplus += size() - before;
  }

  boolean idle() {
    return pending.size() == 0;
  }

  /** Whether one state says all that there is to know. */
  boolean over() {
    return idle() && size() == 1 && possibilities.complete();
  }

  int size() {
    return possibilities.size();
  }

  @Nullable S state() {
    return possibilities.state();
  }

  private @Nullable Unchecked unchecked(Operation call) {
    boolean unjudged = call.status() == Status.FAILED && state() == null;
    return unjudged ? Unchecked.UNKNOWN_STATE : possibilities.unchecked();
  }

  private void log(Operation call) {
    if (call.status() == Status.FAILED || call.invokedAt() > steadySince) {
      return;
    }
    S state = state();
    if (call != alone || size() > 1 || state == null) {
      part.log(call);
    } else if (part.logAlone(call, state)) {
      possibilities.confirm();
    }
  }

  /** The possibilities have run out. Finds whether the events so far are enough to show that. */
  private void reconsider(Operation call) {
    TrailCopy evidence = part.evidence(pending.toList());
    List<Operation> early = pending.toList();
    early.removeIf(other -> other.status() == Status.OPEN);
    boolean complete = possibilities.complete();
    TrailCopy.Replayed<S> replayed = evidence.replay(context);
    boolean shown = replayed.fit() == ListedPossibilities.Fit.NONE;
    if (shown || (complete && early.isEmpty())) {
      forget(call);
      deferred = null;
      context.verdicts.violation(evidence.conflict(call, shown || evidence.exact()));
    } else if (replayed.fit() == ListedPossibilities.Fit.FITS && (evidence.exact() || !complete)) {
      possibilities = replayed.possibilities();
      if (!accuseIfDue(call)) {
        context.fitted(
            call, evidence.exact() ? possibilities.unchecked() : Unchecked.TOO_MANY_STATES);
      }
    } else {
      giveUp(call);
      if (complete && deferred == null) {
        deferred = new DeferredAccusation(call, evidence, early);
      }
    }
  }

  /**
   * If this is the last response that a deferred accusation waited for, gives the violation as its
   * verdict.
   */
  private boolean accuseIfDue(Operation call) {
    DeferredAccusation held = deferred;
    if (held == null || !held.awaited.remove(call) || !held.awaited.isEmpty()) {
      return false;
    }
    deferred = null;
    boolean whole =
        held.evidence.exact()
            || held.evidence.replay(context).fit() == ListedPossibilities.Fit.NONE;
    context.verdicts.violation(held.evidence.conflict(held.culprit, whole));
    return true;
  }

  private void giveUp(Operation call) {
    forget(call);
    if (!accuseIfDue(call)) {
      context.verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
    }
  }

  /** The possibilities have fallen back on an unknown state, so the trail starts again. */
  private void forget(Operation call) {
    possibilities.confirm();
    part.restart(call.respondedAt());
  }
}
