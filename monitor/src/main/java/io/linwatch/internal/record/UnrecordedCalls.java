package io.linwatch.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/**
 * Counts the unrecorded calls in flight that may change an object.
 *
 * <p>Takers, which block until they can remove the next element, are counted apart: they may wait
 * for hours, and the checker can allow for them. All counts share one word, with a version.
 */
public class UnrecordedCalls {
  static final long OTHER = 1;
  static final long TAKER = 1L << 24;
  private static final long VERSION = 1L << 48;
  private static final long COUNT = TAKER - 1;
  private static final VarHandle STATE = handle(MethodHandles.lookup(), "state", long.class);

  @SuppressWarnings("UnusedVariable") // Written through STATE.
  private volatile long state;

  UnrecordedCalls() {}

  final void begin(long kind) {
    long unused = (long) STATE.getAndAdd(this, kind + VERSION);
  }

  final void end(long kind) {
    long unused = (long) STATE.getAndAdd(this, -kind);
  }

  /** A value that changes whenever a call begins. */
  final long state() {
    return state;
  }

  static boolean idle(long state) {
    return (state & (VERSION - 1)) == 0;
  }

  /** Follows the calls that are in flight now, and ignores later ones. */
  public final PreexistingCalls inFlight() {
    return new PreexistingCalls() {
      private boolean othersOver;
      private int takers = Integer.MAX_VALUE;

      @Override
      public synchronized int takers() {
        long now = state;
        othersOver |= (now & COUNT) == 0;
        takers = Math.min(takers, (int) ((now / TAKER) & COUNT));
        return othersOver ? takers : ANYTHING;
      }
    };
  }

  static VarHandle handle(MethodHandles.Lookup lookup, String field, Class<?> type) {
    try {
      return lookup.findVarHandle(lookup.lookupClass(), field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }
}
