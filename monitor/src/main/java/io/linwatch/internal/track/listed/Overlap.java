package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Journal;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.listed.ListedPossibilities.Fit;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A partition while it has several calls pending or several possibilities. It gives the verdicts.
 */
final class Overlap<S> {
  static final int LONGEST_JOURNAL = 4_096;

  private final ListedContext<S> context;
  private final PendingCalls<Operation> pending = new PendingCalls<>();
  private ListedPossibilities<S> possibilities;

  /** The calls that led to the possibilities, without the reads that told nothing new. */
  private final Journal journal = new Journal(Long.MIN_VALUE, LONGEST_JOURNAL);

  /** The state where the journal starts, if it is complete; null if it may be anything. */
  private @Nullable S start;

  /** Calls whose results, known early, left no possibility. The last to respond is accused. */
  private List<Operation> awaited = List.of();

  /** The call that has run alone so far. */
  private @Nullable Operation alone;

  /** A call invoked after this position has seen one known state and no writer. */
  private long steadySince;

  Overlap(ListedContext<S> context, @Nullable S state) {
    this.context = context;
    start = state;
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
    int logged = journal.size();
    pending.remove(call.invokedAt());
    Fit fit = possibilities.respond(call);
    if (fit == Fit.FITS) {
      log(call);
      if (!accuseIfDue(call)) {
        context.fitted(call, unchecked(call));
      }
    } else if (fit == Fit.NONE) {
      journal.add(call);
      reconsider(call);
    } else {
      giveUp(call);
    }
    steadySince =
        possibilities.steady() ? Math.min(steadySince, call.respondedAt()) : Operation.NEVER;
    context.surplus += size() - before;
    context.logged += journal.size() - logged;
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

  /** Takes its memory off the shared counts. */
  void discard() {
    context.surplus -= size() - 1;
    context.logged -= journal.size();
  }

  void shortenJournal(int keep) {
    context.logged -= Math.max(0, journal.size() - keep);
    journal.resize(keep);
    journal.resize(LONGEST_JOURNAL);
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
    if (call == alone && size() == 1 && state != null && reveals(call, state)) {
      restart(call, state);
    } else {
      journal.add(call);
    }
  }

  private boolean reveals(Operation call, S next) {
    return !call.inherited()
        && context.steps.learn(call) == 1
        && next.equals(context.steps.state(0));
  }

  /**
   * The possibilities have run out. That proves nothing yet if a call that was presumed crashed has
   * responded, or if results that were known early have pruned some: a gap may keep their responses
   * from this tracker. So the journal is judged again without either.
   */
  private void reconsider(Operation call) {
    List<Operation> early = pending.toList();
    early.removeIf(other -> other.status() == Status.OPEN);
    boolean complete = possibilities.complete();
    ListedPossibilities<S> fresh =
        new ListedPossibilities<>(context.steps, context.budget, journal.complete() ? start : null);
    Fit fit = complete && early.isEmpty() ? Fit.NONE : replay(fresh);
    if (fit == Fit.NONE) {
      restart(call, null);
      awaited = List.of();
      context.verdicts.accuse(call);
    } else if (fit == Fit.FITS && (journal.complete() || !complete)) {
      possibilities = fresh;
      if (!accuseIfDue(call)) {
        context.fitted(call, journal.complete() ? fresh.unchecked() : Unchecked.TOO_MANY_STATES);
      }
    } else {
      giveUp(call);
      if (complete && awaited.isEmpty()) {
        awaited = early;
      }
    }
  }

  /**
   * Feeds the journal and the pending calls, showing the results of just those that have responded.
   */
  private Fit replay(ListedPossibilities<S> fresh) {
    List<Operation> calls = journal.calls();
    calls.addAll(pending.toList());
    IdentityHashMap<Operation, Operation> originals = new IdentityHashMap<>();
    for (Operation call : calls) {
      Operation copy = call.respondedAt() == Operation.NEVER ? call.opened() : call.copy();
      if (call.invokedAt() <= journal.startsAfter()) {
        copy.inherit();
      }
      originals.put(copy, call);
    }
    for (Replay.Event event : Replay.events(new ArrayList<>(originals.keySet()))) {
      if (event.response()) {
        Fit fit = fresh.respond(event.operation());
        if (fit != Fit.FITS) {
          return fit;
        }
      } else {
        fresh.invoke(event.operation());
      }
    }
    fresh.exchange(originals::get);
    return Fit.FITS;
  }

  /**
   * If this is the last response that a deferred accusation waited for, gives the violation as its
   * verdict.
   */
  private boolean accuseIfDue(Operation call) {
    if (awaited.isEmpty() || !awaited.remove(call) || !awaited.isEmpty()) {
      return false;
    }
    context.verdicts.accuse(call);
    return true;
  }

  private void giveUp(Operation call) {
    restart(call, null);
    if (!accuseIfDue(call)) {
      context.verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
    }
  }

  /** Notes that after a call the possibilities are just one state, or null for any. */
  private void restart(Operation call, @Nullable S state) {
    possibilities.confirm();
    start = state;
    journal.restart(call.respondedAt());
  }
}
