package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.agent.internal.replica.heap.Ownership;
import io.linwatch.internal.record.Replica;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One real call: its arguments, what it asked of the outside, and how it ended. The caller's thread
 * writes it. Until the response, the checker reads only the final and the volatile fields.
 */
public final class CallRecord implements Replica.Call {
  /** How much of an object, an argument or a result is copied on the caller's thread. */
  public static final int QUICK_COPY = 16 << 10;

  private static final int OVERLAPPED = 1;
  private static final int ANSWERED = 2;
  private static final int FLAGS = OVERLAPPED | ANSWERED;
  private static final CallDetails NO_DETAILS = new CallDetails();
  private static final VarHandle BEGAN = field("began", long.class);
  private static final VarHandle ENDED = field("ended", long.class);
  private static final VarHandle DETAILS = field("details", CallDetails.class);

  public final ReplayedMethod method;
  public final Thread thread = Thread.currentThread();

  /** When it began and ended, by the object's {@link Activity}; 0 until then. */
  public volatile long began;

  public volatile long ended;

  /** Its place in the likeliest order: when it last took a lock, or else when it ended. */
  public long likelyAt;

  public @Nullable Object returned;

  final Activity activity;

  // As Replica.call was given them.
  private final @Nullable Object a0;
  private final @Nullable Object a1;
  private final @Nullable Object a2;

  private volatile @Nullable CallDetails details;

  /**
   * While it has no details, the site of its one call to the outside, or 0. Most often that is for
   * a log line or a metric, and gives nothing. Such a site's lowest two bits are free, and hold the
   * flags.
   */
  private int onlySiteAndFlags;

  public CallRecord(
      ReplayedClass owner,
      Activity activity,
      int number,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2,
      @Nullable CallRecord outer) {

    this.activity = activity;
    method = owner.method(number);
    this.a0 = a0;
    this.a1 = a1;
    this.a2 = a2;
    if (outer != null) {
      ownDetails().outer = outer;
    }
  }

  public ReplayedClass owner() {
    return method.owner;
  }

  /** For reading. Its answers may be incomplete: see {@link #answers}. */
  public CallDetails details() {
    CallDetails own = details;
    return own == null ? NO_DETAILS : own;
  }

  /** The details with all that the outside gave. The call must have ended. */
  public CallDetails answers() {
    return details != null || onlySite() == 0 ? details() : newDetails();
  }

  /** For writing, on the caller's thread. */
  CallDetails ownDetails() {
    CallDetails own = details;
    if (own == null) {
      own = newDetails();
      DETAILS.setRelease(this, own);
    }
    return own;
  }

  private CallDetails newDetails() {
    CallDetails fresh = new CallDetails();
    if (onlySite() != 0) {
      fresh.asks(this, onlySite());
    }
    if (isAnswered()) {
      fresh.answered(this, null, onlySite());
    }
    return fresh;
  }

  void asks(int site) {
    if (details == null && onlySite() == 0 && (site & FLAGS) == 0) {
      onlySiteAndFlags |= site;
    } else {
      ownDetails().asks(this, site);
    }
  }

  void answered(@Nullable Object value, int site) {
    if (details == null && onlySite() == site && !isAnswered() && value == null) {
      onlySiteAndFlags |= ANSWERED;
    } else {
      ownDetails().answered(this, value, site);
    }
  }

  private int onlySite() {
    return onlySiteAndFlags & ~FLAGS;
  }

  private boolean isAnswered() {
    return (onlySiteAndFlags & ANSWERED) != 0;
  }

  private boolean awaitsAnswer() {
    return details == null ? onlySite() != 0 && !isAnswered() : details().awaited != null;
  }

  /** Roughly what it keeps on the heap. */
  public long bytes() {
    return 256 + details().bytes();
  }

  private static VarHandle field(String field, Class<?> type) {
    try {
      return MethodHandles.lookup().findVarHandle(CallRecord.class, field, type);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }

  @Override
  public void begin(Reference<Object> object) {
    long reading = activity.begin();
    BEGAN.setRelease(this, Activity.time(reading));
    onlySiteAndFlags |= Activity.running(reading) > 1 ? OVERLAPPED : 0;
    if (method.locks) {
      locked();
    }
    try {
      if (!overlapped() && activity.copiesWanted > 0) {
        copy(Objects.requireNonNull(object.get()), reading);
      }

    } catch (UnreadableCode e) {
      ownDetails().problem = e.getMessage();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One try more or less does not matter.
  private void copy(Object object, long reading) {
    activity.copiesWanted--;
    ObjectCopy copy = new ObjectCopy(owner().program, object, owner().boundary.state, QUICK_COPY);
    if (copy.truncated() || activity.read() == reading) {
      activity.copiesWanted = 0;
      ownDetails().before = copy.truncated() ? null : copy;
    }
  }

  @Override
  public boolean end(@Nullable Object returned, @Nullable Throwable thrown) {
    long time = finish();
    onlySiteAndFlags |= time != began + 1 ? OVERLAPPED : 0;
    likelyAt = likelyAt == 0 ? time << Activity.ORDER_BITS : likelyAt;

    this.returned = method.narrowResult ? JdkValues.toStack(returned) : returned;
    if (thrown != null) {
      ownDetails().thrown = thrown;
      ownDetails().caught(thrown);
    }
    try {
      Ownership made = method.result;
      if (made != null && returned != null && !JdkValues.is(returned)) {
        ownDetails().result = new ObjectCopy(owner().program, returned, made, QUICK_COPY);
      }
      details().dropChangedContainers();
    } catch (UnreadableCode e) {
      ownDetails().problem = e.getMessage();
    }
    return overlapped() && activity.sitesWanted > 0 && activity.sitesWanted-- > 0;
  }

  /** A new array, with the arguments as the interpreter holds them. */
  @Override
  public @Nullable Object[] arguments() {
    int count = method.body.parameters.length;
    @Nullable Object[] all = new Object[1 + count];
    for (int i = 0; i < count; i++) {
      all[1 + i] =
          count > 3 ? ((Object[]) Objects.requireNonNull(a0))[i] : i == 0 ? a0 : i == 1 ? a1 : a2;
    }
    for (int index : method.narrow) {
      all[index] = JdkValues.toStack(all[index]);
    }
    return all;
  }

  @Override
  public boolean overlapped() {
    return (onlySiteAndFlags & OVERLAPPED) != 0;
  }

  @Override
  public boolean threwInReplay() {
    return details().threwInReplay;
  }

  @Override
  public void calledFrom(String site) {
    ownDetails().site = site;
  }

  @Override
  public void abandon() {
    if (began != 0 && ended == 0) {
      finish();
    }
  }

  private long finish() {
    long time = Activity.time(activity.end());
    ENDED.setRelease(this, time);
    details().unlist(activity);
    return time;
  }

  @Override
  public void reentered(Replica object, int number) {
    for (CallRecord call = this; call != null; call = call.details().outer) {
      if (call.activity.replica == object
          && call.awaitsAnswer()
          && call.owner().mayChange(number)) {
        call.ownDetails().read(null, null, Answer.REENTRY);
      }
    }
  }

  void locked() {
    likelyAt = activity.orderOfLock();
  }
}
