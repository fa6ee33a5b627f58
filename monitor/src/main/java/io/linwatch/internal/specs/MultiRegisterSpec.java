package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pcollections.HashTreePMap;
import org.pcollections.PMap;

/**
 * Registers that are read and written in transactions. A transaction is a list of steps such as
 * {@code [write, x, 3]} and {@code [read, y, null]}, and returns them with what each read saw.
 */
public final class MultiRegisterSpec extends BuiltIn<PMap<Object, Object>> {
  private static final List<OperationType> OPERATIONS =
      List.of(declare("txn", Action.UPDATE, Argument.VALUE, Returns.VALUES));

  private final Object initial;

  MultiRegisterSpec(Parameters parameters) {
    super(parameters, Family.OTHER, OPERATIONS);
    initial = Nothing.state(parameters.value("initial"));
  }

  /** The registers that hold something other than their initial value. */
  @Override
  public PMap<Object, Object> initial() {
    return HashTreePMap.empty();
  }

  @Override
  public void step(
      PMap<Object, Object> registers, Invocation call, Outcomes<PMap<Object, Object>> outcomes) {
    List<List<?>> steps = steps(call.argument());
    if (steps == null) {
      throw new IllegalArgumentException(
          "'%s' needs a list of steps such as [read, x, null]".formatted(typeOf(call)));
    }
    List<List<?>> done = new ArrayList<>();
    for (List<?> step : steps) {
      Object key = Nothing.state(step.get(1));
      if (!isRead(step)) {
        Object value = Nothing.state(step.get(2));
        registers = value.equals(initial) ? registers.minus(key) : registers.plus(key, value);
      }
      Object held = Nothing.value(registers.getOrDefault(key, initial));
      done.add(Arrays.asList(step.get(0), step.get(1), held));
    }
    outcomes.returns(done, registers);
  }

  @Override
  public @Nullable Object canonical(@Nullable Object result) {
    List<List<?>> steps = steps(result);
    return steps == null ? result : steps;
  }

  @Override
  public int size(PMap<Object, Object> registers) {
    return registers.size();
  }

  /** Whether one of the {@link #steps} is a read. */
  public static boolean isRead(List<?> step) {
    return Objects.equals(step.get(0), "read");
  }

  /** A transaction's steps, each spelt in one way; null if the value is not a transaction. */
  public static @Nullable List<List<?>> steps(@Nullable Object value) {
    if (!(value instanceof List<?> written)) {
      return null;
    }
    List<List<?>> steps = new ArrayList<>(written.size());
    for (Object each : written) {
      if (!(each instanceof List<?> step) || step.size() != 3) {
        return null;
      }
      String kind =
          switch (String.valueOf(step.get(0))) {
            case "read", ":read", "r", ":r" -> "read";
            case "write", ":write", "w", ":w" -> "write";
            default -> null;
          };
      if (kind == null) {
        return null;
      }
      steps.add(
          Arrays.asList(kind, Arguments.widened(step.get(1)), Arguments.widened(step.get(2))));
    }
    return steps;
  }
}
