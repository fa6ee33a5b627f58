package io.linwatch.internal.specs;

import static io.linwatch.internal.specs.OperationType.adding;
import static io.linwatch.internal.specs.OperationType.offering;
import static io.linwatch.internal.specs.OperationType.peeking;
import static io.linwatch.internal.specs.OperationType.polling;
import static io.linwatch.internal.specs.OperationType.taking;

import io.linwatch.internal.specs.OperationType.End;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;

/** A queue that is open at both ends. */
public final class DequeSpec extends SequenceSpec {
  private static final List<OperationType> OPERATIONS =
      List.of(
          adding("add-first", End.FRONT).alias("offerFirst/1 putFirst/1 push/1"),
          adding("add-last", End.BACK).alias("offerLast/1 putLast/1 add/1 offer/1 put/1"),
          taking("take-first", End.FRONT).alias("take/0"),
          taking("take-last", End.BACK),
          offering("offer-first", End.FRONT).orElse("add-first"),
          offering("offer-last", End.BACK).orElse("add-last"),
          polling("poll-first", End.FRONT).alias("removeFirst/0 poll/0 remove/0 pop/0"),
          polling("poll-last", End.BACK).alias("removeLast/0"),
          peeking("peek-first", End.FRONT).alias("getFirst/0 peek/0 element/0"),
          peeking("peek-last", End.BACK).alias("getLast/0"));

  DequeSpec(Parameters parameters) {
    super(parameters, Family.DEQUE, OPERATIONS, parameters.positive("capacity", UNBOUNDED));
  }

  @Override
  public void step(Sequence deque, Invocation call, Outcomes<Sequence> outcomes) {
    int last = deque.size() - 1;
    switch (call.name()) {
      case "add-first" -> add(deque, call, () -> deque.insert(0, call.argument()), outcomes);
      case "add-last" -> add(deque, call, () -> deque.append(call.argument()), outcomes);
      case "offer-first" -> offer(deque, call, () -> deque.insert(0, call.argument()), outcomes);
      case "offer-last" -> offer(deque, call, () -> deque.append(call.argument()), outcomes);
      case "poll-first" -> poll(deque, 0, outcomes);
      case "poll-last" -> poll(deque, last, outcomes);
      case "take-first" -> take(deque, 0, outcomes);
      case "take-last" -> take(deque, last, outcomes);
      case "peek-first" -> peek(deque, 0, outcomes);
      case "peek-last" -> peek(deque, last, outcomes);
      default -> throw unknown(call.name());
    }
  }
}
