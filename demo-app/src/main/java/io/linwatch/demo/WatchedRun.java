package io.linwatch.demo;

import static java.util.concurrent.TimeUnit.SECONDS;

import io.linwatch.demo.load.Load;
import io.linwatch.demo.load.LoadPlan;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;

/** The load in a JVM of its own under the agent, followed from outside as an operator would. */
final class WatchedRun {
  private final Path scratch = Files.createTempDirectory("linwatch-demo");
  private final AgentOptions options;
  private final Process load;
  private final CompletableFuture<Boolean> outcome = new CompletableFuture<>();

  WatchedRun(Path agent, LoadPlan plan) throws IOException {
    scratch.toFile().deleteOnExit();
    scratch.resolve("watch.yaml").toFile().deleteOnExit();
    scratch.resolve("summary.json").toFile().deleteOnExit();
    options = new AgentOptions(plan.subject(), plan.rest(), scratch);
    Files.deleteIfExists(options.summary());
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("-javaagent:" + agent + "=" + options);
    command.add("-Ddemo.launcher=" + ProcessHandle.current().pid());
    command.addAll(List.of("-Xmx512m", "-cp", System.getProperty("java.class.path")));
    command.add(Load.class.getName());
    command.addAll(plan.arguments());
    System.out.printf(
        "Checking the %s %s against the spec \"%s\".%n",
        plan.faulty() ? "faulty" : "correct", plan.subject(), plan.subject().spec());
    load = new ProcessBuilder(command).inheritIO().start();
  }

  /** Shows the counts each second and at the end. Returns whether the load and the agent ran. */
  boolean toEnd() throws InterruptedException {
    // After Ctrl-C or SIGTERM too, the load ends first and the last line is printed.
    Runtime.getRuntime().addShutdownHook(new Thread(this::interrupt));
    try {
      if (options.port().isPresent()) {
        showStatus(URI.create("http://127.0.0.1:" + options.port().getAsInt() + "/"));
      }
      int status = load.waitFor();
      outcome.complete(showSummary() && status == 0);
    } finally {
      outcome.complete(false);
    }
    return outcome.join();
  }

  private void interrupt() {
    load.destroy();
    outcome.join();
  }

  private void showStatus(URI page) throws InterruptedException {
    System.out.println("Status page: " + page);
    long start = System.nanoTime();
    while (!load.waitFor(1, SECONDS)) {
      long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
      try {
        String metrics = Counts.scrape(page);
        Counts counts = Counts.ofMetrics(metrics);
        System.out.printf(
            Locale.ROOT,
            "%4d s   checked %,13d   unchecked %,11d   violations %,7d%n",
            seconds,
            counts.checked(),
            Counts.sum(metrics, "linwatch_operations_unchecked_total"),
            counts.violations());
      } catch (IOException startingOrStopping) {
        System.out.printf("%4d s   waiting for the agent%n", seconds);
      }
    }
  }

  private boolean showSummary() {
    try {
      Counts counts = Counts.ofSummary(options.summary());
      if (counts.violations() > 0 && Files.isDirectory(options.reports())) {
        System.out.println("Reports: " + options.reports());
      }
      System.out.println(counts);
      return counts.checked() > 0;
    } catch (IOException e) {
      System.err.println("demo: the agent left no summary; its messages above say why (" + e + ")");
      return false;
    }
  }
}
