package io.linwatch.internal.track.batch;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A call to a stack or a priority queue. It is an <i>adder</i>, a <i>taker</i> or a <i>peeker</i>,
 * as it inserts, removes or reads. It is equal only to itself.
 */
public final class BatchCall {

  /** No element of unknown origin is smaller than the value, if there is one. */
  public record Floor(@Nullable Object value) {}

  public final OperationType type;

  /** The invocation's position. */
  public final long start;

  /** For a reader of a priority queue: what it could have met at its invocation, if anything. */
  public @Nullable Floor floor;

  /** For an adder to a priority queue: whether its element counts as one of unknown origin. */
  public boolean reclassified;

  final Operation operation;
  long end = Operation.NEVER;
  Status status = Status.OPEN;
  @Nullable Object value;
  boolean inherited;

  /** It returned what no state allows, such as null from a blocking take. */
  boolean impossible;

  private boolean refused;
  private int hash;

  BatchCall(Operation operation, OperationType type) {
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
    } else if (type.offers()) {
      refused = Objects.equals(result, false);
      impossible = !(result instanceof Boolean);
    }
    if (refused || impossible) {
      status = Status.FAILED;
    } else if (type.inserts() && value == null) {
      throw CollectionSpec.needsValue(operation);
    }
  }

  /** The response's position. While the call is pending, ask {@link PendingByType#known} first. */
  public long end() {
    return end;
  }

  /** The element added, taken or seen; null for an empty result, or if there is no result. */
  public @Nullable Object value() {
    return value;
  }

  /** The element of a call that is known to have one. */
  public Object element() {
    return Objects.requireNonNull(value);
  }

  /** Whether another call has the element that this one is known to have. */
  public boolean sameElement(BatchCall other) {
    return hash == other.hash && element().equals(other.value);
  }

  /** Whether every linearization includes the call. */
  public boolean sure() {
    return status == Status.OK && !inherited;
  }

  /** Whether it may have had its effect before this epoch. */
  public boolean inherited() {
    return inherited;
  }

  /** Whether it had no effect. */
  public boolean failed() {
    return status == Status.FAILED;
  }

  /** Whether it ended with a result that was not seen. */
  public boolean unseen() {
    return status == Status.UNKNOWN;
  }

  /** Whether it is an offer that surely found no room. */
  public boolean refused() {
    return refused && !inherited;
  }
}
