package io.linwatch.internal.offline;

import io.linwatch.internal.format.Event;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.GrowOnlySetSpec;
import io.linwatch.internal.track.Replay;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Checks an object whose history must be rewritten as a whole: a grow-only set, or a drained queue.
 */
final class WholeCheck {
  private final BuiltIn<?> spec;
  private final EventRules rules;
  private final List<Operation> calls = new ArrayList<>();

  WholeCheck(BuiltIn<?> spec) {
    this.spec = spec;
    this.rules = new EventRules(spec);
  }

  void feed(Event event) {
    rules.check(event);
    if (event.isInvocation()) {
      calls.add(event.operation());
    } else {
      event.operation().end(event.status(), event.result());
      event.operation().respondAt(event.position());
    }
  }

  Outcome.Part finish(String object) {
    Verdict verdict =
        spec instanceof GrowOnlySetSpec ? check(GrowOnlySets.deciding(calls)) : checkDrained();
    return new Outcome.Part(object, spec, calls.size(), verdict);
  }

  private Verdict checkDrained() {
    Verdict strict = check(Drains.expand(spec, calls, true));
    if (strict instanceof Verdict.Linearizable) {
      return strict;
    }
    Verdict loose = check(Drains.expand(spec, calls, false));
    return loose instanceof Verdict.Linearizable ? new Verdict.UnorderedDrains() : loose;
  }

  private Verdict check(List<Operation> history) {
    ObjectCheck check = new ObjectCheck(spec, Start.INITIAL, true, false);
    Map<Operation, Operation> fed = new HashMap<>();
    for (Replay.Event event : Replay.events(history)) {
      if (Thread.currentThread().isInterrupted()) {
        return new Verdict.Stopped();
      }
      Operation call = fed.computeIfAbsent(event.operation(), Operation::copy);
      call.respondAt(Operation.NEVER);
      Status status = event.response() ? call.status() : Status.OPEN;
      check.feed(new Event("", call, status, call.result(), event.position(), 0));
    }
    return check.finish("", false).verdict();
  }
}
