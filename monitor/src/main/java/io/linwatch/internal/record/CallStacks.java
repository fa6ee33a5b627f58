package io.linwatch.internal.record;

import java.lang.ref.WeakReference;
import org.jspecify.annotations.Nullable;

/** Each thread's {@link CallStack}, and with it the flag that keeps the monitor's own calls out. */
public final class CallStacks {
  public static final int TIMED_ONE_IN = 32;

  /** Weak, so that a pool's threads keep nothing of Linwatch after a detach. */
  @SuppressWarnings("ThreadLocalUsage") // Each monitor has its own.
  private final ThreadLocal<WeakReference<CallStack>> stacks = new ThreadLocal<>();

  CallStacks() {}

  CallStack current() {
    WeakReference<CallStack> reference = stacks.get();
    CallStack stack = reference == null ? null : reference.get();
    if (stack == null) {
      stack = new CallStack();
      stacks.set(new WeakReference<>(stack));
    }
    return stack;
  }

  /**
   * Marks the calling thread as running the monitor's code, so that what it calls is not recorded.
   *
   * @return what to pass to {@link #leaveMonitor}; null if the thread was in that code already
   */
  public @Nullable Object enterMonitor() {
    CallStack stack = current();
    if (stack.busy || stack.monitor) {
      return null;
    }
    stack.busy = true;
    return stack;
  }

  /** The innermost call of this thread's that is recorded for replay, if it is running its code. */
  public Replica.@Nullable Call replayedCall() {
    CallStack stack = current();
    return stack.busy ? null : stack.replayed();
  }

  /** Whether to time this step of the recorder, as one in {@link #TIMED_ONE_IN} is. */
  public boolean shouldTime() {
    CallStack stack = current();
    stack.random = stack.random * 1_664_525 + 1_013_904_223;
    return stack.random >>> 27 == 1 && !stack.busy && !stack.monitor;
  }

  public void leaveMonitor(@Nullable Object ticket) {
    if (ticket instanceof CallStack stack) {
      stack.busy = false;
    }
  }
}
