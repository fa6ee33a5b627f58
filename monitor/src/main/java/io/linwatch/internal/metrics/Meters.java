package io.linwatch.internal.metrics;

import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Reports;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** Registers every meter at zero. Meters read the engine when scraped, and cost nothing between. */
public final class Meters implements AutoCloseable {
  private final Engine engine;
  private final MeterRegistry registry;
  private final Group whole = new Group(Tags.empty());
  private final Map<Watch, Group> watches = new HashMap<>();

  private boolean closed;

  private Meters(Engine engine, MeterRegistry registry) {
    this.engine = engine;
    this.registry = registry;
  }

  public static Meters bind(Engine engine, MeterRegistry registry) {
    Meters meters = new Meters(engine, registry);
    meters.addMonitor();
    engine.observe(
        watch -> {
          watch.onSpecChange(() -> meters.addWatch(watch));
          meters.addWatch(watch);
        });
    return meters;
  }

  private void addMonitor() {
    whole.gauge("lag.seconds", "How far checking is behind the application", engine::lagSeconds);
    whole.gauge("buffer.fill.ratio", "How full the fullest buffer is", engine::bufferFill);
    whole.gauge("monitor.up", "1 while every checking thread gets on", () -> bit(engine.up()));
    whole.gauge("monitor.memory.bytes", "Heap that the trackers retain", engine::memoryBytes);
    whole.counter("monitor.cpu.seconds", "Processor time spent checking", engine::cpuSeconds);
    whole.counter("monitor.restarts", "Checking threads replaced", engine::restarts);
    Reports reports = engine.reports();
    String help = "Reports, by what became of them";
    whole.counter("reports", help, reports::written, "outcome", "written");
    whole.counter("reports", help, reports::suppressed, "outcome", "suppressed");
    whole.counter("reports", help, reports::failed, "outcome", "failed");
  }

  /** A watch's series are replaced once, when its first class tells which spec it has. */
  private synchronized void addWatch(Watch watch) {
    if (closed) {
      return;
    }
    Group old = watches.remove(watch);
    if (old != null) {
      old.remove();
    }
    Group group = new Group(Tags.of("watch", watch.name(), "spec", watch.spec()));
    watches.put(watch, group);
    group.counter("violations", "Results that no order of the calls explains", watch::violations);
    group.counter("suspicions", "Conflicts that lack a proof or a promised spec", watch::suspected);
    group.counter("operations.checked", "Operations that a verdict covers", watch::checked);
    for (Unchecked reason : Unchecked.values()) {
      group.counter(
          "operations.unchecked",
          "Operations that no verdict covers",
          () -> watch.unchecked(reason),
          "reason",
          reason.label());
    }
    group.gauge(
        "last.violation.timestamp.seconds",
        "When the last violation was found, or 0",
        () -> watch.lastViolationMillis() / 1e3);
    group.gauge("possibilities", "Possibilities held", () -> engine.possibilities(watch));
    group.gauge("objects.watched", "Objects being tracked", watch::objects);
    group.gauge(
        "watch.matched",
        "1 if the watch has matched a class or field that can be checked",
        () -> bit(watch.working()));
    for (boolean blocking : new boolean[] {true, false}) {
      group.gauge(
          "oldest.pending.call.seconds",
          "Age of the oldest call that has not returned",
          () -> engine.oldestPendingSeconds(watch, blocking),
          "blocking",
          String.valueOf(blocking));
    }
  }

  private static int bit(boolean value) {
    return value ? 1 : 0;
  }

  /** Takes the meters out of the registry. */
  @Override
  public synchronized void close() {
    closed = true;
    whole.remove();
    watches.values().forEach(Group::remove);
    watches.clear();
  }

  /** Meters that share their tags. */
  private final class Group {
    private final Tags tags;
    private final List<Meter> meters = new ArrayList<>();

    /** Micrometer holds a counter's source weakly. */
    private final List<DoubleSupplier> sources = new ArrayList<>();

    Group(Tags tags) {
      this.tags = tags;
    }

    void gauge(String name, String help, DoubleSupplier source, String... more) {
      meters.add(
          Gauge.builder("linwatch." + name, source, DoubleSupplier::getAsDouble)
              .strongReference(true)
              .description(help)
              .tags(tags.and(more))
              .register(registry));
    }

    void counter(String name, String help, DoubleSupplier source, String... more) {
      sources.add(source);
      meters.add(
          FunctionCounter.builder("linwatch." + name, source, DoubleSupplier::getAsDouble)
              .description(help)
              .tags(tags.and(more))
              .register(registry));
    }

    void remove() {
      meters.forEach(registry::remove);
      sources.clear();
    }
  }
}
