package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * One history being recorded: a whole object's, or that of a share of its keys.
 *
 * <p>Anyone may close a stream. Only its checking thread opens it again.
 */
public final class EventStream extends UnrecordedCalls {
  private static final VarHandle CLOSED = handle(MethodHandles.lookup(), "closed", Unchecked.class);

  public final Target target;
  public final Buffer buffer;
  public final int index;

  /** What the checking thread keeps about this stream. */
  public @Nullable Object driver;

  /** Why calls are not being recorded, or null if they are. */
  private volatile @Nullable Unchecked closed;

  EventStream(Target target, Buffer buffer, int index) {
    this.target = target;
    this.buffer = buffer;
    this.index = index;
  }

  public @Nullable Unchecked closed() {
    return closed;
  }

  public void close(Unchecked reason) {
    if (closed == null && CLOSED.compareAndSet(this, (Unchecked) null, reason)) {
      buffer.notice(this);
    }
  }

  public void open() {
    closed = null;
  }

  /** Records an invocation. If it cannot, the call must go through {@link #beginUnrecorded}. */
  boolean invoke(RecordedCall call) {
    if (!buffer.offer(call)) {
      close(Unchecked.DROPPED);
      call.withdraw();
      return false;
    }
    if (closed != null) {
      // The checker may have left this stream for good, just before the offer.
      call.withdraw();
      return false;
    }
    return true;
  }

  /** Records a response, unless it may reflect a call that was not recorded. */
  void respond(RecordedCall call, byte ending, @Nullable Object result) {
    if (closed == null) {
      call.finish(ending, result);
      if (buffer.offer(call)) {
        buffer.nudge();
        return;
      }
      close(Unchecked.DROPPED);
    }
    call.lost = true;
  }

  /**
   * Lets a call run unrecorded, and says why; or returns null if the stream is open after all. The
   * count comes before the second look, so the checker, which opens and then counts, misses none.
   */
  @Nullable Unchecked beginUnrecorded(long kind) {
    begin(kind);
    Unchecked reason = closed;
    if (reason == null) {
      end(kind);
    }
    return reason;
  }
}
