package io.linwatch.internal.record;

/** Calls that began before recording did, and may still change the object. They only get fewer. */
public interface PreexistingCalls {
  /** Some call other than a taker may be running. */
  int ANYTHING = Integer.MAX_VALUE;

  /** At most how many takers are running, or {@link #ANYTHING}. */
  int takers();

  /** The calls of both. */
  default PreexistingCalls and(PreexistingCalls more) {
    return () -> (int) Math.min(ANYTHING, (long) takers() + more.takers());
  }
}
