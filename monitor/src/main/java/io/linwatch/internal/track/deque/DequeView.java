package io.linwatch.internal.track.deque;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.DequeSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import java.util.List;

/**
 * A deque seen in one form. Its tracker is fed a translation of each call, such as a push for an
 * add-first. Such a translation's key is the call, so that an accusation can name that.
 */
final class DequeView implements Verdicts {
  final Form form;
  final Tracker tracker;

  /** Set when the tracker gives such a verdict, and cleared by whoever acts on it. */
  boolean violated;

  boolean lost;

  private final DequeSpec spec;
  private final Verdicts verdicts;
  private final PendingCalls<Operation> pending = new PendingCalls<>();
  private boolean catchingUp;

  /**
   * Whether catching up lost the state. The next verdict is then unchecked, so that the loss is
   * counted.
   */
  private boolean forgot;

  DequeView(
      Form form,
      DequeSpec spec,
      Start start,
      Budget budget,
      Verdicts verdicts,
      TrackerFactory factory) {
    this.form = form;
    this.spec = spec;
    this.verdicts = verdicts;
    this.tracker = factory.create(form.spec(spec), start, budget, this);
  }

  /** Feeds calls whose verdicts were given already, and the calls that are still pending. */
  void catchUp(List<Operation> calls, long inheritedThrough) {
    catchingUp = true;
    for (Replay.Event event : Replay.events(calls)) {
      Operation call = event.operation();
      if (event.response()) {
        respond(call, spec.typeOf(call));
      } else {
        invoke(call, spec.typeOf(call), call.invokedAt() <= inheritedThrough);
      }
    }
    tracker.settle();
    catchingUp = false;
  }

  void invoke(Operation call, OperationType type, boolean inherited) {
    Operation translated =
        form == Form.MIXED
            ? call.opened()
            : new Operation(call.process(), form.nameOf(type), call, call.argument());
    translated.invokeAt(call.invokedAt());
    if (inherited || call.inherited()) {
      translated.inherit();
    }
    end(translated, call, type);
    pending.add(call.invokedAt(), translated);
    tracker.invoke(translated);
  }

  void respond(Operation call, OperationType type) {
    Operation translated = pending.remove(call.invokedAt());
    end(translated, call, type);
    translated.respondAt(call.respondedAt());
    tracker.respond(translated);
  }

  private void end(Operation translated, Operation call, OperationType type) {
    boolean failed = type.refused(call) && form.isIn(Form.STACKS);
    translated.end(failed ? Status.FAILED : call.status(), call.result());
  }

  @Override
  public void checked(int operations) {
    if (catchingUp || operations == 0) {
      return;
    }
    if (forgot) {
      forgot = false;
      verdicts.unchecked(Unchecked.UNKNOWN_STATE, 1);
      checked(operations - 1);
    } else {
      verdicts.checked(operations);
    }
  }

  @Override
  public void unchecked(Unchecked reason, int operations) {
    boolean stateLost = reason != Unchecked.UNKNOWN_EFFECT;
    if (catchingUp) {
      forgot |= stateLost;
    } else {
      forgot &= !stateLost;
      lost |= stateLost;
      verdicts.unchecked(reason, operations);
    }
  }

  @Override
  public void accuse(Operation call) {
    if (catchingUp) {
      forgot = true;
    } else {
      violated = true;
      Operation named = call.key() instanceof Operation original ? original.copy() : call.copy();
      named.end(call.status(), call.result());
      named.respondAt(call.respondedAt());
      verdicts.accuse(named);
    }
  }
}
