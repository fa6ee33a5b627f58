package io.linwatch.agent.internal.replica.calls;

import io.linwatch.internal.record.Replica;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * Counts the calls that begin and end on one object. Its count is their clock, and shows whether a
 * copy was disturbed.
 */
public final class Activity {
  private static final int RUNNING_BITS = 24;
  private static final long TICK = 1L << RUNNING_BITS;

  private static final int MOST_LISTED = 512;
  private static final VarHandle LISTED = listed();
  private static final VarHandle PLACE = MethodHandles.arrayElementVarHandle(CallRecord[].class);

  /** The bits below the time in a {@linkplain CallRecord#likelyAt likely order}. */
  static final int ORDER_BITS = 16;

  /** How many callers try to copy an object that has no replica, before the checker does. */
  public static final int TRIES = 16;

  /** So many more callers will try, if it is quick. Races are harmless. */
  public volatile int copiesWanted = TRIES;

  /** So many more overlapping calls will note the code that made them. Races are harmless. */
  public int sitesWanted = 256;

  private final AtomicLong word = new AtomicLong();

  /** Written under the application's lock, which is what it counts. */
  private int locksTaken;

  /** No collection, since the agent may be watching those. */
  private volatile @Nullable CallRecord @Nullable [] mayWait;

  final Replica replica;

  public Activity(Replica replica) {
    this.replica = replica;
  }

  /** Lists a call that may wait, and returns its place in the list, or -1 if there is no room. */
  int list(CallRecord call) {
    if (mayWait == null) {
      LISTED.compareAndSet(this, (CallRecord[]) null, new CallRecord[MOST_LISTED]);
    }
    @Nullable CallRecord[] places = Objects.requireNonNull(mayWait);
    for (int i = 0; i < places.length; i++) {
      if (places[i] == null && PLACE.compareAndSet(places, i, (CallRecord) null, call)) {
        return i;
      }
    }
    return -1;
  }

  void unlist(int place) {
    PLACE.setRelease(Objects.requireNonNull(mayWait), place, (CallRecord) null);
  }

  /** The calls that are waiting for another now. A consumer may, for hours, and changes nothing. */
  public List<CallRecord> waiting() {
    List<CallRecord> waiting = new ArrayList<>();
    @Nullable CallRecord[] places = mayWait;
    for (int i = 0; places != null && i < places.length; i++) {
      if (PLACE.getAcquire(places, i) instanceof CallRecord call && call.details().isWaiting()) {
        Thread.State state = call.thread.getState();
        if (call.ended == 0
            && (state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING)) {
          waiting.add(call);
        }
      }
    }
    return waiting;
  }

  private static VarHandle listed() {
    try {
      return MethodHandles.lookup().findVarHandle(Activity.class, "mayWait", CallRecord[].class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("mayWait", e);
    }
  }

  long begin() {
    return word.addAndGet(TICK + 1);
  }

  long end() {
    return word.addAndGet(TICK - 1);
  }

  /** A reading, for {@link #time} and {@link #running}. It comes after all earlier reads. */
  public long read() {
    VarHandle.acquireFence();
    return word.get();
  }

  public static long time(long reading) {
    return reading >>> RUNNING_BITS;
  }

  public static int running(long reading) {
    return (int) (reading & (TICK - 1));
  }

  long orderOfLock() {
    return (time(word.get()) << ORDER_BITS) + (++locksTaken & ((1 << ORDER_BITS) - 1));
  }
}
