package io.linwatch.internal.track.batch;

/** How a response fits the possibilities. */
public enum Fit {
  /** Some possibility explains it. */
  CHECKED,
  /** It may concern an element of unknown origin. */
  UNKNOWN_STATE,
  /** What would judge it has been let go. The other calls can still be judged. */
  FORGOTTEN,
  /** No possibility is left. */
  NONE
}
