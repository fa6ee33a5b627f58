package io.linwatch.internal.track.deque;

import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.DequeSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.End;
import io.linwatch.spec.Spec;
import java.util.Map;

/** A way to use a deque. The cheaper ones come first. */
enum Form {
  QUEUE(1),
  BACKWARD_QUEUE(2),
  STACK_AT_FRONT(4),
  STACK_AT_BACK(8),
  MIXED(16);

  /** The set of all forms. */
  static final int ALL = 31;

  /** The set of forms that know nothing of a capacity. */
  static final int STACKS = STACK_AT_FRONT.bit | STACK_AT_BACK.bit;

  private static final Form[] FORMS = values();

  final int bit;

  Form(int bit) {
    this.bit = bit;
  }

  /** The cheapest of a set of forms. Every set has the mixed one. */
  static Form cheapest(int forms) {
    return FORMS[Integer.numberOfTrailingZeros(forms)];
  }

  /** The set of forms that have one of a deque's operations. */
  static int allowing(OperationType type) {
    boolean front = type.end() == End.FRONT;
    Form queue = type.inserts() == front ? BACKWARD_QUEUE : QUEUE;
    return queue.bit | (front ? STACK_AT_FRONT : STACK_AT_BACK).bit | MIXED.bit;
  }

  /** What a queue or a stack calls one of a deque's operations. A stack has no offer. */
  String nameOf(OperationType type) {
    boolean stack = isIn(STACKS);
    if (type.inserts()) {
      return stack ? "push" : type.offers() ? "offer" : "enqueue";
    }
    return type.reads() ? "peek" : type.waits() ? "take" : stack ? "pop" : "dequeue";
  }

  boolean isIn(int forms) {
    return (forms & bit) != 0;
  }

  /** The spec of the object that a deque used in this way is. */
  Spec<?> spec(DequeSpec deque) {
    if (this == MIXED) {
      return deque;
    }
    return isIn(STACKS)
        ? BuiltIns.named("stack", Map.of("distinct", String.valueOf(deque.distinct())))
        : BuiltIns.named("queue", deque.parameters());
  }
}
