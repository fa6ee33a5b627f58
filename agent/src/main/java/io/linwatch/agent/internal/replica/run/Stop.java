package io.linwatch.agent.internal.replica.run;

/** Ends a replay that cannot go on. No interpreted handler sees it. */
final class Stop extends RuntimeException {
  /** The call waits for another thread. */
  @SuppressWarnings("StaticAssignmentOfThrowable") // It has no stack trace.
  static final Stop WAITS = new Stop("it waits");

  /** The reason follows "because". */
  Stop(String reason) {
    super(reason, null, false, false);
  }
}
