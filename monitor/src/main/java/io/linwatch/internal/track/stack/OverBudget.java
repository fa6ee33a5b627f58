package io.linwatch.internal.track.stack;

/** Thrown by {@link StackPossibilities} that cannot afford a response. They are not used again. */
final class OverBudget extends RuntimeException {
  OverBudget() {
    super("over budget", null, false, false);
  }
}
