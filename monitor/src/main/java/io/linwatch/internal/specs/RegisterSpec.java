package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.declare;

import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A single value, or {@link Nothing}. */
public sealed class RegisterSpec extends BuiltIn<Object> permits CounterSpec {
  static final List<OperationType> OPERATIONS =
      List.of(
          declare("read", Action.READ, Argument.NONE, Returns.VALUE)
              .alias("get/0 value/0 getValue/0 count/0 getCount/0 getAcquire/0 getOpaque/0"),
          declare("write", Action.UPDATE, Argument.VALUE, Returns.NOTHING)
              .with(Effect.OVERWRITES)
              .alias("set/1 setValue/1 lazySet/1 setRelease/1 setOpaque/1 setPlain/1"),
          declare("cas", Action.UPDATE, Argument.PAIR, Returns.NOTHING)
              .alias(
                  "weakCompareAndSet/2 weakCompareAndSetPlain/2"
                      + " weakCompareAndSetVolatile/2 weakCompareAndSetAcquire/2"
                      + " weakCompareAndSetRelease/2"),
          declare("swap", Action.UPDATE, Argument.VALUE, Returns.VALUE).alias("getAndSet/1"),
          declare("compare-and-exchange", Action.UPDATE, Argument.PAIR, Returns.VALUE)
              .alias("compareAndExchangeAcquire/2 compareAndExchangeRelease/2"),
          declare("compare-and-set", Action.UPDATE, Argument.PAIR, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .alias("cas/2"));

  private final @Nullable Object initial;

  RegisterSpec(Parameters parameters) {
    this(parameters, Family.REGISTER, OPERATIONS, parameters.value("initial"));
  }

  RegisterSpec(
      Parameters parameters, Family family, List<OperationType> types, @Nullable Object initial) {
    super(parameters, family, types);
    this.initial = initial;
  }

  @Override
  public final Object initial() {
    return holding(initial);
  }

  /** Calls with a key address one cell of an array of registers. */
  @Override
  public final @Nullable Object partition(Invocation call) {
    return call.key();
  }

  @Override
  public void step(Object state, Invocation call, Outcomes<Object> outcomes) {
    Object value = Nothing.value(state);
    switch (call.name()) {
      case "read" -> outcomes.returns(value, state);
      case "write" -> outcomes.completes(holding(call.argument()));
      case "swap" -> outcomes.returns(value, holding(call.argument()));
      case "cas" -> {
        if (expects(call, state)) {
          outcomes.completes(replacement(call));
        }
      }
      case "compare-and-set" -> outcomes.returns(expects(call, state), exchanged(call, state));
      case "compare-and-exchange" -> outcomes.returns(value, exchanged(call, state));
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Object> states) {
    switch (call.name()) {
      case "read" -> states.accept(holding(result));
      case "write", "swap" -> states.accept(holding(call.argument()));
      case "compare-and-exchange" -> states.accept(exchanged(call, holding(result)));
      case "cas", "compare-and-set" -> {
        if (call.name().equals("cas") || Arguments.isTrue(result)) {
          states.accept(replacement(call));
        }
      }
      default -> {}
    }
  }

  @Override
  public final @Nullable Object canonical(@Nullable Object result) {
    return Arguments.widened(result);
  }

  private Object holding(@Nullable Object value) {
    return Nothing.state(canonical(value));
  }

  private boolean expects(Invocation call, Object state) {
    return state.equals(holding(Arguments.first(call, call.argument())));
  }

  private Object replacement(Invocation call) {
    return holding(Arguments.second(call, call.argument()));
  }

  private Object exchanged(Invocation call, Object state) {
    return expects(call, state) ? replacement(call) : state;
  }
}
