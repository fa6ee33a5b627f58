package io.linwatch.internal.format;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An invocation or a response, as read. The reader does not touch an operation again after its
 * invocation, so another thread may take it, and ends it when it sees fit.
 *
 * @param object the object's name, which is empty unless the notation has one
 * @param status how the call ended, or {@code OPEN} for an invocation
 * @param position rises from event to event, and is the line wherever that is possible
 * @param withoutValue if the entry has no field for a value, the names of its ignored fields
 */
public record Event(
    Object object,
    Operation operation,
    Status status,
    @Nullable Object result,
    long position,
    long line,
    @Nullable List<String> withoutValue) {
  /** An event whose entry has a value. */
  public Event(
      Object object,
      Operation operation,
      Status status,
      @Nullable Object result,
      long position,
      long line) {
    this(object, operation, status, result, position, line, null);
  }

  public boolean isInvocation() {
    return status == Status.OPEN;
  }
}
