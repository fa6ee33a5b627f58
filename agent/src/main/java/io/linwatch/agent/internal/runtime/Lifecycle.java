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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts and stops the one session. The entry class calls it, one call at a time. */
public final class Lifecycle {
  private static @Nullable Session session;
  private static @Nullable PrivateLog log;

  private Lifecycle() {}

  /**
   * Acts on the agent's argument.
   *
   * @param late whether the application is already running
   * @return whether the agent is running afterwards
   */
  @SuppressWarnings("removal") // It is not called on the JDKs that have no security manager.
  public static boolean enter(String argument, Instrumentation instrumentation, boolean late)
      throws Exception {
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

  private static boolean act(AttachRequest request, Instrumentation instrumentation, boolean late)
      throws IOException, ReflectiveOperationException {
    if (request.id().isEmpty()) {
      startUnattended(request, instrumentation, late);
      return session != null;
    }
    Properties replies = JavaBase.agentProperties(instrumentation);
    Reply reply;
    try {
      reply = request.detach() ? detach() : attach(request, instrumentation);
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
    if (session != null) {
      return new Reply(
          true, "Already attached; detach first to change the options." + session.describe());
    }
    Settings settings = prepare(request, instrumentation);
    List<String> problems = settings.problems();
    if (problems.isEmpty() && settings.watches().isEmpty()) {
      problems = List.of("nothing to watch; give watch=CLASS or config=FILE");
    }
    if (!problems.isEmpty()) {
      String lines = problems.stream().map(p -> "\n  " + LogLines.printable(p)).collect(joining());
      return new Reply(false, "linwatch: not attached:" + lines);
    }
    return new Reply(true, "Attached." + start(settings, instrumentation, true).describe());
  }

  private static Reply detach() {
    if (session == null || log == null) {
      return new Reply(true, "Linwatch is not attached to this JVM.");
    }
    Summary summary = session.detach();
    session = null;
    log.close();
    return new Reply(true, "Detached: " + summary.sentence());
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
