package io.linwatch.internal.engine;

import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.EventStream;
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
    /** What it said its size was when it was asked, or {@link Sizes#UNKNOWN}. */
    volatile long size = Sizes.UNKNOWN;

    /** Whether that is the count of one of the JDK's own queues. */
    volatile boolean sure;

    /** Where the buffer stood when it was asked. */
    volatile long askedAt;

    /** The answer holds once the buffer is consumed up to here. */
    volatile long position = Long.MAX_VALUE;

    boolean answered() {
      return position != Long.MAX_VALUE;
    }
  }

  Probe measure(EventStream stream) {
    Probe probe = new Probe();
    try {
      thread.execute(() -> answer(stream, probe));
    } catch (RejectedExecutionException busy) {
      probe.position = 0;
    }
    return probe;
  }

  private static void answer(EventStream stream, Probe probe) {
    try {
      Object queue = stream.target.get();
      probe.askedAt = stream.buffer.produced();
      probe.sure = queue != null && queue.getClass().getName().startsWith("java.util.concurrent.");
      probe.size = queue == null ? Sizes.UNKNOWN : Sizes.of(queue);
    } catch (Throwable failure) {
      probe.size = Sizes.UNKNOWN;
    } finally {
      probe.position = stream.buffer.produced();
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
