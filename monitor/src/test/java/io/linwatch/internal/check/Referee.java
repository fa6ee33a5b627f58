package io.linwatch.internal.check;

import io.linwatch.internal.check.search.ExhaustiveSearch;
import io.linwatch.internal.check.search.MemoisedSearch;
import io.linwatch.internal.check.search.MemoisedSearch.Answer;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Holds what a tracker made of a {@link Script} against the searches. */
public final class Referee {
  /** The most calls for the exhaustive search, which alone decides from an unknown start. */
  private static final int FEW = 7;

  private static final int EFFORT = 3_000;

  private final Script script;
  private final boolean trueRun;
  private final Tally tally;
  private final History vouchedFor;

  private Referee(Script script, boolean trueRun) {
    this.script = script;
    this.trueRun = trueRun;
    Script.Run run = script.run();
    tally = run.tally();
    vouchedFor = run.vouchedFor();
  }

  /**
   * Runs a script, and says what the tracker got wrong.
   *
   * @param trueRun whether the script is known to be linearizable, which spares a search
   */
  public static Optional<String> fault(Script script, boolean trueRun) {
    try {
      Referee referee = new Referee(script, trueRun);
      return referee.falseAlarm().or(referee::miss).or(referee::badEvidence);
    } catch (AssertionError | RuntimeException e) {
      return Optional.of("it threw " + e);
    }
  }

  private Optional<String> falseAlarm() {
    // An alarm that rests on results known early stands once those calls have responded.
    OptionalLong raised =
        tally.conflicts().stream()
            .limit(1)
            .flatMap(found -> found.evidence().operations().stream())
            .mapToLong(Operation::respondedAt)
            .filter(position -> position != Operation.NEVER)
            .max();
    return when(
        raised.isPresent() && (trueRun || upTo(raised.getAsLong()) == Answer.LINEARIZABLE),
        "a false alarm");
  }

  /**
   * From an unknown start, a capacity may be judged by counting alone, and a promise of distinct
   * values is trusted even where a corrupted result breaks it.
   */
  private Optional<String> miss() {
    boolean exact =
        vouchedFor.start().known()
            || !(script.spec() instanceof CollectionSpec<?> collection
                && (collection.bounded() || collection.distinct()));
    return when(!trueRun && exact && decide(vouchedFor) == Answer.VIOLATION, "a miss");
  }

  private Optional<String> badEvidence() {
    return when(
        tally.conflicts().stream()
            .anyMatch(found -> found.whole() && decide(found.evidence()) == Answer.LINEARIZABLE),
        "evidence that is called whole, but fits");
  }

  /** The verdict on all that happened up to a position, with what the monitor was promised. */
  private Answer upTo(long position) {
    List<Operation> calls = new ArrayList<>(script.operations());
    calls.removeIf(call -> Script.isMonitors(call) && !isPromise(call));
    Spec<?> spec =
        calls.stream().anyMatch(Script::isMonitors) ? new Measured<>(script.spec()) : script.spec();
    return MemoisedSearch.decide(
            spec, Replay.prefix(new History(Start.INITIAL, calls), position), EFFORT)
        .answer();
  }

  private static boolean isPromise(Operation call) {
    return call.argument() != null && !call.name().equals("trim");
  }

  private Answer decide(History history) {
    Answer answer = MemoisedSearch.decide(script.spec(), history, EFFORT).answer();
    if (answer != Answer.INCONCLUSIVE || history.operations().size() > FEW) {
      return answer;
    }
    return ExhaustiveSearch.linearizable(script.spec(), history)
        ? Answer.LINEARIZABLE
        : Answer.VIOLATION;
  }

  private static Optional<String> when(boolean holds, String fault) {
    return holds ? Optional.of(fault) : Optional.empty();
  }

  /** A collection on which the monitor's calls block unless it holds at most so many elements. */
  private record Measured<S>(BuiltIn<S> spec) implements Spec<S> {
    @Override
    public S initial() {
      return spec.initial();
    }

    @Override
    public void step(S state, Invocation call, Outcomes<S> outcomes) {
      if (!call.process().equals(Script.MONITOR)) {
        spec.step(state, call, outcomes);
      } else if (spec.size(state) <= (Long) call.argument()) {
        outcomes.completes(state);
      }
    }
  }
}
