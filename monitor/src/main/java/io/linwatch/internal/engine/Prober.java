package io.linwatch.internal.engine;

import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.record.MonitorThread;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * Asks queues for their size, which bounds how long their unknown contents can last. It has its own
 * threads, because {@code size()} is application code and may block.
 */
final class Prober implements AutoCloseable {
  private static final int THREADS = 3;

  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          THREADS,
          THREADS,
          5,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(256),
          task -> new MonitorThread("linwatch-probe", task));

  Prober() {
    thread.allowCoreThreadTimeOut(true);
  }

  /** A question and, in time, its answer. */
  static final class Probe {
    /** The most elements held when it was asked, or {@link Sizes#UNKNOWN}. */
    volatile long bound = Sizes.UNKNOWN;

    /** Where the buffer stood when it was asked. */
    volatile long askedAt;

    /** The answer holds once the buffer is consumed up to here. */
    volatile long position = Long.MAX_VALUE;

    boolean answered() {
      return position != Long.MAX_VALUE;
    }
  }

  Probe measure(Lane lane) {
    Probe probe = new Probe();
    try {
      thread.execute(() -> answer(lane, probe));
    } catch (RejectedExecutionException busy) {
      probe.position = 0;
    }
    return probe;
  }

  private static void answer(Lane lane, Probe probe) {
    try {
      Object queue = lane.target.get();
      probe.askedAt = lane.buffer.produced();
      long size = queue == null ? Sizes.UNKNOWN : Sizes.of(queue);
      boolean exact = lane.target.binding.plan.subject().name().startsWith("java.util.concurrent.");
      // Another class's count may trail its contents, so it gets a margin.
      probe.bound = exact || size == Sizes.UNKNOWN ? size : 2 * size + 16;
    } catch (Throwable failure) {
      probe.bound = Sizes.UNKNOWN;
    } finally {
      probe.position = lane.buffer.produced();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
