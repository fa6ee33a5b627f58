package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;

/** Receives a tracker's verdicts, one for each operation that responded. */
public interface Verdicts {
  /** So many more operations were judged, and fit a linearization. */
  void checked(int operations);

  /** So many more operations could not be judged. */
  void unchecked(Unchecked reason, int operations);

  /** One more operation was judged, and seems to fit none. Only the verifier can confirm that. */
  void accuse(Operation call);

  /** The same for one call, in which the verifier may yet find a fault. */
  default void unchecked(Unchecked reason, Operation call) {
    unchecked(reason, 1);
  }
}
