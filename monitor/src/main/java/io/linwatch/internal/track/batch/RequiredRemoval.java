package io.linwatch.internal.track.batch;

/**
 * An element that some pending call must have taken, because it was in the way of a call that has
 * responded. After push(1) and then push(2), a pop that returns 1 is right only if another, which
 * is still pending, returns 2. Which one is left open, so that a hundred parked threads make one
 * possibility and not a hundred.
 */
public interface RequiredRemoval {
  Object value();

  /** The call that took it was invoked before this position. */
  long deadline();
}
