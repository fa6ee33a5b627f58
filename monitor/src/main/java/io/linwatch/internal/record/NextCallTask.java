package io.linwatch.internal.record;

import java.util.function.BooleanSupplier;

/** A task that every thread runs as it next begins a recorded call. */
public final class NextCallTask {
  private volatile int version;
  private volatile BooleanSupplier task = () -> true;

  NextCallTask() {}

  /** Has each thread run {@code task} at each recorded call, until it returns true there. */
  public synchronized void set(BooleanSupplier task) {
    this.task = task;
    version++;
  }

  void runIfDue(CallStack stack) {
    int current = version;
    if (stack.taskDone != current && task.getAsBoolean()) {
      stack.taskDone = current;
    }
  }
}
