package io.linwatch.internal.check.stack;

import io.linwatch.internal.check.batch.BatchCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For evidence only: a pop or peek that narrowed an element's window.
 *
 * @param ofItsElement what had narrowed the window of the element that it returned
 * @param earlier what had narrowed this element's window before
 * @param size the calls in all, which is kept small so that memory does not follow the history
 */
record Cause(BatchCall call, @Nullable Cause ofItsElement, @Nullable Cause earlier, int size) {
  private static final int MOST = 16;

  static Cause of(BatchCall call, @Nullable Cause ofItsElement, @Nullable Cause earlier) {
    int size = 1 + size(ofItsElement) + size(earlier);
    return size > MOST
        ? new Cause(call, null, null, 1)
        : new Cause(call, ofItsElement, earlier, size);
  }

  private static int size(@Nullable Cause cause) {
    return cause == null ? 0 : cause.size;
  }

  static void collect(@Nullable Cause cause, List<BatchCall> calls) {
    if (cause != null) {
      calls.add(cause.call);
      collect(cause.ofItsElement, calls);
      collect(cause.earlier, calls);
    }
  }
}
