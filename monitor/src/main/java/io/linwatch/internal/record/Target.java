package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Caches;
import io.linwatch.internal.mapping.Equality;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.mapping.Traits;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One watched object, held weakly. */
public final class Target extends WeakTable.Entry {
  private static final int TRACED_CALLS = 100_000;

  public final Binding binding;
  public final Traits traits;
  public final EventStream[] streams;
  public final EscapedViews views = new EscapedViews();

  /** Null unless its class is its own spec. */
  public final @Nullable Replica replica;

  /** The count of recording faults before this object's first call. */
  public final long faultsAtStart;

  /** If this object only backs another, such as the map inside a set, that other. */
  final @Nullable Target front;

  /** The binding's, one step nearer; none if the object is ignored. */
  final @Nullable MappedMethod[] sites;

  final boolean hashesKeys;
  final AtomicInteger streamsInUse;

  /** The unrecorded calls that may have been running when it was adopted; null if none were. */
  public volatile @Nullable PreexistingCalls earlierCalls;

  /** Once set, the streams stay closed, and the entry goes when they are drained. */
  volatile @Nullable Unchecked retiring;

  /** When it was adopted and last used, for choosing which to evict. Races are harmless. */
  public final long adoptedAt = System.nanoTime();

  public long activeAt = adoptedAt;

  /** Whether it is never evicted while it lives, because it could not come back. */
  public volatile boolean kept;

  /** Whether every call that skips the recorder is sure to find its streams closed. */
  public volatile boolean missesNoPause;

  /** Whether a second thread has been seen to use it. Known only if its watch may be paused. */
  public volatile boolean shared;

  /** So many more calls will note the code that made them. Races are harmless. */
  int callsToTrace;

  private long tracedAt;

  /** Null unless it is a pool or a limiter whose limit is read from it. */
  final @Nullable ObjectLimits limits;

  /** Null unless some of its methods return futures. */
  final @Nullable FutureCalls futures;

  // What the ExceptionLog keeps about it. Races on the plain fields are harmless.
  final AtomicLong running = new AtomicLong();
  int aloneInARow = ExceptionLog.QUIET;
  boolean hasReturned;
  volatile boolean closed;

  Target(
      Object object,
      Binding binding,
      Traits traits,
      int streamCount,
      Supplier<Buffer> buffers,
      long faults,
      @Nullable Target front) {
    super(object);
    this.binding = binding;
    this.traits = traits;
    this.front = front;
    sites = streamCount == 0 && front == null ? new MappedMethod[0] : binding.sites;
    faultsAtStart = faults;
    limits = binding.contract == null ? null : new ObjectLimits(binding.contract);
    futures = binding.returnsFutures ? new FutureCalls(this) : null;
    if (Caches.refreshesUnseen(binding.plan, object)) {
      views.escaped(binding);
    } else if (futures != null && !traits.start().known()) {
      // The work of earlier calls may still be under way.
      views.disturb();
    }
    replica = binding.replicas.apply(this);
    hashesKeys =
        binding.plan.perKey()
            && traits.keys() == Equality.EQUALS
            && traits.order() == Traits.Order.NONE;
    streamsInUse = new AtomicInteger(streamCount);
    streams = new EventStream[streamCount];
    for (int i = 0; i < streamCount; i++) {
      streams[i] = new EventStream(this, buffers.get(), i);
    }
  }

  EventStream stream(int keyHash) {
    return streams[((keyHash * 0x9E3779B9) >>> 24) & (streams.length - 1)];
  }

  /** The size of one of the JDK's queues, if it is counted or takes a short walk to find. */
  public long quickSize(int longestWalk) {
    Object queue = binding.quickSize ? get() : null;
    return queue == null ? Sizes.UNKNOWN : Sizes.quickly(queue, longestWalk);
  }

  public @Nullable Unchecked retiring() {
    return retiring;
  }

  /** Stops watching the object. */
  public void retire(Unchecked reason) {
    if (futures != null && refersTo(null)) {
      futures.abandon();
    }
    if (retiring == null) {
      retiring = reason;
      interrupt(reason);
    }
  }

  /** Makes a gap in every stream. */
  public void interrupt(Unchecked reason) {
    for (EventStream stream : streams) {
      stream.close(reason);
    }
  }

  /** Notes call sites for a while. A stack walk costs microseconds, so at most once a minute. */
  public void traceCalls() {
    long now = System.nanoTime();
    if (tracedAt == 0 || now - tracedAt > 60_000_000_000L) {
      tracedAt = now;
      callsToTrace = TRACED_CALLS;
    }
  }
}
