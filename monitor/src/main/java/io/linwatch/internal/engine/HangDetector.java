package io.linwatch.internal.engine;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Shows where a checking thread is while it may be in application code, so that another thread can
 * take over from it safely if that code never returns.
 */
final class HangDetector {
  private static final VarHandle INSIDE;
  private static final VarHandle STEPS;

  static {
    try {
      INSIDE =
          MethodHandles.lookup().findVarHandle(HangDetector.class, "inside", StreamContext.class);
      STEPS = MethodHandles.lookup().findVarHandle(HangDetector.class, "steps", int.class);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("inside", e);
    }
  }

  /** Unwinds a thread that has been replaced, should it ever come back. */
  static final class Replaced extends Error {
    Replaced() {
      super(null, null, false, false);
    }
  }

  private volatile @Nullable StreamContext inside;

  /** Rises whenever the thread gets on. */
  private volatile int steps;

  void step() {
    STEPS.setRelease(this, steps + 1);
  }

  int steps() {
    return steps;
  }

  void enter(StreamContext context) {
    step();
    INSIDE.setRelease(this, context);
  }

  void leave(StreamContext context) {
    if (!INSIDE.compareAndSet(this, context, (StreamContext) null)) {
      throw new Replaced();
    }
  }

  /** Takes the thread's work from it, and returns the stream that it is stuck in, if it is. */
  @Nullable StreamContext seize() {
    StreamContext context = inside;
    return context != null && INSIDE.compareAndSet(this, context, (StreamContext) null)
        ? context
        : null;
  }
}
