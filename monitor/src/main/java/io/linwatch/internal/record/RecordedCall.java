package io.linwatch.internal.record;

import io.linwatch.internal.history.Operation;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A recorded call. The one object is both events: its first time through the buffer is the
 * invocation, and its second the response.
 *
 * <p>The caller writes the raw result and then releases {@link #ending()}. So a checker that runs a
 * little behind can read the result when it meets the invocation. The checker replaces the raw key,
 * argument and result with their stand-ins.
 */
public class RecordedCall extends Operation {
  /** The endings. They are bytes, to keep the object at 64. */
  public static final byte RUNNING = 0;

  public static final byte RETURNED = 1;
  public static final byte NO_EFFECT = 2;
  public static final byte UNKNOWN_EFFECT = 3;

  /** It returned what it found, and did not run its function. */
  public static final byte ONLY_READ = 4;

  /** The recording was taken back before the call ran. */
  public static final byte WITHDRAWN = 5;

  /** A pool would not take the object back, and said that it had not lent it. */
  public static final byte DISOWNED = 6;

  private static final VarHandle ENDING =
      UnrecordedCalls.handle(MethodHandles.lookup(), "ending", byte.class);

  public final EventStream stream;
  public final MappedMethod method;

  @SuppressWarnings("UnusedVariable") // Read and written through ENDING.
  private byte ending;

  /** Whether the call is over, and its response will never be in the buffer. */
  volatile boolean lost;

  /**
   * Whether another of its stream's calls ran at the same time. The checker sets it if the call
   * threw.
   */
  public volatile boolean overlapped;

  RecordedCall(
      EventStream stream,
      MappedMethod method,
      Object caller,
      @Nullable Object key,
      @Nullable Object argument) {
    super(caller, method.operation, key, argument);
    this.stream = stream;
    this.method = method;
  }

  final void finish(byte how, @Nullable Object raw) {
    result = raw;
    ENDING.setRelease(this, how);
  }

  final void withdraw() {
    finish(WITHDRAWN, null);
    lost = true;
  }

  public final byte ending() {
    return (byte) ENDING.getAcquire(this);
  }

  public boolean lost() {
    return lost;
  }

  @Override
  public final @Nullable String method() {
    return method.signature;
  }

  /** Puts stand-ins in place of the raw values. */
  public final void restate(String name, @Nullable Object key, @Nullable Object argument) {
    this.name = name;
    this.key = key;
    this.argument = argument;
  }

  /** One of the operations that a call turned out to consist of. It spans the whole call. */
  static final class Part extends RecordedCall {
    private final RecordedCall whole;

    Part(RecordedCall whole, MappedMethod method, Object result) {
      super(whole.stream, method, whole.process(), null, null);
      this.whole = whole;
      finish(RETURNED, result);
    }

    @Override
    public boolean lost() {
      return whole.lost();
    }
  }

  /** A call that knows the code that made it. */
  static final class Traced extends RecordedCall {
    private final String site;

    Traced(
        EventStream stream,
        MappedMethod method,
        Object caller,
        @Nullable Object key,
        @Nullable Object argument,
        String site) {
      super(stream, method, caller, key, argument);
      this.site = site;
    }

    @Override
    public String site() {
      return site;
    }
  }
}
