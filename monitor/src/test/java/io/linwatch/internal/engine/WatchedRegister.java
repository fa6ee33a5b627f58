package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.ByHand;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.status.WatchStatus;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jetbrains.lincheck.datastructures.Validate;

/** A correct register on a real stream with room for four events, and its checker's steps. */
public final class WatchedRegister {

  private static final Reports REPORTS = new Reports(null, false, any -> {}, MonitorThread::new);
  private static final int LATE = 100;
  private static final Prober PROBER = new Prober();

  static {
    // Violations are only counted, so that no thread runs beside the model checker's.
    REPORTS.close();
  }

  private final Watch watch = new Watch("register", "register");
  private final Window window = new Window(new Buffer(4, false));
  private final Targets targets = new Targets(List.of(window.buffer), 1);
  private final Set<Watch> watches = Set.of(watch);
  private final HangDetector detector = new HangDetector();
  private final PeriodicWork periodicWork = new PeriodicWork(Long.MAX_VALUE, new Hints());
  private final AtomicInteger calls = new AtomicInteger();
  private final ByHand history;
  private final StreamContext context;
  private volatile Integer value;
  private ByHand.Open begun;

  /**
   * The calls that have seen that they may skip the recorder, or are about to look: what a thread
   * dump shows.
   */
  private final AtomicInteger skipping = new AtomicInteger();

  public WatchedRegister() {
    watch.allowPauses();
    history = new ByHand(new Recorder(targets), targets, watch, BuiltIns.named("register"));
    Services services = new Services(Limits.DEFAULT, targets, REPORTS, PROBER, new Hints());
    context = new StreamContext(targets.find(history).streams[0], services, SearchCredit.online());
  }

  public void write() {
    int fresh = calls.incrementAndGet();
    ByHand.Open call = history.invoke("write", null, fresh);
    value = fresh;
    call.returned(null);
  }

  public void read() {
    calls.incrementAndGet();
    ByHand.Open call = history.invoke("read", null, null);
    call.returned(value);
  }

  /** Begins a call that a thread will end, which spares the search the switch that leaves it so. */
  public void beginRead() {
    calls.incrementAndGet();
    begun = history.invoke("read", null, null);
  }

  public void endRead() {
    begun.returned(value);
  }

  public void beginWrite() {
    calls.incrementAndGet();
    begun = history.invoke("write", null, LATE);
  }

  public void endWrite() {
    value = LATE;
    begun.returned(null);
  }

  /** A write as the agent's advice makes it, which leaves no trace during a pause. */
  public void writeOrSkip() {
    skipping.incrementAndGet();
    if (watch.skipsCalls()) {
      value = -calls.get() - 1;
      skipping.decrementAndGet();
    } else {
      skipping.decrementAndGet();
      write();
    }
  }

  public void beginSkippedWrite() {
    skipping.incrementAndGet();
  }

  public void endSkippedWrite() {
    value = LATE;
    skipping.decrementAndGet();
  }

  /** Pauses the watch, as the ceiling does. */
  public void pauseWatch() {
    targets.pause(watches);
  }

  public void resumeWatch() {
    targets.resume(
        watches,
        () -> {
          boolean found = skipping.get() > 0;
          return target -> found ? () -> skipping.get() > 0 ? PreexistingCalls.ANYTHING : 0 : null;
        });
  }

  /** One turn of the checker's loop. */
  public void check() {
    window.ripen();
    for (RecordedCall call = window.next(); call != null; call = window.next()) {
      context.event(call, false, detector);
    }
    context.gap.advance(0);
  }

  /** The checker's round of its streams, which ends the calls whose responses were lost. */
  public void periodicWork() {
    periodicWork.round(List.of(context), detector, 0);
  }

  /** Sheds the stream, as the governor does. */
  public void pause() {
    context.gap.shed = true;
    context.stream.close(Unchecked.SHED);
  }

  public void resume() {
    context.gap.shed = false;
  }

  /** Once all is quiet: no alarm, each call counted once, and a fault is caught again. */
  @Validate
  public void validate() {
    resume();
    if (watch.skipsCalls()) {
      resumeWatch();
    }
    catchUp();
    WatchStatus status = watch.status();
    long counted = status.checked();
    for (long count : status.unchecked().values()) {
      counted += count;
    }
    if (status.violations() > 0 || watch.unchecked(Unchecked.ERROR) > 0) {
      throw new AssertionError("A false alarm or an error: " + status);
    }
    if (counted != calls.get()) {
      throw new AssertionError(calls + " calls, but " + status);
    }
    write();
    value = Integer.MAX_VALUE / 2;
    read();
    catchUp();
    if (watch.violations() != 1) {
      throw new AssertionError("Checking did not resume: " + watch.status());
    }
  }

  private void catchUp() {
    check();
    // One round notes the calls whose responses were lost after a gap, and the next ends them.
    periodicWork();
    periodicWork();
    context.driver.settle();
  }
}
