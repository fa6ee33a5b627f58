package io.linwatch.internal.report;

import java.time.Duration;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** One thread, started when first needed, that works through a bounded backlog. */
final class Backlog {
  private final ThreadPoolExecutor thread;
  private final AtomicInteger unfinished = new AtomicInteger();

  Backlog(int capacity, ThreadFactory threads) {
    thread =
        new ThreadPoolExecutor(
            1,
            1,
            Long.MAX_VALUE,
            TimeUnit.NANOSECONDS,
            new ArrayBlockingQueue<>(capacity),
            threads);
    // A wait with no time limit would create the common pool, whose size the host may yet choose.
    thread.allowCoreThreadTimeOut(true);
  }

  /** Adds a task that throws nothing, unless the backlog is full or closed. */
  boolean offer(Runnable task) {
    unfinished.incrementAndGet();
    try {
      thread.execute(
          () -> {
            try {
              task.run();
            } finally {
              unfinished.decrementAndGet();
            }
          });
      return true;
    } catch (RejectedExecutionException | OutOfMemoryError noRoomOrThread) {
      unfinished.decrementAndGet();
      return false;
    }
  }

  /** Waits until the backlog is done or the deadline has passed, and says whether it is done. */
  boolean await(long deadlineNanos) {
    while (unfinished.get() > 0
        && System.nanoTime() - deadlineNanos < 0
        && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(Duration.ofMillis(2).toNanos());
    }
    return unfinished.get() == 0;
  }

  /** Interrupts the thread, and drops the tasks that have not begun. */
  void close() {
    unfinished.addAndGet(-thread.shutdownNow().size());
  }
}
