package io.linwatch.internal.track.batch;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.Budget;

/** Everything that a collection may hold, given the responses so far. */
public interface BatchPossibilities {
  /** Makes the possibilities at the start of an epoch. */
  interface Factory {
    /** The tracker keeps {@code pending} up to date. */
    BatchPossibilities create(Start start, PendingByType pending, Budget budget);
  }

  /** Notes an invocation. */
  default void invoke(BatchCall call) {}

  /** Evolves and filters at the response of a call, which is no longer pending. */
  Fit respond(BatchCall call);

  /** Notes the response of a peek that need not be judged. */
  void excuse(BatchCall peek);

  /** Makes the present state the one that {@link #rollBack} returns to. */
  void commit();

  void rollBack();

  /** Whether elements of unknown origin may be held, with no limit on their number. */
  boolean wantsBound();

  /** Promises that at most so many elements of unknown origin are held after a position. */
  void bound(long elements, long position);

  int count();

  /** Roughly the number of elements and other records held, found in constant time. */
  long size();
}
