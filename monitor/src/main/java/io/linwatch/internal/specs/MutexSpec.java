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

/** A lock that is not reentrant and that anyone may release: the state is whether it is held. */
public final class MutexSpec extends BuiltIn<Boolean> {
  static final List<OperationType> OPERATIONS =
      List.of(
          declare("acquire", Action.UPDATE, Argument.AMOUNT, Returns.NOTHING)
              .waiting()
              .alias(
                  "lock/0 lockInterruptibly/0 acquireUninterruptibly/0"
                      + " acquireUninterruptibly/1"),
          declare("release", Action.UPDATE, Argument.AMOUNT, Returns.NOTHING).alias("unlock/0"),
          declare("try-acquire", Action.UPDATE, Argument.AMOUNT, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .orElse("acquire")
              .alias("tryLock/0"));

  MutexSpec(Parameters parameters) {
    super(parameters, Family.LOCK, OPERATIONS);
  }

  @Override
  public Boolean initial() {
    return false;
  }

  @Override
  public void step(Boolean held, Invocation call, Outcomes<Boolean> outcomes) {
    switch (call.name()) {
      case "acquire" -> {
        if (!held) {
          outcomes.completes(true);
        }
      }
      case "release" -> {
        if (held) {
          outcomes.completes(false);
        }
      }
      case "try-acquire" -> outcomes.returns(!held, true);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Boolean> states) {
    states.accept(!call.name().equals("release"));
  }
}
