package io.linwatch.agent.internal.runtime;

import java.time.Duration;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The work of {@code fail-on-violation}: ends an exiting JVM with a status that fails a build.
 * Surefire fails when its fork's status is not 0, even after every test has passed.
 */
final class ExitStatus {
  private static final Logger LOG = LoggerFactory.getLogger(ExitStatus.class);

  /** How long the application's own shutdown hooks, such as a coverage dump, may still take. */
  private static final Duration GRACE = Duration.ofSeconds(4);

  private ExitStatus() {}

  /** Call from a shutdown hook. */
  static void apply(Summary summary) {
    if (summary.violations() > 0) {
      fail(1, "Linwatch found a violation");
    } else if (!summary.problems().isEmpty()) {
      fail(2, "the configuration has errors");
    } else if (summary.watches().stream().anyMatch(watch -> watch.problem() != null)) {
      fail(2, "a watch was declined or disabled");
    } else if (!summary.complete()) {
      fail(3, "checking did not finish");
    }
  }

  /** For an agent that could not start, and so will never see the violation. */
  static void failAtExit() {
    Runtime.getRuntime().addShutdownHook(Task.thread("exit", () -> fail(2, "it could not start")));
  }

  private static void fail(int status, String why) {
    Runnable halt = () -> Runtime.getRuntime().halt(status);
    Task.start(
        "halt",
        () -> {
          try {
            Thread.sleep(GRACE.toMillis());
          } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
          }
          halt.run();
        });
    LOG.error("Exiting with status {}, because {} and fail-on-violation is set", status, why);
    try {
      JavaBase.afterShutdownHooks(halt);
    } catch (ReflectiveOperationException | RuntimeException e) {
      halt.run();
    }
  }
}
