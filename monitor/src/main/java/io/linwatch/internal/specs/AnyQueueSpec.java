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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A queue of any discipline: it says where an element joins, and how many may leave next. */
public abstract class AnyQueueSpec extends SequenceSpec {
  static final List<OperationType> OPERATIONS =
      List.of(
          adding("enqueue", End.BACK)
              .alias("enq/1 offer/1 add/1 put/1 insert/1 push/1 relaxedOffer/1"),
          taking("take", End.FRONT),
          offering("offer", End.BACK).orElse("enqueue"),
          polling("dequeue", End.FRONT)
              .alias(
                  "deq/0 poll/0 remove/0 pop/0 relaxedPoll/0 deleteMin/0 removeMin/0"
                      + " extractMin/0 pollMin/0"),
          peeking("peek", End.FRONT).alias("element/0 findMin/0 peekMin/0"));

  AnyQueueSpec(Parameters parameters, Family family) {
    super(parameters, family, OPERATIONS, parameters.positive("capacity", UNBOUNDED));
  }

  Sequence join(Sequence queue, @Nullable Object element) {
    return queue.append(element);
  }

  /** Whether the element at an index behind the head may leave next, as all before it may. */
  abstract boolean mayLeave(Sequence queue, int index);

  @Override
  public final void step(Sequence queue, Invocation call, Outcomes<Sequence> outcomes) {
    switch (call.name()) {
      case "enqueue" -> add(queue, call, () -> join(queue, call.argument()), outcomes);
      case "offer" -> offer(queue, call, () -> join(queue, call.argument()), outcomes);
      case "dequeue" -> front(queue).forEach(index -> poll(queue, index, outcomes));
      case "take" -> front(queue).forEach(index -> take(queue, index, outcomes));
      case "peek" -> front(queue).forEach(index -> peek(queue, index, outcomes));
      default -> throw unknown(call.name());
    }
  }

  private IntStream front(Sequence queue) {
    int end = 1;
    while (end < queue.size() && mayLeave(queue, end)) {
      end++;
    }
    return IntStream.range(0, end);
  }
}
