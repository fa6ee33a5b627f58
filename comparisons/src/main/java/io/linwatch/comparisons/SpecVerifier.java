package io.linwatch.comparisons;

import io.linwatch.demo.load.Subject;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionResult;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.kotlinx.lincheck.execution.ResultWithClock;
import org.jetbrains.kotlinx.lincheck.util.ValueResult;
import org.jetbrains.kotlinx.lincheck.util.VoidResult;
import org.jetbrains.lincheck.datastructures.verifier.CachedVerifier;
import org.jspecify.annotations.Nullable;

/**
 * Judges a blocking queue's results by its Linwatch spec. Lincheck's verifier needs a sequential
 * class with one outcome for each call, but these specs block, and two are nondeterministic.
 */
public final class SpecVerifier extends CachedVerifier {
  private final Spec<?> spec;

  /** Lincheck passes the test class. */
  public SpecVerifier(Class<?> test) {
    Subject subject =
        Subject.ALL.stream().filter(s -> LincheckTests.of(s) == test).findFirst().orElseThrow();
    spec = BuiltIns.named(subject.spec(), subject.parameters());
  }

  @Override
  public boolean verifyResultsImpl(ExecutionScenario scenario, ExecutionResult results) {
    return new Search<>(spec, scenario.getThreads(), results.getThreadsResultsWithClock())
        .linearizable();
  }

  private record Search<S>(
      Spec<S> spec, List<List<Actor>> actors, List<List<ResultWithClock>> results) {
    boolean linearizable() {
      return from(spec.initial(), new int[actors.size()]);
    }

    /** Whether the calls that are left can follow, when each thread has done so many. */
    private boolean from(S state, int[] done) {
      boolean finished = true;
      for (int thread = 0; thread < done.length; thread++) {
        if (done[thread] == actors.get(thread).size()) {
          continue;
        }
        finished = false;
        ResultWithClock result = results.get(thread).get(done[thread]);
        if (IntStream.range(0, done.length)
            .allMatch(t -> done[t] >= result.getClockOnStart().get(t))) {
          int[] next = done.clone();
          Actor actor = actors.get(thread).get(next[thread]++);
          if (after(state, actor, result.getResult()).stream().anyMatch(s -> from(s, next))) {
            return true;
          }
        }
      }
      return finished;
    }

    private List<S> after(S state, Actor actor, @Nullable Object actual) {
      List<S> states = new ArrayList<>();
      Object argument = actor.getArguments().isEmpty() ? null : actor.getArguments().get(0);
      spec.step(
          state,
          new Operation(actor, actor.getMethod().getName(), null, argument),
          new Outcomes<>() {
            @Override
            public void returns(@Nullable Object result, S next) {
              if (new ValueResult(result).equals(actual)) {
                states.add(next);
              }
            }

            @Override
            public void completes(S next) {
              if (actual instanceof VoidResult) {
                states.add(next);
              }
            }
          });
      return states;
    }
  }
}
