package io.linwatch.internal.record;

import io.linwatch.internal.history.Caller;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The watched calls that one thread is inside. Frames are reused, so a call allocates none. */
final class CallStack {
  final boolean monitor = Thread.currentThread() instanceof MonitorThread;

  /** Whether the recorder itself is running, so that a watched call now is one that it caused. */
  boolean busy;

  int depth;

  /** The state of the generator that picks which of the recorder's steps to time. */
  int random = System.identityHashCode(this);

  /** The version of the {@link NextCallTask} that this thread has done. */
  int taskDone;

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

  @Nullable Frame at(int index) {
    return frames[index];
  }

  @Nullable Frame top() {
    return depth == 0 ? null : frames[depth - 1];
  }

  /** The innermost call that is recorded for replay, if any. */
  Replica.@Nullable Call replayed() {
    for (int i = depth - 1; i >= 0; i--) {
      Frame frame = frames[i];
      if (frame != null && frame.replayed) {
        return frame.replayedCall();
      }
    }
    return null;
  }

  /** Ends the calls at whose entry or exit the recorder failed. */
  void repair() {
    for (Frame top = top(); top != null && top.abandoned(); top = top()) {
      top.release();
      depth--;
    }
  }
}
