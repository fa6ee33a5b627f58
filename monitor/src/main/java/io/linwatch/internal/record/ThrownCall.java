package io.linwatch.internal.record;

import io.linwatch.internal.history.Caller;
import io.linwatch.internal.values.Immutables;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A call that ended in an exception which a race may have caused. It is kept for a few seconds. */
public final class ThrownCall {
  public final Target target;
  public final Throwable thrown;
  public final Class<?> type;
  public final Caller caller;
  public final long at = System.nanoTime();

  /** Whether the object had got through a call before, and so was ready for use. */
  public final boolean wasReady;

  /** Null if the call was not counted. Then only its key is known. */
  public final @Nullable Object @Nullable [] arguments;

  final boolean alone;

  /** Whether the method has since returned normally on the same object. */
  public volatile boolean recovered;

  /** Whether it has done so with the same arguments. */
  public volatile boolean repeated;

  private final boolean overlapped;
  private final @Nullable RecordedCall recorded;
  private final @Nullable Object key;
  private final Replica.@Nullable Call replayed;

  ThrownCall(
      Frame frame,
      Target target,
      Throwable thrown,
      @Nullable Object @Nullable [] arguments,
      boolean overlapped,
      boolean alone) {
    this.target = target;
    this.thrown = thrown;
    this.arguments = arguments;
    this.overlapped = overlapped;
    this.alone = alone;
    Object object = target.get();
    type = object == null ? Object.class : object.getClass();
    caller = frame.stack.caller();
    wasReady = target.hasReturned;
    recorded = frame.changedInside ? null : frame.registration.call;
    key = recorded == null || recorded.method.storesValue ? null : recorded.key();
    replayed = frame.replayedCall();
  }

  /** Whether another call is known to have run on the object at the same time. */
  public boolean overlapped() {
    return overlapped || (arguments == null && recorded != null && recorded.overlapped);
  }

  /** Whether the call, run alone on a copy of the object, has thrown the same. */
  public boolean threwInReplay() {
    return replayed != null && replayed.threwInReplay();
  }

  /** Whether the object has been closed, perhaps while this call ran. */
  public boolean closed() {
    return target.closed;
  }

  /** Notes that the same method has returned normally. */
  void compare(Frame later, MethodExceptions method) {
    recovered = true;
    if (arguments == null) {
      repeated =
          recorded != null
              && key != null
              && same(key, recorded.method.key(later.a0, later.a1, later.a2));
      return;
    }
    @Nullable Object[] others = method.arguments(later);
    repeated = IntStream.range(0, others.length).allMatch(i -> same(arguments[i], others[i]));
  }

  private static boolean same(@Nullable Object a, @Nullable Object b) {
    return a == b
        || (a != null && b != null && Immutables.plain(a) && Immutables.plain(b) && a.equals(b));
  }
}
