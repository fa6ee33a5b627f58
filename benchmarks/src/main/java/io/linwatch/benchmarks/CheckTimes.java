package io.linwatch.benchmarks;

import static io.linwatch.benchmarks.Bench.format;
import static io.linwatch.benchmarks.Bench.target;

import io.linwatch.internal.history.History;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Shape;
import io.linwatch.testkit.Child;
import java.io.File;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The trackers and the {@code check} command, beside other checkers on the same histories. */
final class CheckTimes {
  private static final int MILLION = 1_000_000;
  private static final int HELD = 1_000;
  private static final List<String> SPECS = List.of("queue", "stack", "priority-queue", "map");

  private final Bench bench;
  private final @Nullable Path fastlin;
  private final @Nullable Path porcupine;

  CheckTimes(Bench bench, @Nullable Path fastlin, @Nullable Path porcupine) {
    this.bench = bench;
    this.fastlin = fastlin;
    this.porcupine = porcupine;
  }

  void compare() throws Exception {
    for (String spec : SPECS) {
      LongRun run = LongRun.of(spec, MILLION, Timed.THREADS, HELD);
      boolean map = spec.equals("map");
      Path peer = map ? porcupine : fastlin;
      Path file = bench.file("peer.txt");
      String name = map ? "Porcupine" : "fastlin";
      String what = "Check time, a million operations, 8 threads: " + spec;
      double ours = tracker(spec, MILLION, HELD);
      Path history = PeerFiles.linwatch(run.history(), bench.file("history.jsonl"));
      double process = Bench.median(5, () -> Bench.seconds(() -> check(spec, history)));
      String processRow = "`check` on that file, whole process, `-Xmx128m`";
      if (peer == null) {
        bench.row(what, format("%.3f s; no %s, so: %s", ours, name, search(spec)), "100%", "");
        bench.row(processRow, format("%.2f s", process), "100%", "");
        continue;
      }
      ProcessBuilder command =
          map
              ? new ProcessBuilder(peer.toString(), PeerFiles.porcupine(run, file).toString())
              : new ProcessBuilder(peer.toString(), "-xt", PeerFiles.fastlin(run, file).toString());
      double theirs = Bench.median(3, () -> reported(Child.start(command)));
      double theirProcess =
          Bench.median(3, () -> Bench.seconds(() -> reported(Child.start(command))));
      int wanted = map ? 10 : spec.equals("stack") ? 12 : 7;
      bench.row(
          what,
          format("%.3f s; %s %.2f s, %.1f times as long", ours, name, theirs, theirs / ours),
          "100%",
          target(wanted + " times", theirs >= wanted * ours));
      bench.row(
          processRow,
          format("%.2f s", process) + (map ? "" : format("; fastlin %.2f s", theirProcess)),
          "100%",
          map ? "" : target("1.3 times as fast", 1.3 * process <= theirProcess));
    }
  }

  void edn() throws Exception {
    History run =
        new Shape("register", "read write cas", Timed.THREADS, 0, 5, 0, 0).history(MILLION, 1);
    Path history = PeerFiles.jepsen(run, bench.file("history.edn"));
    double process = Bench.median(3, () -> Bench.seconds(() -> check("register", history)));
    bench.row(
        "`check` on a million register operations in EDN, 8 threads, `-Xmx128m`",
        format("%.1f s", process),
        "100%",
        target("4 s", process <= 4));
  }

  static void scaling(Bench bench) {
    for (String spec : SPECS) {
      double base = tracker(spec, MILLION, HELD);
      double longer = tracker(spec, 10 * MILLION, HELD) / base;
      double deeper = tracker(spec, MILLION, 10 * HELD) / base;
      bench.row(
          "Ten times the operations; ten times the backlog: " + spec,
          format("%.1f times the time; %.2f times", longer, deeper),
          "100%",
          target("13", longer <= 13) + "; " + target("1.5", deeper <= 1.5));
    }
  }

  private static void check(String spec, Path history) {
    try (Child check =
        LiveRuns.jvm().flags("-Xmx128m").linwatch("check", "--spec", spec, history.toString())) {
      check.assertExit(0);
    }
  }

  private static double tracker(String spec, int operations, int backlog) {
    return reported(timed("tracker", spec, operations, backlog));
  }

  /** How far the plain Wing–Gong search gets, given 10 s for each size. */
  private static String search(String spec) throws InterruptedException {
    String reached = "our plain Wing–Gong search has no answer for 10 operations";
    for (int operations = 10; operations <= MILLION; operations *= 10) {
      try (Child search = timed("search", spec, operations, HELD)) {
        for (int waited = 0; waited < 100 && search.isAlive(); waited++) {
          Thread.sleep(100);
        }
        if (search.isAlive() || search.awaitExit() != 0) {
          return reached + format(", and has no answer for %,d in 10 s", operations);
        }
        reached =
            format("our plain Wing–Gong search takes %.2f s for %,d", reported(search), operations);
      }
    }
    return reached;
  }

  private static Child timed(String checker, String spec, int operations, int backlog) {
    Path[] classPath =
        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .map(Path::of)
            .toArray(Path[]::new);
    return LiveRuns.jvm()
        .flags("-Xms4g", "-Xmx4g", "-XX:+AlwaysPreTouch")
        .classPath(classPath)
        .start(Timed.class, checker, spec, "" + operations, "" + backlog);
  }

  /** The seconds that a checker printed after its verdict, which must be "linearizable". */
  private static double reported(Child checker) {
    try (checker) {
      String[] words = checker.assertExit(0).out().strip().split("\\s+", -1);
      if (!words[0].equals("1")) {
        throw new IllegalStateException("A checker rejected a linearizable history: " + checker);
      }
      return Double.parseDouble(words[1]);
    }
  }
}
