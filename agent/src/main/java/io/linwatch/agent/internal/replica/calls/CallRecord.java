package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.agent.internal.replica.heap.Obj;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.agent.internal.replica.heap.Ownership;
import io.linwatch.internal.record.Replica;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.Reference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One real call: its arguments, what it asked of the outside, and how it ended. The caller's thread
 * writes it. Until the response, the checker reads only the final and the volatile fields.
 */
public final class CallRecord implements Replica.Call {
  /** How much of an object, an argument or a result is copied on the caller's thread. */
  public static final int QUICK_COPY = 16 << 10;

  private static final int MOST_ANSWERS = 2048;
  private static final int MOST_CONTAINERS = 32;
  private static final Answer[] NONE = {};
  private static final VarHandle BEGAN = time("began");
  private static final VarHandle ENDED = time("ended");

  /** A container is copied without the application's objects, whose reads are recorded. */
  private static final Ownership CONTAINERS =
      new Ownership() {
        @Override
        public @Nullable Ownership of(ClassInfo holder, int index, Class<?> held) {
          return held.isArray() || (Jdk.has(held) && holder.program().info(held).insideJdk)
              ? this
              : null;
        }
      };

  public final ReplayedClass owner;
  public final ReplayedMethod method;
  public final Thread thread = Thread.currentThread();

  /** As the interpreter holds them, after a place for the receiver. */
  public final @Nullable Object[] arguments;

  /** When it began and ended, by the object's {@link Activity}; 0 until then. */
  public volatile long began;

  public volatile long ended;

  /** Odd while it is where it may wait for another call. */
  public volatile int waits;

  /** Its place in the likeliest order: when it last took a lock, or else when it ended. */
  public long likelyAt;

  public boolean overlapped;
  public @Nullable Object returned;
  public @Nullable Throwable thrown;

  private volatile boolean threwInReplay;

  public @Nullable ObjectCopy result;

  /** The object as it was before the call, if this call copied it. */
  public @Nullable ObjectCopy before;

  /** Why it cannot be replayed, if it cannot. */
  public @Nullable String problem;

  public @Nullable String site;
  public Answer[] answers = NONE;
  public int answerCount;

  final @Nullable CallRecord outer;

  private final Replica replica;
  private final Activity activity;
  private @Nullable List<ObjectCopy> containers;
  private @Nullable Answer awaited;
  private int listedAt = -1;

  public CallRecord(
      Replica replica,
      ReplayedClass owner,
      Activity activity,
      int number,
      @Nullable Object[] given,
      @Nullable CallRecord outer) {
    this.replica = replica;
    this.owner = owner;
    this.activity = activity;
    this.outer = outer;
    method = owner.method(number);
    arguments = given;
    for (int index : method.narrow) {
      given[index] = JdkValues.toStack(given[index]);
    }
  }

  private static VarHandle time(String field) {
    try {
      return MethodHandles.lookup().findVarHandle(CallRecord.class, field, long.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(field, e);
    }
  }

  @Override
  public void begin(Reference<Object> object) {
    long reading = activity.begin();
    BEGAN.setRelease(this, Activity.time(reading));
    overlapped = Activity.running(reading) > 1;
    if (method.locks) {
      locked();
    }
    try {
      if (!overlapped && activity.copiesWanted > 0) {
        copy(Objects.requireNonNull(object.get()), reading);
      }

    } catch (UnreadableCode e) {
      problem = e.getMessage();
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // One try more or less does not matter.
  private void copy(Object object, long reading) {
    activity.copiesWanted--;
    ObjectCopy copy = new ObjectCopy(owner.program, object, owner.boundary.state, QUICK_COPY);
    if (copy.truncated() || activity.read() == reading) {
      activity.copiesWanted = 0;
      before = copy.truncated() ? null : copy;
    }
  }

  @Override
  public boolean end(@Nullable Object returned, @Nullable Throwable thrown) {
    long time = finish();
    overlapped |= time != began + 1;
    likelyAt = likelyAt == 0 ? time << Activity.ORDER_BITS : likelyAt;
    this.thrown = thrown;
    this.returned = method.narrowResult ? JdkValues.toStack(returned) : returned;
    if (thrown != null) {
      caught(thrown);
    }
    try {
      Ownership made = method.result;
      if (made != null && returned != null && !JdkValues.is(returned)) {
        result = new ObjectCopy(owner.program, returned, made, QUICK_COPY);
      }
      // If a container has changed meanwhile, it is not known what the call saw of it.
      if (containers != null) {
        containers.removeIf(ObjectCopy::refresh);
      }
    } catch (UnreadableCode e) {
      problem = e.getMessage();
    }
    return overlapped && activity.sitesWanted > 0 && activity.sitesWanted-- > 0;
  }

  /**
   * Notes that a replay has thrown as the real call did. That says nothing if it came from outside.
   */
  public void replayedException() {
    threwInReplay =
        Arrays.stream(answers, 0, answerCount).noneMatch(answer -> answer.thrown == thrown);
  }

  @Override
  public @Nullable Object[] arguments() {
    return arguments;
  }

  @Override
  public boolean overlapped() {
    return overlapped;
  }

  @Override
  public boolean threwInReplay() {
    return threwInReplay;
  }

  @Override
  public void calledFrom(String site) {
    this.site = site;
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
    if (listedAt >= 0) {
      activity.unlist(listedAt);
    }
    return time;
  }

  public boolean isWaiting() {
    return (waits & 1) != 0;
  }

  @Override
  public void reentered(Replica object, int number) {
    for (CallRecord call = this; call != null; call = call.outer) {
      if (call.replica == object && call.awaited != null && call.owner.mayChange(number)) {
        call.read(null, null, Answer.REENTRY);
      }
    }
  }

  /** What a container from outside held during the call, if that is known. */
  public @Nullable Obj captured(Object real) {
    for (int i = 0; containers != null && i < containers.size(); i++) {
      Obj copy = containers.get(i).of(real);
      if (copy != null) {
        return copy;
      }
    }
    return null;
  }

  /** Roughly what it keeps on the heap. */
  public long bytes() {
    long copies = containers == null ? 0 : containers.stream().mapToLong(ObjectCopy::bytes).sum();
    return 256 + 48L * answerCount + copies + (result == null ? 0 : result.bytes());
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the caller writes it.
  void asks(int site) {
    Answer answer = add(site);
    answer.outer = awaited;
    awaited = answer;
    if (SiteIds.waits(site)) {
      listedAt = listedAt < 0 ? activity.list(this) : listedAt;
      waits = waits | 1;
    }
  }

  void receiver(@Nullable Object receiver) {
    if (awaited != null) {
      awaited.holder = receiver;
    }
  }

  void given(@Nullable Object argument) {
    if (awaited != null) {
      awaited.question = Answer.question(awaited.question, argument);
    }
  }

  void capture(@Nullable Object container) {
    List<ObjectCopy> copies = containers == null ? new ArrayList<>(1) : containers;
    containers = copies;
    if (container != null
        && copies.size() < MOST_CONTAINERS
        && CONTAINERS.of(owner.type, 0, container.getClass()) != null
        && captured(container) == null) {
      copies.add(new ObjectCopy(owner.program, container, CONTAINERS, QUICK_COPY));
    }
  }

  void answered(@Nullable Object value, int site) {
    Answer answer = awaited;
    while (answer != null && answer.site != site) {
      answer = answer.outer;
    }
    if (answer != null) {
      answer.value = value;
      answer.thrown = null;
      answer.end = answerCount;
      awaited = answer.outer;
    }
    if (SiteIds.waits(site)) {
      stopWaiting();
      locked();
    }
  }

  void read(@Nullable Object holder, @Nullable Object value, int site) {
    Answer answer = add(site);
    answer.holder = holder;
    answer.value = value;
    answer.end = answerCount;
  }

  /** Any call that is awaited may have thrown this. One that did not will yet be answered. */
  void caught(Throwable failure) {
    for (Answer answer = awaited; answer != null && answer.thrown == null; answer = answer.outer) {
      answer.thrown = failure;
      answer.end = answerCount;
    }
    if (failure instanceof Error && !(failure instanceof AssertionError)) {
      problem = "it met a " + failure.getClass().getName();
    }
    stopWaiting();
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the caller writes it.
  private void stopWaiting() {
    if (isWaiting()) {
      waits = waits + 1;
    }
  }

  void locked() {
    likelyAt = activity.orderOfLock();
  }

  private Answer add(int site) {
    Answer answer = new Answer(site);
    if (answerCount == MOST_ANSWERS) {
      problem = "it asked the outside more than 2,048 times";
      awaited = null;
      return answer;
    }
    if (answerCount == answers.length) {
      answers = Arrays.copyOf(answers, Math.max(2, 2 * answerCount));
    }
    answers[answerCount++] = answer;
    return answer;
  }
}
