package io.linwatch.internal.record;

import io.linwatch.internal.history.Caller;
import io.linwatch.internal.mapping.Mapping.Role;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The watched calls that one thread is inside. Frames are reused, so a call allocates none. */
final class CallStack {
  final boolean monitor = Thread.currentThread() instanceof MonitorThread;

  /** Whether the recorder itself is running, so that a watched call now is one that it caused. */
  boolean busy;

  int depth;

  /** The last roll call that this thread has answered. */
  int rollCall;

  private @Nullable Frame[] frames = new Frame[2];
  private @Nullable Caller caller;

  @SuppressWarnings("deprecation") // threadId() is not in JDK 17.
  Caller caller() {
    if (caller == null) {
      Thread thread = Thread.currentThread();
      String name = thread.getName();
      long id = thread.getId();
      caller = new Caller(id, name == null || name.isEmpty() ? "thread-" + id : name);
    }
    return caller;
  }

  Frame push() {
    if (depth == frames.length) {
      frames = Arrays.copyOf(frames, depth * 2);
    }
    Frame frame = frames[depth];
    if (frame == null) {
      frame = new Frame(this, depth);
      frames[depth] = frame;
    }
    frame.clear();
    depth++;
    return frame;
  }

  @Nullable Frame top() {
    return depth == 0 ? null : frames[depth - 1];
  }

  /**
   * The call on {@code target} that a new call of {@code site} is only a part of, if any. Inside a
   * method that only reads, an operation still counts as its own.
   */
  private @Nullable Frame enclosing(Target target, Site site) {
    for (int i = depth - 1; i >= 0; i--) {
      Frame frame = frames[i];
      if (frame != null && frame.entered && frame.target == target) {
        if (frame.site.recorded || site.role != Role.OPERATION) {
          return frame;
        }
      }
    }
    return null;
  }

  /** What a call counts as, given the calls that the thread is inside; null for nothing. */
  @Nullable Site nested(
      Target target, Site site, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    repair();
    Frame outer = enclosing(target, site);
    if (outer == null) {
      return site;
    }
    boolean changedBefore = outer.changedInside;
    outer.changedInside |= !site.reads;
    outer.viewInside |= site.role == Role.VIEW;
    boolean insideRead = outer.site.reads && outer.site.role == Role.OPERATION;
    if (site.reads && (!insideRead || busy)) {
      return null;
    }
    if (busy) {
      return outer.site.recorded ? site : null;
    }
    // A function changes its own map, or a get loads what it lacks.
    if (outer.inCallback || (insideRead && !site.reads && site.role == Role.OPERATION)) {
      return Site.FORGET;
    }
    String through = outer.site.actsThrough;
    if (through != null
        && outer.site.role == Role.OPERATION
        && (changedBefore || !through.equals(site.name))) {
      return site;
    }
    if (outer.site.key < 0 || site.key < 0 || !target.binding.plan.perKey()) {
      return null;
    }
    busy = true;
    try {
      // A call on another key is no part of this key's operation.
      return Invocations.hash(target, site.key(a0, a1, a2)) == outer.keyHash ? null : Site.FORGET;
    } finally {
      busy = false;
    }
  }

  /** Ends the calls at whose entry or exit the recorder failed. */
  void repair() {
    for (Frame top = top(); top != null && top.abandoned(); top = top()) {
      top.release();
      depth--;
    }
  }
}
