package io.linwatch.benchmarks;

import static io.linwatch.benchmarks.Bench.format;
import static io.linwatch.benchmarks.Bench.target;

import io.linwatch.internal.history.History;
import io.linwatch.internal.track.Shape;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The loads under which many orders stay possible: in files, and live. */
final class HardLoads {
  private HardLoads() {}

  static void files(Bench bench) throws IOException {
    for (Map.Entry<String, Shape> load : Shape.ORDINARY.entrySet()) {
      Shape shape = load.getValue();
      int operations = shape.crashes() > 0 ? 20_000 : 2_000;
      double[] slowest = new double[2];
      for (int seed = 1; seed <= 3; seed++) {
        History history = shape.history(operations, seed);
        slowest[0] = Math.max(slowest[0], check(bench, shape, history, 0));
        Shape.spoil(history, seed);
        slowest[1] = Math.max(slowest[1], check(bench, shape, history, 1));
      }
      bench.row(
          format(
              "`check`, `-Xmx256m`, the slowest of three seeds: %s, %,d operations",
              load.getKey(), operations),
          format("%.1f s; %.1f s with one impossible result", slowest[0], slowest[1]),
          "100%",
          target("10 s", Math.max(slowest[0], slowest[1]) <= 10));
    }
  }

  private static double check(Bench bench, Shape shape, History history, int exit)
      throws IOException {
    Path file = PeerFiles.linwatch(history, bench.file("history.jsonl"));
    List<String> words =
        new ArrayList<>(List.of("check", file.toString(), "--spec", shape.builtIn().name()));
    shape.builtIn().parameters().forEach((key, value) -> words.add("--param=" + key + "=" + value));
    return Bench.seconds(
        () -> {
          try (Child check =
              LiveRuns.jvm().flags("-Xmx256m").linwatch(words.toArray(String[]::new))) {
            check.assertExit(exit);
          }
        });
  }

  static void live(Bench bench) throws IOException, InterruptedException {
    for (String[] load :
        new String[][] {
          {"FULL", "an `ArrayBlockingQueue(64)` that runs full"},
          {"RETRY", "a deque whose failed jobs go back to the front"},
          {"POOL", "a deque of three objects, used as a pool"}
        }) {
      int port = Loopback.freePort();
      String options =
          bench.options("port=" + port + ",watch=" + PacedLoad.class.getName() + "#" + load[0]);
      double rate;
      double lostAtFirst;
      try (Child app = LiveRuns.jvm().agent(options).start(PacedLoad.class, load[0], "20")) {
        Thread.sleep(5_000);
        lostAtFirst = Loopback.metric(Loopback.scrape(port), "linwatch_operations_unchecked_total");
        rate = LiveRuns.number(app.awaitLine("rate"));
        app.assertExit(0);
      }
      Bench.Counts counts = bench.counts();
      bench.row(
          "20 s, 4 threads on " + load[1],
          format(
              "%,.0f calls/s; %,.0f unchecked in the first 5 s, %,.0f after",
              rate, lostAtFirst, counts.unchecked() - lostAtFirst),
          counts.coverage(),
          target(
              "95% checked",
              counts.checked() >= 19 * counts.unchecked() && counts.violations() == 0));
    }
  }
}
