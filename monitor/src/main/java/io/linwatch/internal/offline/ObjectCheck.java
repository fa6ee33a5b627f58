package io.linwatch.internal.offline;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.SpecException;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.Values;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.trackers.Trackers;
import io.linwatch.internal.witness.FirstVerdict;
import io.linwatch.internal.witness.Judge;
import io.linwatch.internal.witness.Verdict;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;

/** Feeds one object's events to a tracker, or keeps them all for the {@link Judge}. */
final class ObjectCheck {
  private final Spec<?> spec;
  private final Start start;
  private final EventRules rules;
  private final FirstVerdict verdicts = new FirstVerdict();
  private final Tracker tracker;
  private final boolean keep;
  private final List<Operation> kept = new ArrayList<>();
  private long operations;
  private long line;

  /** With {@code keep} the tracker gets little room, since a search can take over from it. */
  ObjectCheck(Spec<?> spec, Start start, boolean keep) {
    this.spec = spec;
    this.start = start;
    this.keep = keep;
    this.rules = new EventRules(spec);
    this.tracker = Trackers.create(spec, start, keep ? Judge.FIRST_TRY : Budget.OFFLINE, verdicts);
  }

  void feed(Event event) {
    rules.check(event);
    line = event.line();
    Operation call = event.operation();
    boolean tracking = !verdicts.violated() && !(keep && verdicts.outOfBudget());
    try {
      if (event.isInvocation()) {
        operations++;
        if (keep) {
          kept.add(call);
        }
        if (tracking) {
          tracker.invoke(call);
        }
      } else {
        call.end(event.status(), event.result());
        call.respondAt(event.position());
        if (tracking) {
          tracker.respond(call);
        }
      }
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw refusal(e);
    }
  }

  Outcome.Part finish(String object) {
    try {
      tracker.settle();
      Verdict verdict = verdicts.verdict();
      if (keep && verdict instanceof Verdict.Inconclusive) {
        line = 0;
        verdict = Judge.bySearch(spec, new History(start, kept), verdict);
      } else if (keep && verdict instanceof Verdict.Violated found && !found.conflict().whole()) {
        verdict =
            new Verdict.Violated(
                new Conflict(found.conflict().culprit(), new History(start, kept), true));
      }
      return new Outcome.Part(object, spec, operations, verdict);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw refusal(e);
    }
  }

  private BadInputException refusal(Throwable e) {
    boolean explained =
        e instanceof SpecException
            || (spec instanceof BuiltIn && e instanceof IllegalArgumentException);
    return new BadInputException(
        line,
        explained
            ? String.valueOf(e.getMessage())
            : "checking as %s threw %s".formatted(spec.name(), Values.cut(e.toString())));
  }
}
