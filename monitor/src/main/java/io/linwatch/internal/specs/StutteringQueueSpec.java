package io.linwatch.internal.specs;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Wing and Gong's stuttering queue: FIFO, but the head may be returned up to {@code j} times. */
public final class StutteringQueueSpec extends CollectionSpec<StutteringQueueSpec.State> {
  /** The elements, and how often the head has been returned so far. */
  public record State(Sequence items, int returned) {
    State append(@Nullable Object element) {
      return new State(items.append(element), returned);
    }
  }

  private final int j;

  StutteringQueueSpec(Parameters parameters) {
    super(
        parameters,
        Family.RELAXED_QUEUE,
        AnyQueueSpec.OPERATIONS,
        parameters.positive("capacity", UNBOUNDED));
    j = parameters.positive("j");
  }

  public int j() {
    return j;
  }

  @Override
  public State holding(List<?> elements) {
    return new State(Sequence.of(elements), 0);
  }

  @Override
  public Sequence elements(State state) {
    return state.items;
  }

  @Override
  public void step(State queue, Invocation call, Outcomes<State> outcomes) {
    Object head = queue.items.size() == 0 ? null : queue.items.get(0);
    switch (call.name()) {
      case "enqueue" -> add(queue, call, () -> queue.append(call.argument()), outcomes);
      case "offer" -> offer(queue, call, () -> queue.append(call.argument()), outcomes);
      case "peek" -> outcomes.returns(head, queue);
      case "dequeue", "take" -> {
        if (head != null) {
          outcomes.returns(head, new State(queue.items.remove(0), 0));
          if (queue.returned + 1 < j) {
            outcomes.returns(head, new State(queue.items, queue.returned + 1));
          }
        } else if (call.name().equals("dequeue")) {
          outcomes.returns(null, queue);
        }
      }
      default -> throw unknown(call.name());
    }
  }
}
