package io.linwatch.internal.record;

import org.jspecify.annotations.Nullable;

/** What a thread must remember of one watched call, from its entry to its exit. */
public final class Frame {
  /**
   * What the advice holds during the call: this frame, and a slot that it fills if the recorder
   * fails at the exit. An array, because advice that is out of stack can store but cannot call.
   */
  public final @Nullable Object[] ticket = {this, null};

  final CallStack stack;
  final int depth;
  final Registration registration = new Registration();

  // These two are left in place between calls, to spare the collector's write barrier.
  @Nullable Target target;
  MappedMethod site = MappedMethod.FORGET;

  /** Whether the two above belong to this call. */
  boolean entered;

  int keyHash;

  /** Whether the key or the element is null, which explains a {@code NullPointerException}. */
  boolean givenNull;

  // What the calls inside this one, on the same object, have done.
  boolean changedInside;
  boolean viewInside;

  /** The identity hash of the object, if it has no {@link Target}; else 0. */
  int unwatchedObject;

  @Nullable FunctionWrapper spy;

  /** Whether the call is recorded for replay. A flag, to spare the collector's write barrier. */
  boolean replayed;

  /** Whether any of the fields below is in use. */
  boolean unusual;

  // For a call that the ExceptionLog counts: its object, the count as it began, and what was
  // called.
  @Nullable Target countedOn;
  long reading;
  int method;
  @Nullable Object a0;
  @Nullable Object a1;
  @Nullable Object a2;

  /** A claim's argument with the limits, or the collection of a {@code drainTo}. */
  @Nullable Object kept;

  /** A rate limiter's period as the call began. */
  @Nullable Object period;

  int sizeBefore;
  @Nullable RemoveIf removeIf;

  Frame(CallStack stack, int depth) {
    this.stack = stack;
    this.depth = depth;
  }

  void enter(Target target, MappedMethod site) {
    if (this.target != target) {
      this.target = target;
    }
    if (this.site != site) {
      this.site = site;
    }
    entered = true;
  }

  /** The watch that the call belongs to; null if its object has no entry. */
  public @Nullable Watch watch() {
    return entered && target != null ? target.binding.watch : null;
  }

  void clear() {
    entered = false;
    givenNull = false;
    changedInside = false;
    viewInside = false;
    unwatchedObject = 0;
  }

  /** The record of the call, if it is recorded for replay. */
  Replica.@Nullable Call replayedCall() {
    RecordedCall call = replayed ? registration.call : null;
    return call != null && call.argument() instanceof Replica.Call record ? record : null;
  }

  boolean abandoned() {
    return ticket[1] != null;
  }

  /** Ends the call without a response. It is safe to repeat after a failure. */
  void release() {
    if (replayed) {
      Replica.Call call = replayedCall();
      if (call != null) {
        call.abandon();
      }
      replayed = false;
    }
    if (unusual) {
      releaseUnusual();
    }
    registration.release();
    spy = null;
    ticket[1] = null;
  }

  private void releaseUnusual() {
    if (countedOn != null) {
      countedOn.running.decrementAndGet();
      countedOn = null;
    }
    if (removeIf != null) {
      removeIf.abandon();
      removeIf = null;
    }
    a0 = null;
    a1 = null;
    a2 = null;
    kept = null;
    period = null;
    unusual = false;
  }
}
