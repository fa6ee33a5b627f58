package io.linwatch.internal.check.listed;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.Replay;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/**
 * The calls that bear on a response that did not fit. They are the tracker's own, not copies.
 *
 * @param startsAt calls invoked up to this position count as inherited
 * @param exact whether they hold all that the tracker knew
 */
record TrailCopy(Start start, long startsAt, List<Operation> calls, boolean exact) {
  /** The outcome of a replay, and the possibilities at its end. */
  record Replayed<S>(ListedPossibilities.Fit fit, ListedPossibilities<S> possibilities) {}

  /**
   * Tracks the calls afresh, knowing the result of each that has responded and of no other.
   *
   * <p>The possibilities are left holding the real pending calls, so that tracking can go on.
   */
  <S> Replayed<S> replay(ListedContext<S> context) {
    ListedPossibilities<S> fresh =
        new ListedPossibilities<>(
            context.steps, context.budget, start.known() ? context.initial : null);
    IdentityHashMap<Operation, Operation> originals = new IdentityHashMap<>();
    calls.forEach(call -> originals.put(copy(call), call));
    for (Replay.Event event : Replay.events(new ArrayList<>(originals.keySet()))) {
      Operation call = event.operation();
      if (event.response()) {
        ListedPossibilities.Fit fit = fresh.respond(call);
        if (fit != ListedPossibilities.Fit.FITS) {
          return new Replayed<>(fit, fresh);
        }
      } else {
        fresh.invoke(call);
      }
    }
    fresh.exchange(originals::get);
    return new Replayed<>(ListedPossibilities.Fit.FITS, fresh);
  }

  Conflict conflict(Operation culprit, boolean whole) {
    List<Operation> copies = calls.stream().map(this::copy).toList();
    return new Conflict(copies.get(calls.indexOf(culprit)), new History(start, copies), whole);
  }

  private Operation copy(Operation call) {
    Operation copy = call.respondedAt() == Operation.NEVER ? Replay.opened(call) : call.copy();
    if (call.invokedAt() <= startsAt) {
      copy.inherit();
    }
    return copy;
  }
}
