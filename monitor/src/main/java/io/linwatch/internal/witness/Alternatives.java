package io.linwatch.internal.witness;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Finds results that the culprit could have had: it collects candidates, then tries each one. */
final class Alternatives {
  private static final int MOST = 5;
  private static final int MOST_CANDIDATES = 32;

  private Alternatives() {}

  static Witness add(Spec<?> spec, Witness witness, Trials trials) {
    Operation culprit = witness.culprit();
    List<@Nullable Object> alternatives = new ArrayList<>();
    for (Object result : candidates(spec, witness, trials)) {
      History changed =
          Trials.ending(
              witness.history(),
              call -> call.invokedAt() == culprit.invokedAt(),
              Status.OK,
              result);
      if (alternatives.size() < MOST && trials.fits(changed)) {
        alternatives.add(result);
      }
    }
    return new Witness(
        witness.history(), culprit, witness.conflicting(), alternatives, witness.whole());
  }

  private static Set<@Nullable Object> candidates(Spec<?> spec, Witness witness, Trials trials) {
    Set<@Nullable Object> candidates = new LinkedHashSet<>();
    Operation culprit = witness.culprit();
    if (spec instanceof CollectionSpec<?> collection) {
      OperationType type = collection.typeOf(culprit);
      if (type.offers()) {
        candidates.add(type.refused(culprit));
      } else if (!type.inserts()) {
        witness.operations().stream()
            .filter(call -> collection.typeOf(call).inserts())
            .limit(MOST_CANDIDATES)
            .forEach(call -> candidates.add(call.argument()));
        if (!type.waits()) {
          candidates.add(null);
        }
      }
    } else {
      trials.verdict(new Listening<>(spec, culprit, candidates), witness.history());
    }
    candidates.remove(culprit.result());
    return candidates;
  }

  /** A spec that notes each result that it allows to a call like the culprit. */
  private record Listening<S>(Spec<S> spec, Operation culprit, Set<@Nullable Object> results)
      implements Spec<S> {
    @Override
    public S initial() {
      return spec.initial();
    }

    @Override
    public void learn(Invocation call, @Nullable Object result, Consumer<S> states) {
      spec.learn(call, result, states);
    }

    @Override
    public @Nullable Object partition(Invocation call) {
      return spec.partition(call);
    }

    @Override
    public void step(S state, Invocation call, Outcomes<S> outcomes) {
      boolean alike =
          call.name().equals(culprit.name())
              && call.process().equals(culprit.process())
              && Objects.equals(call.argument(), culprit.argument());
      spec.step(
          state,
          call,
          new Outcomes<>() {
            @Override
            public void returns(@Nullable Object result, S next) {
              if (alike && results.size() < MOST_CANDIDATES) {
                results.add(result);
              }
              outcomes.returns(result, next);
            }

            @Override
            public void completes(S next) {
              outcomes.completes(next);
            }

            @Override
            public void returnsAny(Function<@Nullable Object, @Nullable S> next, S ifNotSeen) {
              outcomes.returnsAny(next, ifNotSeen);
            }
          });
    }
  }
}
