package io.linwatch.internal.check.batch;

/**
 * An element that was in some call's way, so that a pending call must have taken it. Which one is
 * left open, so that a hundred parked threads make one possibility and not a hundred.
 */
public interface RequiredRemoval {
  Object value();

  /** The call that took it was invoked before this position. */
  long deadline();
}
