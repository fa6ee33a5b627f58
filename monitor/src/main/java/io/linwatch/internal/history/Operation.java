package io.linwatch.internal.history;

import io.linwatch.spec.Invocation;
import org.jspecify.annotations.Nullable;

/**
 * One call, from its invocation to its response.
 *
 * <p>It is mutable, and open to one subclass, so that a recorded call costs a single 64-byte
 * allocation from the advice to the tracker. Add no field. Only the thread that feeds a tracker may
 * touch it; hand other threads a {@link #copy()}.
 */
public class Operation implements Invocation {
  /** The position of a response that has not come. */
  public static final long NEVER = Long.MAX_VALUE;

  /** What is known of how the call ended. */
  public enum Status {
    /** Nothing. The call may take effect at any time after its invocation, or never. */
    OPEN,
    /** It takes effect before its response, and returns {@link #result()}. */
    OK,
    /** It has no effect. */
    FAILED,
    /** It takes effect before its response or not at all, and its result is not known. */
    UNKNOWN
  }

  private static final Status[] STATUSES = Status.values();

  protected String name;
  protected @Nullable Object key;
  protected @Nullable Object argument;
  protected @Nullable Object result;
  private final Object process;
  private long invokedAt;
  private long respondedAt = NEVER;
  private byte status;
  private boolean inherited;

  /** Creates an open operation. Positions count from 1, and are set as the events are met. */
  public Operation(Object process, String name, @Nullable Object key, @Nullable Object argument) {
    this.process = process;
    this.name = name;
    this.key = key;
    this.argument = argument;
  }

  @Override
  public final String name() {
    return name;
  }

  @Override
  public final @Nullable Object key() {
    return key;
  }

  @Override
  public final @Nullable Object argument() {
    return argument;
  }

  @Override
  public final Object process() {
    return process;
  }

  /** The result, which means something only while the status is {@link Status#OK}. */
  public final @Nullable Object result() {
    return result;
  }

  public final Status status() {
    return STATUSES[status];
  }

  /** The invocation's position. Positions rise in real-time order, and may skip numbers. */
  public final long invokedAt() {
    return invokedAt;
  }

  /** The response's position, or {@link #NEVER} until a tracker is told of the response. */
  public final long respondedAt() {
    return respondedAt;
  }

  /**
   * Whether the call was already running when its history starts. It may have taken effect before,
   * so a linearization may leave it out, whatever it returned.
   */
  public final boolean inherited() {
    return inherited;
  }

  /** The code that made the call, if that was captured. */
  public @Nullable String site() {
    return null;
  }

  /** The Java method that was called, such as {@code offer(Object)}, if the monitor saw it. */
  public @Nullable String method() {
    return null;
  }

  public final void invokeAt(long position) {
    invokedAt = position;
  }

  public final void respondAt(long position) {
    respondedAt = position;
  }

  public final void inherit() {
    inherited = true;
  }

  /** Says how the call ends, which may be known before its response is reached. */
  @SuppressWarnings("EnumOrdinal") // A byte, to keep the object small.
  public final void end(Status status, @Nullable Object result) {
    this.status = (byte) status.ordinal();
    this.result = result;
  }

  /** A snapshot. */
  public final Operation copy() {
    return copyWith(key, argument, status() == Status.OK ? result : null);
  }

  /** A snapshot of the call as it was before anything was known of its end. */
  public final Operation opened() {
    Operation open = copy();
    open.end(Status.OPEN, null);
    open.respondedAt = NEVER;
    return open;
  }

  /** A snapshot for a history that starts while this call runs. */
  public final Operation asInherited() {
    Operation copy = copy();
    copy.inherited = true;
    return copy;
  }

  /** A snapshot with other values in place of this one's. */
  public final Operation copyWith(
      @Nullable Object key, @Nullable Object argument, @Nullable Object result) {
    String site = site();
    String method = method();
    Operation copy =
        site == null && method == null
            ? new Operation(process, name, key, argument)
            : new Sited(process, name, key, argument, site, method);
    copy.invokedAt = invokedAt;
    copy.respondedAt = respondedAt;
    copy.inherited = inherited;
    copy.end(status(), result);
    return copy;
  }

  @Override
  public final String toString() {
    return "%s: %s(%s%s) %s [%d, %s]%s"
        .formatted(
            process,
            name,
            key == null ? "" : key + ": ",
            argument == null ? "" : argument,
            status() == Status.OK ? "-> " + result : status(),
            invokedAt,
            respondedAt == NEVER ? "..." : respondedAt,
            inherited ? " inherited" : "");
  }

  private static final class Sited extends Operation {
    private final @Nullable String site;
    private final @Nullable String method;

    Sited(
        Object process,
        String name,
        @Nullable Object key,
        @Nullable Object argument,
        @Nullable String site,
        @Nullable String method) {
      super(process, name, key, argument);
      this.site = site;
      this.method = method;
    }

    @Override
    public @Nullable String site() {
      return site;
    }

    @Override
    public @Nullable String method() {
      return method;
    }
  }
}
