package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.adding;
import static io.linwatch.internal.specs.OperationType.peeking;
import static io.linwatch.internal.specs.OperationType.polling;
import static io.linwatch.internal.specs.OperationType.taking;

import io.linwatch.internal.specs.OperationType.End;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;

/** Last in, first out. */
public final class StackSpec extends SequenceSpec {
  private static final List<OperationType> OPERATIONS =
      List.of(
          adding("push", End.FRONT).alias("offer/1 add/1 put/1 addFirst/1 offerFirst/1"),
          taking("take", End.FRONT).alias("takeFirst/0"),
          polling("pop", End.FRONT).alias("poll/0 remove/0 pollFirst/0 removeFirst/0"),
          peeking("peek", End.FRONT).alias("top/0 element/0 peekFirst/0 getFirst/0"));

  StackSpec(Parameters parameters) {
    super(parameters, Family.STACK, OPERATIONS, UNBOUNDED);
  }

  @Override
  public void step(Sequence stack, Invocation call, Outcomes<Sequence> outcomes) {
    int top = stack.size() - 1;
    switch (call.name()) {
      case "push" -> add(stack, call, () -> stack.append(call.argument()), outcomes);
      case "pop" -> poll(stack, top, outcomes);
      case "take" -> take(stack, top, outcomes);
      case "peek" -> peek(stack, top, outcomes);
      default -> throw unknown(call.name());
    }
  }
}
