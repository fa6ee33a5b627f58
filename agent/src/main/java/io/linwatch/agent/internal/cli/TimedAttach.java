package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.attach.AttachException;
import io.linwatch.agent.internal.attach.AttachRequest;
import io.linwatch.agent.internal.attach.OtherJvm;
import java.net.URISyntaxException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * The work of {@code attach --for}: attaches, shows progress, and detaches when the time or this
 * process ends.
 */
final class TimedAttach {
  private static final long BETWEEN_LINES = 5_000_000_000L;

  private final long pid;
  private final Duration time;
  private final AttachRequest request;
  private boolean attached;
  private int status = Remote.FAILED;

  TimedAttach(long pid, String options, Duration time) {
    this.pid = pid;
    this.time = time;
    request = AttachRequest.timed(options, time);
  }

  /** Returns the exit status. */
  int run() throws URISyntaxException, InterruptedException {
    Runtime.getRuntime().addShutdownHook(new Thread(this::detach));
    if (!attach()) {
      return Remote.FAILED;
    }
    long start = System.nanoTime();
    long interval = Math.min(BETWEEN_LINES, time.toNanos() / 4);
    for (long left = time.toNanos();
        left > 0;
        left = time.toNanos() - (System.nanoTime() - start)) {
      TimeUnit.NANOSECONDS.sleep(Math.min(left, interval));
      if (left > interval && !showProgress(Duration.ofNanos(System.nanoTime() - start))) {
        break;
      }
    }
    return detach();
  }

  private synchronized boolean attach() throws URISyntaxException {
    attached = Remote.ask(pid, request) == 0;
    return attached;
  }

  /** Says whether the other JVM is still there. */
  private synchronized boolean showProgress(Duration passed) {
    try {
      if (attached) {
        OtherJvm.progress(pid, request)
            .ifPresent(
                line ->
                    System.err.printf(
                        "%d of %d s: %s%n", passed.toSeconds(), time.toSeconds(), line));
      }
    } catch (AttachException e) {
      System.err.println(
          "linwatch: " + e.getMessage() + "; if it has ended, its log has the findings");
      return false;
    }
    return attached;
  }

  private synchronized int detach() {
    if (attached) {
      attached = false;
      try {
        status = Remote.ask(pid, request.ending());
      } catch (URISyntaxException e) {
        throw new IllegalStateException("The jar has moved", e);
      }
    }
    return status;
  }
}
