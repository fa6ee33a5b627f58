package io.linwatch.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.track.search.MemoisedSearch;
import io.linwatch.internal.track.search.MemoisedSearch.Answer;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Holds what a tracker made of a {@link Script} against the searches. */
public final class Referee {
  /** The most calls for the exhaustive search, which alone decides from an unknown start. */
  private static final int FEW = 7;

  private static final int EFFORT = 3_000;

  private int alarms;
  private int undecidedAlarms;
  private int searches;
  private int undecidedSearches;

  /**
   * Runs a script, and says what the tracker got wrong.
   *
   * @param trueRun whether the script is known to be linearizable, which spares a search
   */
  public Optional<String> fault(Script script, boolean trueRun) {
    try {
      Script.Run run = script.run();
      return falseAlarm(script, run, trueRun)
          .or(() -> trueRun ? Optional.empty() : miss(script, run.vouchedFor()));
    } catch (AssertionError | RuntimeException e) {
      return Optional.of("it threw " + e);
    }
  }

  /** Fails if the searches left so much undecided that the scripts so far prove little. */
  public void assertDecidedEnough() {
    assertThat(undecidedAlarms).as("alarms undecided, of %d", alarms).isLessThan(3 + alarms / 5);
    assertThat(undecidedSearches)
        .as("searches for a miss undecided, of %d", searches)
        .isLessThan(5 + searches / 5);
  }

  /**
   * Each alarm must be a violation even if nothing is known of what the earlier culprits did. So
   * one fault never gives two alarms.
   */
  private Optional<String> falseAlarm(Script script, Script.Run run, boolean trueRun) {
    Set<Long> earlier = new HashSet<>();
    for (Operation alarm : run.tally().accused()) {

      Answer answer = trueRun ? Answer.LINEARIZABLE : upTo(script, alarm.respondedAt(), earlier);
      if (answer == Answer.LINEARIZABLE) {
        return Optional.of("a false alarm");
      }
      alarms++;
      undecidedAlarms += answer == Answer.INCONCLUSIVE ? 1 : 0;
      earlier.add(alarm.invokedAt());
    }
    return Optional.empty();
  }

  /**
   * From an unknown start, a capacity may be judged by counting alone, and a promise of distinct
   * values is trusted even where a corrupted result breaks it.
   */
  private Optional<String> miss(Script script, History vouchedFor) {
    boolean exact =
        vouchedFor.start().known()
            || !(script.spec() instanceof CollectionSpec<?> collection
                && (collection.bounded() || collection.distinct()));
    if (!exact) {
      return Optional.empty();
    }
    Answer answer = decide(script, vouchedFor);
    searches++;
    undecidedSearches += answer == Answer.INCONCLUSIVE ? 1 : 0;
    return when(answer == Answer.VIOLATION, "a miss");
  }

  /** The verdict on all that happened up to a position, with what the monitor was promised. */
  private static Answer upTo(Script script, long position, Set<Long> erased) {
    List<Operation> calls = new ArrayList<>(script.operations());
    calls.removeIf(call -> Script.isMonitors(call) && !isPromise(call));
    calls.replaceAll(call -> erased.contains(call.invokedAt()) ? withUnknownEffect(call) : call);
    Spec<?> spec =
        calls.stream().anyMatch(Script::isMonitors) ? new Measured<>(script.spec()) : script.spec();
    return MemoisedSearch.decide(
            spec, ExhaustiveSearch.prefix(new History(Start.INITIAL, calls), position), EFFORT)
        .answer();
  }

  private static Operation withUnknownEffect(Operation call) {
    Operation copy = call.copy();
    copy.end(Operation.Status.UNKNOWN, null);
    return copy;
  }

  private static boolean isPromise(Operation call) {
    return call.argument() != null && !call.name().equals("trim");
  }

  private static Answer decide(Script script, History history) {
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
