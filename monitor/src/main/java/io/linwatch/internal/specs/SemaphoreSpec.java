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

/** A counting semaphore: the state is the number of free permits. */
public final class SemaphoreSpec extends BuiltIn<Long> {
  private static final List<OperationType> OPERATIONS =
      extend(
          MutexSpec.OPERATIONS,
          declare("drain", Action.UPDATE, Argument.NONE, Returns.NUMBER).alias("drainPermits/0"),
          declare("available", Action.READ, Argument.NONE, Returns.NUMBER)
              .alias("availablePermits/0"));

  private final long permits;

  SemaphoreSpec(Parameters parameters) {
    super(parameters, Family.SEMAPHORE, OPERATIONS);
    permits = parameters.number("permits", 0);
  }

  @Override
  public Long initial() {
    return permits;
  }

  @Override
  public void step(Long free, Invocation call, Outcomes<Long> outcomes) {
    long n = amount(call);
    switch (call.name()) {
      case "acquire" -> {
        if (free >= n) {
          outcomes.completes(free - n);
        }
      }
      case "try-acquire" -> outcomes.returns(free >= n, free >= n ? free - n : free);
      case "release" -> outcomes.completes(free + n);
      case "available" -> outcomes.returns(free, free);
      case "drain" -> outcomes.returns(free, 0L);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Long> states) {
    switch (call.name()) {
      case "available" -> states.accept(Arguments.number(call, result));
      case "drain" -> states.accept(0L);
      default -> {}
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals(b.name()) && (a.name().equals("release") || a.name().equals("acquire"));
  }

  /** The number of permits, given alone or as a list of one; 1 if it is not given. */
  private static long amount(Invocation call) {
    Object n =
        call.argument() instanceof List<?> one && one.size() == 1 ? one.get(0) : call.argument();
    return n == null ? 1 : Arguments.number(call, n);
  }
}
