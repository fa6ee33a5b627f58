package io.linwatch.internal.track.batch;

/** Thrown by {@link BatchPossibilities} that cannot afford a response. They are not used again. */
public final class OverBudget extends RuntimeException {
  public OverBudget() {
    super("over budget", null, false, false);
  }
}
