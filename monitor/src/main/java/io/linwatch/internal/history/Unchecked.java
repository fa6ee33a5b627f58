package io.linwatch.internal.history;

import java.util.Locale;

/** Why no verdict covers an operation. The labels are the metrics' {@code reason} values. */
public enum Unchecked {
  /** A buffer was full. */
  DROPPED,
  /** The monitor paused recording to stay within its budgets. */
  SHED,
  /** The object's state was not known, so the result could not be judged. */
  UNKNOWN_STATE,
  /** There were more possibilities than the budget allows. */
  TOO_MANY_STATES,
  /** The spec has no such operation, or the call overlapped one that it lacks. */
  UNMODELLED,
  /** The call threw, or its result was not seen. */
  UNKNOWN_EFFECT,
  /** The history fits no order, but the object may have been changed through an unwatched view. */
  ESCAPED_VIEW,
  /** More objects were alive than the monitor may track. */
  TOO_MANY_OBJECTS,
  /** A spec, application code run by the monitor, or the monitor itself failed. */
  ERROR,
  /** The call was still running when the monitor stopped. */
  UNFINISHED,
  /** The call conflicts with the spec, but that is not proved or the spec was not promised. */
  SUSPECTED,
  /** The class does not behave as the spec that was guessed for it, and none was named. */
  NO_SPEC,
  /** The object is its own spec, and is too large to copy within the memory budget. */
  TOO_LARGE,
  /** Recording was paused. Such calls are not seen, so their number is an estimate. */
  PAUSED,
  /** The call conflicts as an earlier suspicion of its class and methods did. */
  REPEATED;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
