package io.linwatch.internal.record;

import org.jspecify.annotations.Nullable;

/** One watched call in progress, and what must be done when it ends. */
public final class Frame {
  /**
   * What the advice holds during the call: this frame, and a slot that it fills if the recorder
   * fails at the exit. An array, because advice that is out of stack can store but cannot call.
   */
  public final @Nullable Object[] ticket = {this, null};

  final @Nullable CallStack stack;
  final int depth;

  // These two are left in place between calls, to spare the collector's write barrier.
  @Nullable Target target;
  Site site = Site.FORGET;

  /** Whether the two above belong to this call. */
  boolean entered;

  int keyHash;
  boolean givenNull;
  boolean inCallback;

  // What the calls inside this one, on the same object, have done.
  boolean changedInside;
  boolean viewInside;

  /** The call, if it is recorded on one lane. */
  @Nullable Call call;

  /** Where the call is counted, if it runs unrecorded on one lane or on a stranger. */
  @Nullable Unseen unseen;

  long unseenKind;

  /** The identity hash of the object, if it is a stranger. */
  int stranger;

  /** One frame for each lane, if the call concerns them all. */
  Frame @Nullable [] parts;

  @Nullable Spy spy;

  Frame(@Nullable CallStack stack, int depth) {
    this.stack = stack;
    this.depth = depth;
  }

  void enter(Target target, Site site) {
    if (this.target != target) {
      this.target = target;
    }
    if (this.site != site) {
      this.site = site;
    }
    entered = true;
  }

  void clear() {
    entered = false;
    givenNull = false;
    inCallback = false;
    changedInside = false;
    viewInside = false;
    stranger = 0;
  }

  boolean abandoned() {
    return ticket[1] != null;
  }

  /** Ends the call without a response. Each step is safe to repeat after a failure. */
  void release() {
    if (call != null) {
      call.lost = true;
      call = null;
    }
    if (unseen != null) {
      unseen.end(unseenKind);
      unseen = null;
    }
    if (parts != null) {
      for (Frame part : parts) {
        if (part != null) {
          part.release();
        }
      }
      parts = null;
    }
    spy = null;
    ticket[1] = null;
  }
}
