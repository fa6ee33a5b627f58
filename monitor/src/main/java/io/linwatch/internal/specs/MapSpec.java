package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A map, one key at a time: the state is that key's value, or {@link Nothing}. */
public sealed class MapSpec extends BuiltIn<Object> permits CacheSpec {
  static final List<OperationType> OPERATIONS =
      List.of(
          declare("get", Action.READ, Argument.NONE, Returns.VALUE)
              .onKey()
              .alias("lookup/1 getIfPresent/1"),
          declare("contains-key", Action.READ, Argument.NONE, Returns.BOOLEAN).onKey(),
          declare("get-or-default", Action.READ, Argument.VALUE, Returns.VALUE).onKey(),
          declare("put", Action.STORE, Argument.VALUE, Returns.VALUE)
              .onKey()
              .orElse("store")
              .alias("insert/2 set/2"),
          declare("store-if-absent", Action.STORE, Argument.VALUE, Returns.IGNORED).onKey(),
          declare("store-if-present", Action.REPLACE, Argument.VALUE, Returns.IGNORED).onKey(),
          declare("store", Action.STORE, Argument.VALUE, Returns.IGNORED)
              .onKey()
              .with(Effect.OVERWRITES),
          declare("remove", Action.DELETE, Argument.NONE, Returns.VALUE)
              .onKey()
              .with(Effect.CHANGES_IF_PRESENT)
              .orElse("store")
              .alias("delete/1 invalidate/1"),
          declare("replace", Action.REPLACE, Argument.VALUE, Returns.VALUE)
              .onKey()
              .with(Effect.CHANGES_IF_PRESENT)
              .orElse("store-if-present"),
          declare("put-if-absent", Action.STORE, Argument.VALUE, Returns.VALUE)
              .onKey()
              .with(Effect.CHANGES_IF_ABSENT)
              .orElse("store-if-absent"),
          declare("replace-if", Action.REPLACE, Argument.PAIR, Returns.BOOLEAN)
              .onKey()
              .with(Effect.CHANGES_IF_TRUE)
              .alias("replace/3"),
          declare("remove-if", Action.DELETE, Argument.VALUE, Returns.BOOLEAN)
              .onKey()
              .with(Effect.CHANGES_IF_TRUE)
              .alias("remove/2"),
          declare("discard-if", Action.DELETE, Argument.VALUE, Returns.IGNORED).onKey(),
          declare("compute", Action.UPDATE, Argument.NONE, Returns.OLD_AND_NEW)
              .onKey()
              .with(Effect.COMPUTES),
          declare("compute-if-present", Action.UPDATE, Argument.NONE, Returns.OLD_AND_NEW)
              .onKey()
              .with(Effect.COMPUTES),
          declare("compute-if-absent", Action.UPDATE, Argument.NONE, Returns.VALUE)
              .onKey()
              .with(Effect.COMPUTES),
          declare("merge", Action.UPDATE, Argument.VALUE, Returns.OLD_AND_NEW)
              .onKey()
              .with(Effect.COMPUTES));

  MapSpec(Parameters parameters) {
    this(parameters, OPERATIONS);
  }

  MapSpec(Parameters parameters, List<OperationType> types) {
    super(parameters, Family.MAP, types);
  }

  @Override
  public final Object initial() {
    return Nothing.ABSENT;
  }

  @Override
  public final @Nullable Object partition(Invocation call) {
    return call.key();
  }

  @Override
  public void step(Object state, Invocation call, Outcomes<Object> outcomes) {
    Object value = Nothing.value(state);
    Object argument = call.argument();
    Object stored = Nothing.state(argument);
    switch (call.name()) {
      case "get" -> outcomes.returns(value, state);
      case "put" -> outcomes.returns(value, stored);
      case "remove" -> outcomes.returns(value, Nothing.ABSENT);
      case "put-if-absent" -> outcomes.returns(value, value == null ? stored : state);
      case "replace" -> outcomes.returns(value, value == null ? state : stored);
      case "store" -> outcomes.completes(stored);
      case "store-if-absent" -> outcomes.completes(value == null ? stored : state);
      case "store-if-present" -> outcomes.completes(value == null ? state : stored);
      case "contains-key" -> outcomes.returns(value != null, state);
      case "get-or-default" -> outcomes.returns(value == null ? argument : value, state);
      case "remove-if" -> swapIf(state, argument, null, outcomes);
      case "discard-if" -> discardIf(state, argument, outcomes);
      case "replace-if" ->
          swapIf(
              state, Arguments.first(call, argument), Arguments.second(call, argument), outcomes);
      case "compute", "compute-if-present", "compute-if-absent", "merge" -> {
        if (Arguments.succeeds(call)) {
          compute(value, call, ((Operation) call).result(), outcomes);
        } else if (onlyFinds(state, call)) {
          outcomes.returns(value, state);
        }
      }
      default -> throw unknown(call.name());
    }
  }

  /** Whether a call with a function will not run it in this state, so that its result is known. */
  public boolean onlyFinds(Object state, Invocation call) {
    return state != Nothing.ABSENT && call.name().equals("compute-if-absent");
  }

  private static void swapIf(
      Object state, @Nullable Object expected, @Nullable Object next, Outcomes<Object> outcomes) {
    boolean same = state.equals(expected);
    if (same || (state instanceof Opaque && expected instanceof Opaque)) {
      outcomes.returns(true, Nothing.state(next));
    }
    if (!same) {
      outcomes.returns(false, state);
    }
  }

  private static void discardIf(
      Object state, @Nullable Object expected, Outcomes<Object> outcomes) {
    boolean same = state.equals(expected);
    outcomes.completes(same ? Nothing.ABSENT : state);
    if (!same && state instanceof Opaque && expected instanceof Opaque) {
      outcomes.completes(Nothing.ABSENT);
    }
  }

  private static void compute(
      @Nullable Object value, Invocation call, @Nullable Object result, Outcomes<Object> outcomes) {
    Object computed = computed(call, result);
    if (call.name().equals("compute-if-absent")) {
      Object now = value == null ? computed : value;
      outcomes.returns(now, Nothing.state(now));
    } else {
      Object now = value == null && call.name().equals("compute-if-present") ? null : computed;
      outcomes.returns(Arrays.asList(value, now), Nothing.state(now));
    }
  }

  /** A result of one of the compute family which says that its function chose this value. */
  public static @Nullable Object resultOfComputing(Invocation call, @Nullable Object value) {
    return call.name().equals("compute-if-absent") ? value : Arrays.asList(null, value);
  }

  private static @Nullable Object computed(Invocation call, @Nullable Object result) {
    return call.name().equals("compute-if-absent") ? result : Arguments.second(call, result);
  }

  @Override
  public final void learn(Invocation call, @Nullable Object result, Consumer<Object> states) {
    Object argument = call.argument();
    switch (call.name()) {
      case "get" -> states.accept(Nothing.state(result));
      case "put", "store" -> states.accept(Nothing.state(argument));
      case "remove" -> states.accept(Nothing.ABSENT);
      case "put-if-absent" -> states.accept(Nothing.state(result == null ? argument : result));
      case "replace" -> states.accept(Nothing.state(result == null ? null : argument));
      case "compute", "compute-if-present", "compute-if-absent", "merge" ->
          states.accept(Nothing.state(computed(call, result)));
      case "get-or-default" -> {
        states.accept(Nothing.state(result));
        if (result != null && result.equals(argument)) {
          states.accept(Nothing.ABSENT);
        }
      }
      case "contains-key", "remove-if" -> {
        if (Arguments.isTrue(result) == call.name().equals("remove-if")) {
          states.accept(Nothing.ABSENT);
        }
      }
      case "replace-if" -> {
        if (Arguments.isTrue(result)) {
          states.accept(Nothing.state(Arguments.second(call, argument)));
        }
      }
      default -> {}
    }
  }
}
