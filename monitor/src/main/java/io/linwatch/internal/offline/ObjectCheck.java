package io.linwatch.internal.offline;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Ruling.Decision;
import io.linwatch.internal.verify.Search;
import io.linwatch.internal.verify.Search.Answer;
import io.linwatch.internal.verify.Slices;
import io.linwatch.internal.verify.Verifier;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Feeds one object's events to a tracker and the verifier. If it keeps them all, the verifier's
 * search takes over where those reach no verdict.
 */
final class ObjectCheck implements VerifiedTracker.Listener, Verdicts {
  /** What a tracker may spend when a search can take over. */
  private static final Budget FIRST_TRY = new Budget(4_096, Integer.MAX_VALUE);

  private static final Verdict OUT_OF_BUDGET = new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES);

  /** Ends a reading that kept no log, since an accusation needs one. */
  static final class NeedsLog extends RuntimeException {}

  private final Spec<?> spec;
  private final Start start;
  private final EventRules rules;
  private final SearchCredit credit = SearchCredit.offline();
  private final Tracker tracker;
  private final boolean keep;

  /** Whether something else takes over from a tracker that has run out of room. */
  private final boolean stopsWhenFull;

  private final List<Operation> kept = new ArrayList<>();
  private Verdict verdict = new Verdict.Linearizable();
  private long operations;
  private long line;

  /**
   * Starts on an object.
   *
   * @param rereadable whether the file can be read again, so that the verifier's log can wait until
   *     there is an accusation
   */
  ObjectCheck(Spec<?> spec, Start start, boolean keep, boolean rereadable) {
    this.spec = spec;
    this.start = start;
    this.keep = keep;
    stopsWhenFull = (keep || rereadable) && !(keep && spec instanceof CollectionSpec);
    this.rules = new EventRules(spec);
    this.tracker =
        rereadable && !keep
            ? Trackers.create(spec, start, FIRST_TRY, this)
            : tracker(keep ? FIRST_TRY : Budget.OFFLINE);
  }

  private Tracker tracker(Budget budget) {
    return new VerifiedTracker(spec, start, budget, Trackers::create, credit, this);
  }

  void feed(Event event) {
    rules.check(event);
    line = event.line();
    Operation call = event.operation();
    boolean tracking = !(verdict instanceof Verdict.Violated || (stopsWhenFull && outOfBudget()));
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

  /** A report is searched even if the tracker passes it, since it holds what the search found. */
  Outcome.Part finish(String object, boolean isReport) {
    try {
      if (!(stopsWhenFull && outOfBudget())) {
        tracker.settle();
      }
      line = 0;
      // A collection's tracker is itself a search, and a better one.
      boolean trackFirst = spec instanceof CollectionSpec;
      if (keep && trackFirst) {
        trackAgain();
      }
      boolean passed = verdict instanceof Verdict.Linearizable && !isReport;
      if (keep && !passed && !(verdict instanceof Verdict.Violated)) {
        search(new History(start, kept));
      }
      if (keep && !trackFirst) {
        trackAgain();
      }
      if (spec instanceof PlainClassSpec plain && plain.takeNotCompared() != null) {
        unchecked(Unchecked.UNMODELLED, 1);
      }
      return new Outcome.Part(object, spec, operations, verdict);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw refusal(e);
    }
  }

  private void search(History history) {
    Effort effort = new Effort(Long.MAX_VALUE, Thread.currentThread()::isInterrupted);
    Verifier verifier = new Verifier(spec, slice -> Set.of(), credit.stepsPerSearch(), effort);
    Search.Result result = verifier.decide(history);
    if (result.answer() == Answer.VIOLATION) {
      History all =
          Objects.requireNonNullElseGet(
              verifier.proof(), () -> Slices.until(history, Operation.NEVER - 1));
      Operation blocked =
          kept.stream()
              .filter(call -> call.respondedAt() == result.blockedAt())
              .findAny()
              .orElseThrow();
      verdict = new Verdict.Violated(new Ruling(Decision.CONFIRMED, blocked, all));
    } else if (result.answer() == Answer.LINEARIZABLE) {
      verdict = new Verdict.Linearizable();
    }
  }

  /** Gives a tracker that ran out of room all that a file may take. */
  private void trackAgain() {
    if (!outOfBudget()) {
      return;
    }
    verdict = new Verdict.Linearizable();
    Tracker roomy = tracker(Budget.OFFLINE);
    Map<Operation, Operation> fed = new HashMap<>();
    for (Replay.Event event : Replay.events(kept)) {
      if ((stopsWhenFull && outOfBudget()) || verdict instanceof Verdict.Violated) {
        return;
      }
      if (Thread.currentThread().isInterrupted()) {
        verdict = OUT_OF_BUDGET;
        return;
      }
      Operation call = fed.computeIfAbsent(event.operation(), Operation::copy);
      call.respondAt(event.response() ? event.position() : Operation.NEVER);
      if (event.response()) {
        roomy.respond(call);
      } else {
        roomy.invoke(call);
      }
    }
    roomy.settle();
  }

  private boolean outOfBudget() {
    return verdict instanceof Verdict.Inconclusive && verdict.equals(OUT_OF_BUDGET);
  }

  @Override
  public void checked(int count) {}

  @Override
  public void unchecked(Unchecked reason, int count) {
    // A call with no known result has nothing to judge.
    boolean matters = count > 0 && reason != Unchecked.UNKNOWN_EFFECT;
    boolean worse = verdict instanceof Verdict.Inconclusive && reason == Unchecked.TOO_MANY_STATES;
    if (matters && (worse || verdict instanceof Verdict.Linearizable)) {
      verdict = new Verdict.Inconclusive(reason);
    }
  }

  @Override
  public void accuse(Operation call) {
    throw new NeedsLog();
  }

  @Override
  public void ruled(Ruling ruling) {
    if (ruling.confirmed() && !(verdict instanceof Verdict.Violated)) {
      verdict = new Verdict.Violated(ruling);
    } else if (verdict instanceof Verdict.Linearizable || verdict instanceof Verdict.Inconclusive) {
      verdict = new Verdict.Suspected(ruling, ruling.decision().reason);
    }
  }

  private RuntimeException refusal(Throwable e) {
    if (e instanceof NeedsLog needsLog) {
      return needsLog;
    }
    boolean explained =
        e instanceof SpecException
            || (spec instanceof BuiltIn && e instanceof IllegalArgumentException);
    return new BadInputException(
        line,
        explained
            ? String.valueOf(e.getMessage())
            : "checking as %s threw %s".formatted(spec.name(), FileValues.cut(e.toString())));
  }
}
