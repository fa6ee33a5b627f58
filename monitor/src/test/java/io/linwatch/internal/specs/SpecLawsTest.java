package io.linwatch.internal.specs;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Steps;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * The checkers' short cuts rest on what a spec says of itself. This holds each spec to its word.
 */
class SpecLawsTest {
  @TestFactory
  Stream<DynamicTest> whatASpecDeclaresIsTrueOfItsSteps() {
    return EverySpec.withParameters().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> walk(spec)));
  }

  private static <S> void walk(BuiltIn<S> spec) {
    for (int seed = 0; seed < 20; seed++) {
      S state = spec.initial();
      Operation previous = null;
      for (Operation call :
          SmallHistories.busy(spec, spec.operations(), 1, 10 + seed).operations()) {
        if (call.status() != Status.OK) {
          continue;
        }
        Set<S> after = after(spec, Set.of(state), call);
        for (S next : after) {
          checkStep(spec, state, call, next);
        }
        if (previous != null && spec.commute(call, previous)) {
          assertThat(after(spec, after, previous))
              .isEqualTo(after(spec, after(spec, Set.of(state), previous), call));
        }
        state = after.stream().findFirst().orElse(state);
        previous = call;
      }
    }
  }

  private static <S> void checkStep(BuiltIn<S> spec, S state, Operation call, S next) {
    OperationType type = spec.typeOf(call);
    Effect effect = type.effect();
    if (spec.family().isCollection()) {
      int growth = spec.size(next) - spec.size(state);
      assertThat(growth > 0)
          .as("%s inserts", call)
          .isEqualTo(type.inserts() && !type.refused(call));
      assertThat(growth >= 0 || type.removes()).as("%s removes", call).isTrue();
      assertThat(type.foundEmpty(call)).isEqualTo(!type.inserts() && spec.size(state) == 0);
    }
    Operation otherResult = call.copyWith(call.key(), call.argument(), List.of("a", "b"));
    if (effect != Effect.COMPUTES && spec.canonical(otherResult.result()) instanceof List) {
      assertThat(after(spec, Set.of(state), otherResult).isEmpty())
          .as("the result of %s matters", call)
          .isEqualTo(type.hasResult());
    }
    assertThat(spec.operations()).contains(type.withoutResult());
    if (effect.onlyObserves(call.result())) {
      assertThat(next).as("%s only observes", call).isEqualTo(state);
    }
    if (effect == Effect.OVERWRITES) {
      Operation hidden = call.copyWith(call.key(), 77L, null);
      assertThat(after(spec, after(spec, Set.of(state), hidden), call)).containsExactly(next);
    }
    List<S> learnt = new ArrayList<>();
    spec.learn(call, call.result(), learnt::add);
    assertThat(learnt.isEmpty() || learnt.contains(next)).as("%s reveals %s", call, next).isTrue();
  }

  private static <S> Set<S> after(BuiltIn<S> spec, Set<S> states, Operation call) {
    Steps<S> steps = new Steps<>(spec);
    Set<S> after = new LinkedHashSet<>();
    for (S state : states) {
      IntStream.range(0, steps.step(state, call)).forEach(i -> after.add(steps.state(i)));
    }
    return after;
  }
}
