package io.linwatch.internal.history;

import java.util.List;
import java.util.function.Predicate;

/**
 * The operations on one object, each with the positions of its invocation and response.
 *
 * @param start what is known of the state before the first of them
 * @param operations in the order of their invocations
 */
public record History(Start start, List<Operation> operations) {
  /** The same start, with only the other operations. */
  public History without(Predicate<Operation> gone) {
    return new History(start, operations.stream().filter(gone.negate()).toList());
  }

  /** A snapshot, which other threads may read. */
  public History copy() {
    return new History(start, operations.stream().map(Operation::copy).toList());
  }
}
