package io.linwatch.agent.internal.runtime;

import static java.util.stream.Collectors.joining;

import io.linwatch.agent.internal.config.Settings;
import io.linwatch.agent.internal.intercept.Interceptor;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.status.WatchStatus;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One run of the agent, from its start to a detach or the JVM's exit. It wires the parts. */
final class Session {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);

  // An exit must end well inside the 30 s after which Surefire halts its fork with status 0.
  private static final Duration CHECKING = Duration.ofSeconds(10);
  private static final Duration STOPPING = Duration.ofSeconds(4);

  private static final Duration WRITING = Duration.ofSeconds(4);

  private final Settings settings;
  private final Reports reports;
  final Engine engine;
  private final Interceptor interceptor;
  private final @Nullable Exporter exporter;
  private final Thread exitHook = Task.thread("exit", this::atExit);
  private @Nullable Summary summary;

  /** Starts watching. If that fails, nothing is left running. */
  Session(Settings settings, Instrumentation instrumentation, boolean late) {
    this.settings = settings;
    if (settings.shake()) {
      LOG.warn("Shaking is on: watched classes will be slower. It is for tests and staging only");
    }
    reports = new Reports(settings.reports(), settings.showValues(), violation -> {}, Task.THREADS);
    engine = new Engine(settings.limits(), reports);
    try {
      interceptor = Interceptor.install(instrumentation, engine, settings, late);
    } catch (RuntimeException | Error e) {
      engine.close();
      reports.close();
      throw e;
    }
    Settings.Endpoint endpoint = settings.endpoint();
    exporter = endpoint == null ? null : new Exporter(endpoint, engine, settings.reports(), late);
    Runtime.getRuntime().addShutdownHook(exitHook);
  }

  /** What is watched and where to look, for the person who attached. */
  String describe() {
    List<String> lines = new ArrayList<>();
    for (WatchStatus watch : engine.status().watches()) {
      lines.add(watch.name() + ": " + describe(watch));
    }
    if (exporter != null) {
      lines.add(
          exporter
              .awaitAddress()
              .map(at -> "Status and /metrics on " + at.getHostString() + " port " + at.getPort())
              .orElse("No status page or metrics: the port is taken or the address is not local"));
    }
    lines.addAll(settings.warnings());
    return lines.stream().map(line -> "\n  " + LogLines.printable(line)).collect(joining());
  }

  private static String describe(WatchStatus watch) {
    if (watch.problem() != null) {
      return watch.problem();
    }
    if (watch.matched() && watch.name().contains("*") && watch.methods().isEmpty()) {
      return "matched; looking for shared objects";
    }
    return watch.matched()
        ? "matched, as " + watch.spec() + " (" + watch.methods().size() + " methods)"
        : "nothing has matched yet";
  }

  /** Restores the classes, checks what is buffered, and frees the threads and the port. */
  Summary detach() {
    try {
      Runtime.getRuntime().removeShutdownHook(exitHook);
    } catch (IllegalStateException exiting) {
      return finish();
    }
    Task.start("restore", interceptor::close).await(Duration.ofMinutes(2));
    Summary result = finish();
    if (exporter != null) {
      exporter.close();
    }
    return result;
  }

  /** Restoring classes would only delay the exit, so they stay as they are. */
  private void atExit() {
    Summary result = finish();
    if (settings.failOnViolation()) {
      ExitStatus.apply(result);
    }
  }

  private synchronized Summary finish() {
    if (summary == null) {
      engine.targets().stop();
      boolean flushed = engine.flush(CHECKING);
      boolean complete = Task.start("finish", this::stopChecking).await(STOPPING) && flushed;
      Summary result = summarise(complete);
      Task flush = Task.start("flush", reports::close);
      Task.start("summary", () -> publish(result)).await(WRITING);
      flush.await(WRITING);
      summary = result;
    }
    return summary;
  }

  /** The summary once what is buffered now has been checked; the final one, if there is one. */
  synchronized Summary summarySoFar() {
    return summary != null ? summary : summarise(engine.flush(CHECKING));
  }

  /** One line on how far it has got. */
  String progress() {
    Summary now = summarise(true);
    long classes = now.watches().stream().mapToLong(watch -> watch.classes().size()).sum();
    return (classes == 0 ? "" : classes + " classes, ") + now.sentence();
  }

  private Summary summarise(boolean complete) {
    List<String> problems = new ArrayList<>(settings.problems());
    problems.addAll(engine.mistakes());
    return new Summary(engine.status().watches(), complete, problems);
  }

  private void stopChecking() {
    engine.close();
    interceptor.lastLook();
  }

  private void publish(Summary result) {
    Path file = settings.summary();
    try {
      if (file != null) {
        result.write(file);
      }
    } catch (IOException e) {
      LOG.error("Cannot write the summary to {}: {}", file, e.toString());
    }
    for (WatchStatus watch : result.watches()) {
      if (!watch.matched() && watch.problem() == null) {
        LOG.warn("The watch {} never matched anything", watch.name());
      } else if (watch.matched() && Summary.calls(watch) == 0 && watch.name().contains("*")) {
        LOG.warn("The watch {} found no shared object that it could check", watch.name());
      } else if (watch.matched() && Summary.calls(watch) == 0) {
        LOG.warn("The watch {} saw no call", watch.name());
      }
    }
    if (!result.complete()) {
      LOG.warn("Stopped before all that was buffered could be checked");
    }
    LOG.info("Stopped: {}", result.sentence());
  }
}
