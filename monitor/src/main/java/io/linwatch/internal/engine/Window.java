package io.linwatch.internal.engine;

import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.RecordedCall;
import org.jspecify.annotations.Nullable;

/**
 * The reading end of a buffer. It holds back an invocation for a moment if its result is not in
 * yet, since a known result prunes most possibilities; but never for long, since a call may block
 * for hours and the events behind it must not wait.
 */
final class Window {
  private static final long PATIENCE = 15_000_000;
  private static final long HOLE_PATIENCE = 2_000_000_000L;

  final Buffer buffer;

  /** Events before this index are not held back. */
  private long ripe;

  private long heldAt = -1;
  private long heldSince;
  private long producedThen;
  private long faultsSeen;
  private long suspectUntil;

  /** An index and when the buffer reached it, to measure the lag. */
  private long mark;

  private volatile long markedAt;
  private volatile long lag;

  Window(Buffer buffer) {
    this.buffer = buffer;
  }

  /** The next event that is ready, or null. */
  @Nullable RecordedCall next() {
    RecordedCall call = buffer.peek();
    if (call == null
        || (call.invokedAt() == 0 && call.ending() == RecordedCall.RUNNING && !overdue())) {
      return null;
    }
    buffer.advance();
    return call;
  }

  /** Takes the next event if it is this invocation's own response, as it usually is. */
  boolean takeResponse(RecordedCall invocation) {
    if (buffer.peek() != invocation) {
      return false;
    }
    buffer.advance();
    return true;
  }

  private boolean overdue() {
    long index = buffer.consumed();
    if (index < ripe || buffer.size() >= buffer.capacity() / 2) {
      return true;
    }
    if (heldFor(index) < PATIENCE) {
      return false;
    }
    ripe = producedThen;
    return true;
  }

  private long heldFor(long index) {
    long now = System.nanoTime();
    if (heldAt != index) {
      heldAt = index;
      heldSince = now;
      producedThen = buffer.produced();
    }
    return now - heldSince;
  }

  /** Holds back nothing that is in the buffer now, and returns the index after it. */
  long ripen() {
    ripe = buffer.produced();
    return ripe;
  }

  /** A caller that runs out of stack between claiming a slot and filling it leaves a hole. */
  void mendHole(long faults) {
    if (faults != faultsSeen) {
      faultsSeen = faults;
      suspectUntil = buffer.produced();
    }
    long index = buffer.consumed();
    if (buffer.replaced()
        || (index < suspectUntil && buffer.peek() == null && heldFor(index) > HOLE_PATIENCE)) {
      buffer.giveUpOnHole();
    }
  }

  void measureLag(long now) {
    if (markedAt != 0 && buffer.consumed() < mark) {
      return;
    }
    boolean empty = buffer.size() == 0;
    lag = markedAt == 0 ? 0 : now - markedAt;
    mark = buffer.produced();
    markedAt = empty ? 0 : now;
  }

  /** How long the latest measured event waited, or has been waiting. Any thread may ask. */
  long lag(long now) {
    long since = markedAt;
    return Math.max(lag, since == 0 ? 0 : now - since);
  }
}
