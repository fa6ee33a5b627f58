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

/** A set, one element at a time: the state is whether that element is in it. */
public final class SetSpec extends BuiltIn<Boolean> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          declare("add", Action.UPDATE, Argument.VALUE, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .alias("insert/1"),
          declare("remove", Action.DELETE, Argument.VALUE, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .alias("delete/1"),
          declare("discard", Action.DELETE, Argument.VALUE, Returns.IGNORED),
          declare("contains", Action.READ, Argument.VALUE, Returns.BOOLEAN)
              .alias("member/1 has/1"));

  SetSpec(Parameters parameters) {
    super(parameters, Family.SET, OPERATIONS);
  }

  @Override
  public Boolean initial() {
    return false;
  }

  @Override
  public @Nullable Object partition(Invocation call) {
    return call.argument();
  }

  @Override
  public void step(Boolean present, Invocation call, Outcomes<Boolean> outcomes) {
    switch (call.name()) {
      case "add" -> outcomes.returns(!present, true);
      case "remove" -> outcomes.returns(present, false);
      case "discard" -> outcomes.completes(false);
      case "contains" -> outcomes.returns(present, present);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Boolean> states) {
    states.accept(
        call.name().equals("contains") ? Arguments.isTrue(result) : call.name().equals("add"));
  }
}
