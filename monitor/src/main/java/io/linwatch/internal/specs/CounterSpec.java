package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A register of numbers that can also be added to. A whole number wraps round at 32 or 64 bits. */
public final class CounterSpec extends RegisterSpec {
  private static final List<OperationType> OPERATIONS =
      extend(
          RegisterSpec.OPERATIONS,
          declare("add", Action.UPDATE, Argument.AMOUNT, Returns.NOTHING)
              .alias("increment/0 increment/1 decrement/0 inc/0 inc/1 dec/0"),
          declare("get-and-add", Action.UPDATE, Argument.AMOUNT, Returns.VALUE)
              .alias("getAndIncrement/0 getAndDecrement/0 fetchAndAdd/1"),
          declare("add-and-get", Action.UPDATE, Argument.AMOUNT, Returns.VALUE)
              .alias("incrementAndGet/0 decrementAndGet/0"));

  private final boolean narrow;

  CounterSpec(Parameters parameters) {
    super(parameters, Family.COUNTER, OPERATIONS, parameters.number("initial", 0));
    narrow = parameters.choice("bits", "64", "32").equals("32");
  }

  @Override
  public void step(Object count, Invocation call, Outcomes<Object> outcomes) {
    switch (call.name()) {
      case "add" -> outcomes.completes(plus(count, call));
      case "get-and-add" -> outcomes.returns(count, plus(count, call));
      case "add-and-get" -> {
        Number sum = plus(count, call);
        outcomes.returns(sum, sum);
      }
      default -> super.step(count, call, outcomes);
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Object> states) {
    switch (call.name()) {
      case "get-and-add" -> states.accept(plus(result, call));
      case "add-and-get" ->
          states.accept(
              Arguments.isFraction(result)
                  ? Objects.requireNonNull(result)
                  : (Object) Arguments.number(call, result));
      default -> super.learn(call, result, states);
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals("add") && b.name().equals("add");
  }

  private Number plus(@Nullable Object count, Invocation call) {
    long sum = Arguments.number(call, count) + Arguments.number(call, call.argument());
    if (count instanceof Number a
        && call.argument() instanceof Number b
        && (Arguments.isFraction(a) || Arguments.isFraction(b))) {
      Double exact = a.doubleValue() + b.doubleValue();
      return Arguments.isFraction(exact) ? (Number) exact : (Number) exact.longValue();
    }
    return narrow ? (long) (int) sum : sum;
  }
}
