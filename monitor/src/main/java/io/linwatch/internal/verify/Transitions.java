package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.SortedMapSpec;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Steps a spec. Besides the spec's own states it knows two that stand for many: {@link #ANY}, and a
 * collection with {@link UnknownElements}. Those allow at least what each of their states allows.
 */
final class Transitions<S> {
  /** Any state at all. It allows every call, until one reveals the state. */
  private static final Object ANY = new Object();

  private static final int FEW = 32;
  private static final Object OTHER_VALUE = new Opaque.Named("some other value");

  /** A state that may follow a call, and what the call returns on the way. */
  record Transition<S>(@Nullable Object result, S next) {}

  private final Spec<S> spec;
  private final @Nullable UnknownElements<S> unknown;
  private final Object first;
  private final List<Operation> calls;

  Transitions(Spec<S> spec, History history) {
    this.spec = spec;
    calls = history.operations();
    if (spec instanceof CollectionSpec<S> collection && !history.start().known()) {
      unknown = new UnknownElements<>(collection, calls);
      first = unknown.atMost(history.start().atMost());
    } else {
      unknown = null;
      // Under a claim spec, the initial state allows all that any other does.
      first = history.start().known() || spec instanceof ClaimSpec ? spec.initial() : ANY;
    }
  }

  /** The state before the first call. */
  Object first() {
    return first;
  }

  /** The steps that one call takes in a state: a long one is slow to rebuild and to compare. */
  @SuppressWarnings("unchecked") // Every other state came from the spec.
  int cost(Object state) {
    if (state == ANY || !(spec instanceof BuiltIn<S> builtIn)) {
      return 1;
    }
    return state instanceof UnknownElements.Contents<?> contents
        ? 1 + builtIn.size((S) contents.known())
        : 1 + builtIn.size((S) state) / 256;
  }

  /** Whether this is one of the spec's own states. */
  static boolean isExact(Object state) {
    return state != ANY && !(state instanceof UnknownElements.Contents);
  }

  /** The states in which a call may leave this one, given its result if that is known. */
  @SuppressWarnings("unchecked") // Every other state came from the spec.
  List<Object> after(Object state, Operation call) {
    if (unknown != null && state instanceof UnknownElements.Contents<?> contents) {
      return unknown.after((UnknownElements.Contents<S>) contents, call);
    }
    List<Object> states = new ArrayList<>(1);
    if (state == ANY) {
      states.addAll(revealed(spec, call));
      return states.isEmpty() ? List.of(ANY) : states;
    }
    if (call.status() != Status.OK
        && spec instanceof BuiltIn<S> builtIn
        && builtIn.typeOf(call).effect() == Effect.COMPUTES) {
      boolean listed = spec instanceof SortedMapSpec || calls.size() <= FEW;
      return listed ? afterAnyValue((S) state, call) : List.of(ANY);
    }
    for (Transition<S> transition : step(spec, (S) state, call)) {
      if (fits(spec, call, transition)) {
        states.add(transition.next());
      }
    }
    return states;
  }

  /**
   * A function of unknown result has stored nothing, a value that some call mentions, or another.
   * {@link #ANY} is quicker among many calls, but would forget a sorted map's other keys.
   */
  private List<Object> afterAnyValue(S state, Operation call) {
    Set<@Nullable Object> values = new HashSet<>(Arrays.asList(null, OTHER_VALUE));
    for (Operation each : calls) {
      for (Object value : Arrays.asList(each.argument(), each.result())) {
        values.add(value);
        values.addAll(value instanceof List<?> pair ? pair : List.of());
      }
    }
    List<Object> states = new ArrayList<>();
    for (Object value : values) {
      Operation guess = call.copy();
      guess.end(Status.OK, MapSpec.resultOfComputing(call, value));
      step(spec, state, guess).forEach(transition -> states.add(transition.next()));
    }
    return states;
  }

  /** The states that may follow a call whatever came before; none if it does not reveal them. */
  static <S> List<S> revealed(Spec<S> spec, Operation call) {
    List<S> states = new ArrayList<>(1);
    if (call.status() == Status.OK) {
      spec.learn(call, call.result(), states::add);
    }
    return states;
  }

  /** All that the spec allows a call in a state, whatever the call really returned. */
  static <S> List<Transition<S>> step(Spec<S> spec, S state, Operation call) {
    List<Transition<S>> transitions = new ArrayList<>(2);
    spec.step(
        state,
        call,
        new Outcomes<>() {
          @Override
          public void returns(@Nullable Object result, S next) {
            transitions.add(new Transition<>(result, next));
          }

          @Override
          public void completes(S next) {
            returns(ANY, next);
          }

          @Override
          public void returnsAny(Function<@Nullable Object, @Nullable S> next, S ifNotSeen) {
            S state =
                call.status() == Status.OK
                    ? next.apply(BuiltIns.canonical(spec, call.result()))
                    : ifNotSeen;
            if (state != null) {
              completes(state);
            }
          }
        });
    return transitions;
  }

  static boolean fits(Spec<?> spec, Operation call, Transition<?> transition) {
    return call.status() != Status.OK
        || transition.result() == ANY
        || Objects.equals(transition.result(), BuiltIns.canonical(spec, call.result()));
  }
}
