package io.linwatch.internal.engine;

import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.status.MonitorStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** A running monitor: the buffers, the threads that check them, and the watches. */
public final class Engine implements AutoCloseable {
  private static final long LOOK_INTERVAL = 250_000_000;
  private static final Duration CLOSING = Duration.ofSeconds(12);

  private final Reports reports;
  private final Targets targets;
  private final Recorder recorder;
  private final GuessTrials guesses;
  private final Prober prober = new Prober();
  private final List<CheckerSupervisor> supervisors = new ArrayList<>();
  private final List<Watch> watches = new CopyOnWriteArrayList<>();
  private final List<Consumer<Watch>> observers = new ArrayList<>();
  private final Thread supervisor = new MonitorThread("linwatch-supervisor", this::supervise);
  private volatile boolean closed;

  /** Starts the threads. The caller closes {@code reports}, after closing this. */
  public Engine(Limits limits, Reports reports) {
    this.reports = reports;
    // More buffers than threads, where there are cores enough for callers to contend for one.
    int wanted = Math.min(8, Runtime.getRuntime().availableProcessors() / 2);
    int each = Math.max(1, wanted / limits.threads());
    List<Buffer> buffers =
        Stream.generate(() -> new Buffer(limits.buffer(), limits.waitWhenFull()))
            .limit((long) each * limits.threads())
            .toList();
    targets = new Targets(buffers, limits.objects());
    recorder = new Recorder(targets);
    Services services = new Services(limits, targets, reports, prober, new Hints());
    guesses = services.guesses();
    BooleanSupplier crowded = () -> watches.stream().anyMatch(watch -> watch.crowded);
    for (int i = 0; i < limits.threads(); i++) {
      Checker checker =
          new Checker(buffers.subList(i * each, (i + 1) * each), services, i == 0 ? crowded : null);
      supervisors.add(new CheckerSupervisor(checker, targets, "linwatch-checker-" + i));
    }
    supervisor.start();
  }

  private void supervise() {
    while (!closed) {
      boolean unused = Thread.interrupted();
      LockSupport.parkNanos(LOOK_INTERVAL);
      try {
        supervisors.forEach(CheckerSupervisor::look);
        guesses.decide(false);
        ExceptionTrial.decide(recorder.exceptions, reports, false);
      } catch (OutOfMemoryError tryAgainLater) {
        targets.fault();
      }
    }
  }

  public Targets targets() {
    return targets;
  }

  public Recorder recorder() {
    return recorder;
  }

  public Reports reports() {
    return reports;
  }

  /** The watch of this name, which is made if there is none. */
  public synchronized Watch watch(String name, String spec) {
    for (Watch watch : watches) {
      if (watch.name().equals(name)) {
        return watch;
      }
    }
    Watch watch = new Watch(name, spec);
    watches.add(watch);
    observers.forEach(observer -> observer.accept(watch));
    return watch;
  }

  /** Tells the observer of every watch, present and future. */
  public synchronized void observe(Consumer<Watch> observer) {
    observers.add(observer);
    watches.forEach(observer);
  }

  /** Checks all that has been recorded so far, and says whether that was done in time. */
  public boolean flush(Duration patience) {
    List<BooleanSupplier> done = checkers().map(Checker::askFlush).toList();
    boolean inTime = await(() -> done.stream().allMatch(BooleanSupplier::getAsBoolean), patience);
    guesses.decide(true);
    ExceptionTrial.decide(recorder.exceptions, reports, true);
    return inTime;
  }

  public MonitorStatus status() {
    return new MonitorStatus(
        up(),
        lagSeconds(),
        bufferFill(),
        watches.stream().map(Watch::status).toList(),
        reports.recent());
  }

  /** The mistakes in the configuration that the watches have met. */
  public List<String> mistakes() {
    return watches.stream().flatMap(watch -> watch.mistakes().stream()).toList();
  }

  public boolean up() {
    return !closed && supervisors.stream().allMatch(CheckerSupervisor::up);
  }

  public double lagSeconds() {
    long now = System.nanoTime();
    return windows().mapToLong(window -> window.lag(now)).max().orElse(0) / 1e9;
  }

  public double bufferFill() {
    return windows()
        .mapToDouble(window -> (double) window.buffer.size() / window.buffer.capacity())
        .max()
        .orElse(0);
  }

  public double cpuSeconds() {
    return checkers().mapToLong(Checker::cpuNanos).sum() / 1e9;
  }

  public long memoryBytes() {
    return checkers().mapToLong(checker -> checker.readings().bytes()).sum();
  }

  public int restarts() {
    return supervisors.stream().mapToInt(CheckerSupervisor::restarts).sum();
  }

  public long possibilities(Watch watch) {
    return readings(watch).possibilities();
  }

  public double oldestPendingSeconds(Watch watch, boolean blocking) {
    Readings.OfWatch readings = readings(watch);
    return (blocking ? readings.blockingAge() : readings.otherAge()) / 1e9;
  }

  private Readings.OfWatch readings(Watch watch) {
    return checkers()
        .map(checker -> checker.readings().watches().getOrDefault(watch, Readings.OfWatch.ZERO))
        .reduce(Readings.OfWatch.ZERO, Readings.OfWatch::plus);
  }

  /** Stops recording, checks what is buffered and ends the threads. */
  @Override
  public void close() {
    targets.stop();
    checkers().forEach(Checker::stop);
    await(() -> checkers().allMatch(Checker::finished), CLOSING);
    guesses.decide(true);
    ExceptionTrial.decide(recorder.exceptions, reports, true);
    closed = true;
    LockSupport.unpark(supervisor);
    prober.close();
    await(() -> !supervisor.isAlive(), Duration.ofSeconds(1));
  }

  private Stream<Checker> checkers() {
    return supervisors.stream().map(supervisor -> supervisor.checker);
  }

  private Stream<Window> windows() {
    return checkers().flatMap(checker -> checker.windows.stream());
  }

  private static boolean await(BooleanSupplier condition, Duration patience) {
    boolean interrupted = false;
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < patience.toNanos()) {
      interrupted |= Thread.interrupted();
      LockSupport.parkNanos(100_000);
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
    return condition.getAsBoolean();
  }
}
