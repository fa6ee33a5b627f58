package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.values.Fields;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The slow work that a hook may ask for, done on a thread of its own: instrumenting classes, and
 * scanning threads for calls in flight.
 */
final class Preparations implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Preparations.class);
  private static final long LONGEST_WAIT = 5_000_000_000L;
  private static final long LONGEST_PAUSE_MILLIS = 5_000;

  private final Installer installer;
  private final Recorder recorder;
  private final JdkInternals internals;
  private final List<InFlightCallScan> open = new CopyOnWriteArrayList<>();
  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(1, task -> new MonitorThread("linwatch-installer", task));

  /** Those who wait for the next scan for each class's calls. */
  private final Map<Binding, List<Consumer<InFlightCallScan>>> waiting = new HashMap<>();

  private volatile long restMillis;

  /** Told of each class that is bound, before its first object. Set before any is. */
  Consumer<Binding> onBound = binding -> {};

  /** Told of each class of a narrow pattern that has lost its spec. Set before any is bound. */
  Consumer<Class<?>> onGuessDropped = type -> {};

  Preparations(Installer installer, Recorder recorder, JdkInternals internals) {
    this.installer = installer;
    this.recorder = recorder;
    this.internals = internals;
    // A wait with no time limit would create the common pool, before main can choose its size.
    thread.setKeepAliveTime(Long.MAX_VALUE, TimeUnit.NANOSECONDS);
    thread.allowCoreThreadTimeOut(true);
    thread.prestartCoreThread();
  }

  /** Runs a task on the thread, after a delay. */
  void later(long millis, Runnable task) {
    try {
      var unused = thread.schedule(() -> logFailure(task), millis, TimeUnit.MILLISECONDS);
    } catch (RejectedExecutionException closed) {
      LOG.debug("A task came after the agent had stopped");
    }
  }

  private static void logFailure(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | Error e) {
      LOG.error("Preparing a watch failed", e);
    }
  }

  /** Binds a class, or declines it. Only on the thread. */
  void prepare(Class<?> type, ClassEntry kind) {
    Rule rule = kind.rule;
    if (rule == null || kind.settled()) {
      return;
    }
    try {
      Binding binding = installer.bind(type, rule);
      if (binding.plan.guessed()) {
        binding.onDrop = () -> later(0, () -> replaceGuess(kind, rule));
      } else if (binding.plan.isItsOwnSpec()) {
        binding.onDrop = () -> later(0, () -> judgeExceptions(kind, rule));
      }
      publish(binding, kind, rule);
    } catch (Declined | RuntimeException | LinkageError e) {
      String reason = e instanceof Declined ? String.valueOf(e.getMessage()) : e.toString();
      rule.watch.decline(type.getName(), reason);
      boolean judged = e instanceof Declined && judgeExceptions(kind, rule);
      LOG.atLevel(rule.isPattern() ? Level.DEBUG : Level.WARN)
          .log(
              "Not watching {}: {}{}",
              Installer.title(type, rule),
              reason,
              judged ? ". Only its exceptions are judged" : "");
      if (!judged) {
        kind.rule = null;
      }
    }
  }

  /** Binds a class that has no spec left, and says whether that was possible. */
  private boolean judgeExceptions(ClassEntry kind, Rule rule) {
    try {
      if (kind.get() instanceof Class<?> type) {
        publish(installer.bindToExceptions(type, rule), kind, rule);
        return true;
      }
    } catch (Declined | RuntimeException | LinkageError e) {
      LOG.debug("The exceptions of {} are not judged: {}", rule.name, e.toString());
    }
    return false;
  }

  Fields fields() {
    return internals;
  }

  private void publish(Binding binding, ClassEntry kind, Rule rule) {
    onBound.accept(binding);
    if (!rule.isField()) {
      InFlightCallScan scan = scan(binding);
      binding.earlierCalls = object -> scan.empty() ? null : scan.in(object);
    }
    kind.binding = binding;
  }

  private void replaceGuess(ClassEntry kind, Rule rule) {
    if (rule.discovers() && kind.get() instanceof Class<?> type) {
      kind.rule = null;
      onGuessDropped.accept(type);
    } else if (kind.get() instanceof Class<?> type) {
      try {
        Binding binding = installer.replaceGuess(type, rule);
        binding.onDrop = () -> later(0, () -> judgeExceptions(kind, rule));
        publish(binding, kind, rule);
      } catch (Declined e) {
        LOG.atLevel(rule.isPattern() ? Level.DEBUG : Level.INFO)
            .log("{} does not serve as its own spec: {}", type.getName(), e.getMessage());
        judgeExceptions(kind, rule);
      }
    }
  }

  /**
   * Waits for a class to be prepared, so that its first object is watched from its first call. This
   * happens once for a class, like its loading, and gives up in time.
   */
  static void await(ClassEntry kind) {
    Rule rule = kind.rule;
    if (rule != null && !rule.isAwaited()) {
      return;
    }
    boolean interrupted = false;
    long start = System.nanoTime();
    while (!kind.settled() && !kind.awaited && System.nanoTime() - start < LONGEST_WAIT) {
      try {
        Thread.sleep(1);
      } catch (InterruptedException e) {
        interrupted = true;
      }
    }
    kind.awaited = true;
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /** The calls that may be running unseen on an object that has just been adopted. */
  PreexistingCalls afterScan(Binding binding, Object object, List<Runnable> onceAdopted) {
    final class Deferred implements PreexistingCalls {
      volatile PreexistingCalls counted = () -> ANYTHING;

      @Override
      public int takers() {
        return counted.takers();
      }
    }
    Deferred deferred = new Deferred();
    onceAdopted.add(() -> request(binding, scan -> deferred.counted = scan.in(object)));
    return deferred;
  }

  private void request(Binding binding, Consumer<InFlightCallScan> client) {
    synchronized (waiting) {
      if (waiting.isEmpty()) {
        later(restMillis, this::serve);
      }
      waiting.computeIfAbsent(binding, unused -> new ArrayList<>()).add(client);
    }
  }

  private void serve() {
    Map<Binding, List<Consumer<InFlightCallScan>>> batch;
    synchronized (waiting) {
      batch = new HashMap<>(waiting);
      waiting.clear();
    }
    long start = System.nanoTime();
    batch.forEach(
        (binding, clients) -> {
          InFlightCallScan scan = scan(binding);
          clients.forEach(client -> client.accept(scan));
        });
    // A scan pauses the JVM, so scans are kept to a small share of the time.
    restMillis = Math.min(LONGEST_PAUSE_MILLIS, (System.nanoTime() - start) * 50 / 1_000_000);
  }

  private InFlightCallScan scan(Binding binding) {
    InFlightCallScan scan = scan(binding, ThreadDump.ofAll(internals));
    if (scan.look()) {
      lookAgain(scan, 1);
    } else {
      drop(scan);
    }
    return scan;
  }

  /**
   * Finds a class's calls in a dump. Their threads then say when they are over, until a {@link
   * #drop}.
   */
  InFlightCallScan scan(Binding binding, ThreadDump dump) {
    InFlightCallScan scan =
        new InFlightCallScan(binding.plan, installer.mutators(binding.plan), internals, dump);
    if (!scan.empty()) {
      open.add(scan);
      recorder.nextCallTask.set(this::answer);
    }
    return scan;
  }

  void drop(InFlightCallScan scan) {
    open.remove(scan);
  }

  private boolean answer() {
    boolean clear = true;
    for (InFlightCallScan scan : open) {
      clear &= scan.answer();
    }
    return clear;
  }

  private void lookAgain(InFlightCallScan scan, long millis) {
    later(
        millis,
        () -> {
          if (scan.look()) {
            lookAgain(scan, Math.min(LONGEST_PAUSE_MILLIS, millis * 3 / 2 + 1));
          } else {
            open.remove(scan);
          }
        });
  }

  @Override
  public void close() {
    thread.shutdownNow();
    try {
      thread.awaitTermination(30, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
