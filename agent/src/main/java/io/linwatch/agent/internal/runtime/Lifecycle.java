package io.linwatch.agent.internal.runtime;

import static java.util.stream.Collectors.joining;

import io.linwatch.agent.internal.attach.AttachRequest;
import io.linwatch.agent.internal.attach.Reply;
import io.linwatch.agent.internal.config.Settings;
import io.linwatch.agent.internal.config.Sources;
import io.linwatch.agent.internal.intercept.Preloading;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.nio.file.Path;
import java.security.PrivilegedActionException;
import java.security.PrivilegedExceptionAction;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts and stops the one session. The entry class calls it. */
public final class Lifecycle {
  private static final String RUNNING = "Linwatch is already running in this JVM";

  /** How long after its time a timed attach ends by itself, in case its command was killed. */
  private static final long GRACE_SECONDS = 15;

  private static @Nullable Session session;
  private static @Nullable PrivateLog log;

  /** The id of the request that began the session. */
  private static String startedBy = "";

  private Lifecycle() {}

  /**
   * Acts on the agent's argument.
   *
   * @param late whether the application is already running
   * @return whether the agent is running afterwards
   */
  @SuppressWarnings("removal") // It is not called on the JDKs that have no security manager.
  public static synchronized boolean enter(
      String argument, Instrumentation instrumentation, boolean late) throws Exception {
    PrivilegedExceptionAction<Boolean> action =
        () -> act(AttachRequest.decode(argument), instrumentation, late);
    if (Runtime.version().feature() >= 24) {
      return action.run();
    }
    // Our threads would inherit the entry class's permissions, which are the application's.
    try {
      return java.security.AccessController.doPrivileged(action);
    } catch (PrivilegedActionException e) {
      throw e.getException();
    }
  }

  /** Starts a session for the application's own code, which is told of any mistake. */
  public static synchronized Installed install(String options)
      throws IOException, ReflectiveOperationException {
    if (session != null || runsElsewhere()) {
      throw new IllegalStateException(RUNNING);
    }
    Instrumentation instrumentation = Installed.instrumentation();
    Settings settings = prepare(AttachRequest.of(false, options), instrumentation);
    if (!mistakes(settings).isEmpty()) {
      throw new IllegalArgumentException(String.join("; ", mistakes(settings)));
    }
    return new Installed(start(settings, instrumentation, true));
  }

  public static synchronized boolean isRunning() {
    return session != null;
  }

  /** Whether another copy of the jar, in another class loader, has a session. */
  private static boolean runsElsewhere() throws ReflectiveOperationException {
    Class<?> hooks = Class.forName(Object.class.getModule(), JavaBase.HOOKS);
    return session == null && hooks != null && hooks.getField("current").get(null) != null;
  }

  /** Ends a session, unless it has ended. */
  static synchronized Summary stop(Session running) {
    if (session != running) {
      return running.summarySoFar();
    }
    Summary summary = running.detach();
    session = null;
    startedBy = "";
    Objects.requireNonNull(log).close();
    return summary;
  }

  private static boolean act(AttachRequest request, Instrumentation instrumentation, boolean late)
      throws IOException, ReflectiveOperationException {
    if (request.id().isEmpty()) {
      startUnattended(request, instrumentation, late);
      return session != null;
    }
    Properties replies = JavaBase.agentProperties(instrumentation);
    Reply reply;
    try {
      reply =
          runsElsewhere()
              ? new Reply(
                  false,
                  "linwatch: the application has started Linwatch from its own code, and only it can close it")
              : request.detach() ? detach(request) : attach(request, instrumentation);
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      reply = new Reply(false, "linwatch: the agent failed: " + e);
    }
    reply.post(request, replies);
    if (session == null) {
      JavaBase.forgetRecordTypes();
    }
    return session != null;
  }

  /** Nobody is there to correct a mistake, so it is logged and the rest goes ahead. */
  private static void startUnattended(
      AttachRequest request, Instrumentation instrumentation, boolean late)
      throws IOException, ReflectiveOperationException {
    if (runsElsewhere()) {
      System.err.println(LogLines.PREFIX + RUNNING + ", so the agent and its options are ignored");
      return;
    }
    if (session != null) {
      LoggerFactory.getLogger(Lifecycle.class)
          .warn("Linwatch is already running, so the second agent and its options are ignored");
      return;
    }
    Settings settings = prepare(request, instrumentation);
    try {
      start(settings, instrumentation, late);
    } finally {
      if (session == null && settings.failOnViolation()) {
        ExitStatus.failAtExit();
      }
    }
  }

  private static Reply attach(AttachRequest request, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    if (session != null && request.seconds() > 0) {
      return new Reply(false, "linwatch: " + RUNNING + "; detach first");
    }
    if (session != null) {
      return new Reply(
          true, "Already attached; detach first to change the options." + session.describe());
    }
    Settings settings = prepare(request, instrumentation);
    List<String> problems = mistakes(settings);
    if (!problems.isEmpty()) {
      String lines = problems.stream().map(p -> "\n  " + LogLines.printable(p)).collect(joining());
      return new Reply(false, "linwatch: not attached:" + lines);
    }
    Session started = start(settings, instrumentation, true);
    startedBy = request.id();
    if (request.seconds() > 0) {
      Properties replies = JavaBase.agentProperties(instrumentation);
      Task.start("progress", () -> follow(started, request, replies));
    }
    return new Reply(true, "Attached." + started.describe());
  }

  private static List<String> mistakes(Settings settings) {
    return settings.problems().isEmpty() && settings.watches().isEmpty()
        ? List.of("nothing to watch; give watch=CLASS or config=FILE")
        : settings.problems();
  }

  /** Leaves a line of progress for a timed attach, until its session ends. */
  private static void follow(Session running, AttachRequest request, Properties replies) {
    long start = System.nanoTime();
    while (!running.engine.targets().stopped()) {
      new Reply(true, running.progress()).post(request.ofProgress(), replies);
      if (TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start)
          > request.seconds() + GRACE_SECONDS) {
        stop(running);
      }
      boolean unused = Thread.interrupted();
      LockSupport.parkNanos(500_000_000);
    }
  }

  private static Reply detach(AttachRequest request) {
    Session running = session;
    if (running == null || !(request.options().isEmpty() || request.options().equals(startedBy))) {
      return new Reply(
          true,
          running == null
              ? "Linwatch is not attached to this JVM."
              : "Somebody else has detached, and attached again.");
    }
    String sentence = stop(running).sentence();
    return new Reply(true, "Detached: " + sentence + Ranking.of(running.engine.status()));
  }

  /** The log comes first: reading the settings loads classes that have loggers. */
  private static Settings prepare(AttachRequest request, Instrumentation instrumentation)
      throws IOException, ReflectiveOperationException {
    JavaBase.defineHooks(instrumentation);
    JavaBase.exportThreadBean(instrumentation);
    Preloading.start();
    log = PrivateLog.install();
    Path directory = Path.of(request.directory()).toAbsolutePath();
    return Settings.read(Sources.ofThisJvm(request.options(), directory));
  }

  private static Session start(Settings settings, Instrumentation instrumentation, boolean late)
      throws IOException, ReflectiveOperationException {
    Objects.requireNonNull(log).open(settings.log(), settings.logFile());
    Logger logger = LoggerFactory.getLogger(Lifecycle.class);
    settings.problems().forEach(problem -> logger.error("{}", problem));
    settings.warnings().forEach(warning -> logger.warn("{}", warning));
    if (settings.watches().isEmpty() && settings.problems().isEmpty()) {
      logger.warn("Nothing to watch; give watch=CLASS or config=FILE");
    }
    session = new Session(settings, instrumentation, late);
    return session;
  }
}
