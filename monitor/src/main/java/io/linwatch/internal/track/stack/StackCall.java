package io.linwatch.internal.track.stack;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call to a stack. It is an <i>adder</i>, a <i>taker</i> or a <i>peeker</i>, as it inserts,
 * removes or reads. It is equal only to itself.
 */
final class StackCall {

  final OperationType type;

  /** The invocation's position. */
  final long start;

  final Operation operation;
  long end = Operation.NEVER;
  Status status = Status.OPEN;
  @Nullable Object value;
  boolean inherited;

  /** It returned what no state allows, such as null from a blocking take. */
  boolean impossible;

  private int hash;

  StackCall(Operation operation, OperationType type) {
    this.operation = operation;
    this.type = type;
    start = operation.invokedAt();
    inherited = operation.inherited();
    value = type.inserts() ? operation.argument() : null;
    hash = Objects.hashCode(value);
  }

  /** Reads the response. A call that changed nothing and tells nothing counts as failed. */
  void respond() {
    end = operation.respondedAt();
    status = operation.status();
    if (status != Status.OK) {
      return;
    }
    Object result = operation.result();
    if (!type.inserts()) {
      value = result;
      hash = Objects.hashCode(result);
      impossible = result == null && type.waits();
    }
    if (impossible) {
      status = Status.FAILED;
    } else if (type.inserts() && value == null) {
      throw CollectionSpec.needsValue(operation);
    }
  }

  /** The response's position. While the call is pending, ask {@link PendingByType#known} first. */
  long end() {
    return end;
  }

  /** The element added, taken or seen; null for an empty result, or if there is no result. */
  @Nullable Object value() {
    return value;
  }

  /** The element of a call that is known to have one. */
  Object element() {
    return Objects.requireNonNull(value);
  }

  /** Whether another call has the element that this one is known to have. */
  boolean sameElement(StackCall other) {
    return hash == other.hash && element().equals(other.value);
  }

  /** Whether every linearization includes the call. */
  boolean sure() {
    return status == Status.OK && !inherited;
  }

  /** Whether it may have had its effect before this epoch. */
  boolean inherited() {
    return inherited;
  }

  /** Whether it had no effect. */
  boolean failed() {
    return status == Status.FAILED;
  }

  /** Whether it ended with a result that was not seen. */
  boolean unseen() {
    return status == Status.UNKNOWN;
  }
}
