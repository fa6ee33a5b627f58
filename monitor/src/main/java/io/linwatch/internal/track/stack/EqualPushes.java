package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import org.jspecify.annotations.Nullable;

/**
 * The latest pushes that all had one value. Among such copies order means nothing, so a pop does
 * best to take the first that it can, and one value held a thousand times makes one possibility.
 *
 * @param last the last push to respond
 * @param since when the last push of another value responded
 */
record EqualPushes(@Nullable BatchCall last, long since) {
  static final EqualPushes NONE = new EqualPushes(null, StackNode.BEFORE_START);

  EqualPushes after(BatchCall push) {
    return new EqualPushes(push, last == null || last.sameElement(push) ? since : last.end());
  }

  /** Whether all pushes that are pending, or responded after a position, have the value. */
  boolean spans(Object value, long position, PendingByType pending) {
    if (position <= since
        || (last != null && last.end() > position && !value.equals(last.value()))) {
      return false;
    }
    for (int i = 0; i < pending.adders.size(); i++) {
      if (!value.equals(pending.adders.get(i).value())) {
        return false;
      }
    }
    return true;
  }
}
