package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.heap.Obj;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.agent.internal.replica.heap.Ownership;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What only some calls have: what they asked of the outside, an exception, a copy. It is apart from
 * the {@link CallRecord}, since each byte that a caller allocates crowds its own data out of the
 * cache.
 */
public final class CallDetails {
  private static final int MOST_ANSWERS = 2048;
  private static final int MOST_CONTAINERS = 32;
  private static final Answer[] NO_ANSWERS = {};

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

  /** Odd while the call is where it may wait for another. */
  public volatile int waits;

  public @Nullable Throwable thrown;
  public @Nullable ObjectCopy result;

  /** The object as it was before the call, if this call copied it. */
  public @Nullable ObjectCopy before;

  /** Why it cannot be replayed, if it cannot. */
  public @Nullable String problem;

  public @Nullable String site;
  public Answer[] answers = NO_ANSWERS;
  public int answerCount;

  volatile boolean threwInReplay;

  /** The call on another object that the thread is inside. */
  @Nullable CallRecord outer;

  @Nullable Answer awaited;

  private @Nullable List<ObjectCopy> containers;
  private int listedAt = -1;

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
    return 48L * answerCount + copies + (result == null ? 0 : result.bytes());
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the caller writes it.
  void asks(CallRecord call, int site) {
    Answer answer = add(site);
    answer.outer = awaited;
    awaited = answer;
    if (SiteIds.waits(site)) {
      listedAt = listedAt < 0 ? call.activity.list(call) : listedAt;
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

  void capture(CallRecord call, @Nullable Object container) {
    List<ObjectCopy> copies = containers == null ? new ArrayList<>(1) : containers;
    containers = copies;
    if (container != null
        && copies.size() < MOST_CONTAINERS
        && CONTAINERS.of(call.owner().type, 0, container.getClass()) != null
        && captured(container) == null) {
      copies.add(
          new ObjectCopy(call.owner().program, container, CONTAINERS, CallRecord.QUICK_COPY));
    }
  }

  void answered(CallRecord call, @Nullable Object value, int site) {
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
      call.locked();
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

  public boolean isWaiting() {
    return (waits & 1) != 0;
  }

  /**
   * Notes that a replay has thrown as the real call did. That says nothing if it came from outside.
   */
  public void replayedException() {
    if (thrown != null) {
      threwInReplay =
          Arrays.stream(answers, 0, answerCount).noneMatch(answer -> answer.thrown == thrown);
    }
  }

  /** If a container has changed during the call, it is not known what the call saw of it. */
  void dropChangedContainers() {
    if (containers != null) {
      containers.removeIf(ObjectCopy::refresh);
    }
  }

  void unlist(Activity activity) {
    if (listedAt >= 0) {
      activity.unlist(listedAt);
    }
  }
}
