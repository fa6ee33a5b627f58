package io.linwatch.internal.engine;

import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.Targets;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps a thread at work on a {@link Checker}, replacing one that dies or hangs. */
final class CheckerSupervisor {
  private static final Logger LOG = LoggerFactory.getLogger(CheckerSupervisor.class);

  /** Counted in looks and not in time, so that a suspended JVM is not taken for a hung thread. */
  private static final int LOOKS_UNTIL_HUNG = 12;

  /** A tracker's own work is bounded by its budget, but a hard batch can take seconds. */
  private static final int LOOKS_FOR_OWN_WORK = 10 * LOOKS_UNTIL_HUNG;

  private static final String JDK = "(java|jdk|sun)\\..*";
  private static final String OWN =
      "(io\\.linwatch(\\.agent)?\\.internal|org\\.(pcollections|objectweb))\\..*";

  final Checker checker;
  private final Targets targets;
  private final String name;
  private HangDetector detector = new HangDetector();
  private Thread thread;
  private long steps;
  private int stillLooks;
  private volatile boolean up = true;
  private volatile int restarts;

  CheckerSupervisor(Checker checker, Targets targets, String name) {
    this.checker = checker;
    this.targets = targets;
    this.name = name;
    thread = start(detector);
  }

  private Thread start(HangDetector own) {
    Thread next = new MonitorThread(name, () -> work(own));
    next.start();
    return next;
  }

  private void work(HangDetector own) {
    try {
      checker.run(own);
    } catch (HangDetector.Replaced expected) {
      LOG.debug("A replaced checking thread has come back, and ends");
    } catch (Throwable failure) {
      LOG.error("A checking thread died, and will be replaced", failure);
    }
  }

  /** Looks in on the thread. One other thread calls this, a few times a second. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // One writer.
  void look() {
    if (checker.finished()) {
      return;
    }
    // Events taken count too, so that a slow batch is not mistaken for a hang.
    long progress =
        detector.steps()
            + checker.windows.stream().mapToLong(window -> window.buffer.consumed()).sum();
    stillLooks = progress == steps ? stillLooks + 1 : 0;
    steps = progress;
    boolean hung = stillLooks >= LOOKS_UNTIL_HUNG;
    boolean slow = hung && stillLooks < LOOKS_FOR_OWN_WORK && runsOwnCode();
    StreamContext stuck = hung && !slow ? detector.seize() : null;
    if (stuck != null) {
      StackTraceElement[] stack = thread.getStackTrace();
      checker.abandon(
          stuck,
          "checking it hung, in a spec or in a key's or value's own code"
              + (stack.length == 0 ? "" : ", at " + firstOutsideJdk(stack)));
      thread.interrupt();
    } else if (!thread.isAlive() && !checker.finished()) {
      // It may have taken an event with it.
      targets.fault();
    } else {
      setUp(!hung);
      return;
    }
    restarts++;
    stillLooks = 0;
    detector = new HangDetector();
    steps = 0;
    thread = start(detector);
    setUp(true);
  }

  private boolean runsOwnCode() {
    return thread.getState() == Thread.State.RUNNABLE
        && Stream.of(thread.getStackTrace())
            .allMatch(frame -> frame.getClassName().matches(JDK + "|" + OWN));
  }

  private static StackTraceElement firstOutsideJdk(StackTraceElement[] stack) {
    for (StackTraceElement frame : stack) {
      if (!frame.getClassName().matches(JDK)) {
        return frame;
      }
    }
    return stack[0];
  }

  private void setUp(boolean now) {
    up = now;
    checker.windows.forEach(window -> window.buffer.stalled(!now || targets.stopped()));
  }

  boolean up() {
    return up;
  }

  int restarts() {
    return restarts;
  }
}
