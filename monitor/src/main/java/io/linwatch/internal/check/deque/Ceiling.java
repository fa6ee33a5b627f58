package io.linwatch.internal.check.deque;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;

/** Counts what goes in and out, for an upper bound on a deque's length that outlasts any view. */
final class Ceiling {
  /** As many elements as to be no limit, with room left for arithmetic. */
  private static final long UNLIMITED = 1L << 60;

  /** The most that the deque can hold if no pending call has taken effect. */
  private long held;

  private long addedLately;
  private int adding;
  private int removing;
  private long lastResponse = Long.MIN_VALUE;
  private long previousResponse = Long.MIN_VALUE;

  Ceiling(long atFirst) {
    held = Math.min(atFirst, UNLIMITED);
  }

  /** The most that the deque can hold now. */
  long most() {
    return Math.max(0, held + adding);
  }

  boolean limited() {
    return held < UNLIMITED / 2;
  }

  void invoked(OperationType type) {
    adding += type.inserts() ? 1 : 0;
    removing += type.removes() ? 1 : 0;
  }

  void responded(Operation call, OperationType type) {
    previousResponse = lastResponse;
    lastResponse = call.respondedAt();
    if (type.inserts()) {
      adding--;
      if (call.status() != Status.FAILED && !type.refused(call)) {
        held++;
        addedLately++;
      }
    } else if (type.removes()) {
      removing--;
      held -= call.status() == Status.OK && call.result() != null && !call.inherited() ? 1 : 0;
    }
  }

  /** Whether the last call to respond would lower the bound, if it were to be believed. */
  boolean wouldLearnFrom(Operation call, OperationType type) {
    return held > removing
        && type.foundEmpty(call)
        && !call.inherited()
        && previousResponse < call.invokedAt();
  }

  /** The deque was empty since the response before last, though pending calls may have done it. */
  void learnEmpty() {
    held = removing;
  }

  /** A wrong result may have removed nothing. */
  void distrustRemoval() {
    held = Math.max(held + 1, 0);
  }

  /** Starts the span to which {@link #bound} refers. */
  void newEra() {
    addedLately = 0;
  }

  /** The deque holds at most so many of the elements that it held when the era began. */
  void bound(long elements) {
    held = Math.min(held, Math.min(elements, UNLIMITED) + addedLately + removing);
  }
}
