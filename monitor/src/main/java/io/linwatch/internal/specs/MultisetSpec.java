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

/** A multiset, one element at a time: the state is how many copies of that element it holds. */
public final class MultisetSpec extends BuiltIn<Long> {
  private static final List<OperationType> OPERATIONS =
      List.of(
          declare("add", Action.UPDATE, Argument.VALUE, Returns.IGNORED).alias("insert/1"),
          declare("remove", Action.DELETE, Argument.VALUE, Returns.BOOLEAN)
              .with(Effect.CHANGES_IF_TRUE)
              .alias("delete/1"),
          declare("contains", Action.READ, Argument.VALUE, Returns.BOOLEAN).alias("member/1 has/1"),
          declare("count", Action.READ, Argument.VALUE, Returns.NUMBER));

  MultisetSpec(Parameters parameters) {
    super(parameters, Family.SET, OPERATIONS);
  }

  @Override
  public Long initial() {
    return 0L;
  }

  @Override
  public @Nullable Object partition(Invocation call) {
    return call.argument();
  }

  @Override
  public void step(Long copies, Invocation call, Outcomes<Long> outcomes) {
    switch (call.name()) {
      case "add" -> outcomes.completes(copies + 1);
      case "remove" -> outcomes.returns(copies > 0, Math.max(0, copies - 1));
      case "contains" -> outcomes.returns(copies > 0, copies);
      case "count" -> outcomes.returns(copies, copies);
      default -> throw unknown(call.name());
    }
  }

  @Override
  public void learn(Invocation call, @Nullable Object result, Consumer<Long> states) {
    if (call.name().equals("count")) {
      if (result instanceof Number count && count.longValue() >= 0) {
        states.accept(count.longValue());
      }
    } else if (!call.name().equals("add") && !Arguments.isTrue(result)) {
      states.accept(0L);
    }
  }

  @Override
  public boolean commute(Invocation a, Invocation b) {
    return a.name().equals("add") && b.name().equals("add");
  }
}
