package io.linwatch.benchmarks;

import static io.linwatch.benchmarks.Bench.format;
import static io.linwatch.benchmarks.Bench.target;

import io.linwatch.testkit.Checkout;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Whole applications under the packaged agent. */
final class LiveRuns {
  private LiveRuns() {}

  static ChildJvm jvm() {
    return ChildJvm.on(Runtime.version().feature() >= 25 ? Jdk.JDK_25 : Jdk.JDK_17);
  }

  private static String watch(String object) {
    return "watch=" + LiveLoad.class.getName() + "#" + object.toUpperCase(Locale.ROOT);
  }

  static double number(String line) {
    return Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1));
  }

  static void throughput(Bench bench) throws IOException {
    for (String object : List.of("queue", "map")) {
      String options = bench.options(watch(object) + ",overload=wait,port=off");
      double rate;
      try (Child app =
          jvm().flags("-Xmx128m").agent(options).start(LiveLoad.class, object, "10", "8")) {
        rate = number(app.awaitLine("rate"));
        app.assertExit(0);
      }
      Bench.Counts counts = bench.counts();
      bench.row(
          "4 threads on a %s, `overload=wait`, `-Xmx128m`"
              .formatted(object.equals("map") ? "map of 1,000 keys" : "queue that holds 1,000"),
          format("%.1f million operations/s", rate / 1e6),
          counts.coverage(),
          target("5 million", rate >= 5e6 && counts.unchecked() == 0));
    }
  }

  static void startupAndIdle(Bench bench) throws Exception {
    String options = "watch=" + Quiet.class.getName() + "#MAP,port=0";
    double added =
        Bench.median(7, () -> startup(bench.options(options)))
            - Bench.median(7, () -> startup(null));
    bench.row(
        "Start-up added, to the first watched call",
        format("%.2f s", added),
        bench.counts().coverage(),
        target("0.7 s", added <= 0.7));

    try (Child plain = jvm().start(Quiet.class);
        Child app = jvm().agent(bench.options(options)).start(Quiet.class)) {
      app.awaitLine("started");
      Thread.sleep(15_000);
      Duration before = cpu(app);
      Duration plainBefore = cpu(plain);
      Thread.sleep(20_000);
      double share = cpu(app).minus(before).toMillis() / 200.0;
      double idle = share - cpu(plain).minus(plainBefore).toMillis() / 200.0;
      bench.row(
          "Idle monitor",
          format("%.2f%% of a core; %.2f%% with the JVM's own", idle, share),
          "",
          target("0.5%", idle < 0.5));
    }
  }

  private static double startup(@Nullable String options) {
    long start = System.currentTimeMillis();
    try (Child app = (options == null ? jvm() : jvm().agent(options)).start(Quiet.class)) {
      double seconds = (number(app.awaitLine("started")) - start) / 1e3;
      app.assertExit(0);
      return seconds;
    }
  }

  private static Duration cpu(Child app) {
    return ProcessHandle.of(app.pid()).flatMap(p -> p.info().totalCpuDuration()).orElseThrow();
  }

  /** The budget is set so low that the load is at least ten times what it pays for. */
  static void overload(Bench bench) throws Exception {
    double budget = 0.1;
    for (String object : List.of("queue", "map")) {
      int port = Loopback.freePort();
      String options = watch(object) + ",memory=16m,cpu=" + budget + ",port=" + port;
      double cpu;
      double memory;
      try (Child app =
          jvm().agent(bench.options(options)).start(LiveLoad.class, object, "5", "12")) {
        app.awaitLine("warm");
        double before = metric(port, "linwatch_monitor_cpu_seconds_total");
        long start = System.nanoTime();
        Thread.sleep(10_000);
        cpu = metric(port, "linwatch_monitor_cpu_seconds_total") - before;
        cpu /= (System.nanoTime() - start) / 1e9;
        memory = metric(port, "linwatch_monitor_memory_bytes") / (1 << 20);
        app.assertExit(0);
      }
      Bench.Counts counts = bench.counts();
      double offered = 1 + (double) counts.unchecked() / counts.checked();
      bench.row(
          format("A %s offered %.0f times what is checked, `cpu=0.1,memory=16m`", object, offered),
          format("%.3f of a core, %.1f MB, %d violations", cpu, memory, counts.violations()),
          counts.coverage(),
          target(
              "within budgets, silent",
              offered >= 10 && cpu <= budget * 1.1 && memory <= 16 && counts.violations() == 0));
    }
    String demo = Checkout.root().resolve("demo-app/run").toString();
    String options = bench.options("overload=drop,cpu=0.03").replace(",log=warn", "");
    try (Child run =
        Child.start(new ProcessBuilder(demo, "--faulty", "--seconds", "10", options))) {
      run.awaitExit();
    }
    Bench.Counts counts = bench.counts();
    bench.row(
        "The faulty demo for 10 s, `overload=drop,cpu=0.03`",
        counts.violations() + " violations",
        new Bench.Counts(counts.checked(), counts.unchecked(), 0).coverage(),
        target("caught", counts.violations() > 0));
  }

  /** What a second of the checker's time buys when a queue has gaps, and when it has none. */
  static void yieldUnderOverload(Bench bench) throws Exception {
    double steady = checkedPerSecondOfCpu(bench, "overload=wait", 5);
    double overloaded = checkedPerSecondOfCpu(bench, "cpu=0.1", 15);
    bench.row(
        "A queue with `cpu=0.1`: calls checked per second of the checker's CPU",
        format("%.1f million; %.1f million with `overload=wait`", overloaded / 1e6, steady / 1e6),
        bench.counts().coverage(),
        target("half", 2 * overloaded >= steady));
  }

  private static double checkedPerSecondOfCpu(Bench bench, String option, int warmUp)
      throws Exception {
    int port = Loopback.freePort();
    String options = bench.options(watch("queue") + "," + option + ",port=" + port);
    try (Child app = jvm().agent(options).start(LiveLoad.class, "queue", "" + warmUp, "7")) {
      app.awaitLine("warm");
      double cpu = -metric(port, "linwatch_monitor_cpu_seconds_total");
      double checked = -metric(port, "linwatch_operations_checked_total");
      Thread.sleep(6_000);
      cpu += metric(port, "linwatch_monitor_cpu_seconds_total");
      checked += metric(port, "linwatch_operations_checked_total");
      app.assertExit(0);
      return checked / cpu;
    }
  }

  private static double metric(int port, String name) {
    return Loopback.metric(Loopback.scrape(port), name);
  }

  static void soak(Bench bench, double minutes) throws Exception {
    String options = "watch=%1$s#MAP,watch=%1$s$Scratch,port=off".formatted(Soak.class.getName());
    String output;
    try (Child app =
        jvm().flags("-Xmx256m").agent(bench.options(options)).start(Soak.class, "" + minutes)) {
      while (app.isAlive()) {
        Thread.sleep(1_000);
      }
      output = app.assertExit(0).out();
    }
    double[] heap =
        output
            .lines()
            .filter(l -> l.startsWith("heap"))
            .mapToDouble(l -> number(l) / (1 << 20))
            .toArray();
    double first = Arrays.stream(heap, 0, heap.length / 2).max().orElseThrow();
    double second = Arrays.stream(heap, heap.length / 2, heap.length).max().orElseThrow();
    Bench.Counts counts = bench.counts();
    bench.row(
        format(
            "Soak: %.0f minutes, %,.0f distinct keys, short-lived queues, 200 threads, `-Xmx256m`",
            minutes, number(output.strip())),
        format("live heap at most %.0f MB in the first half, %.0f MB in the second", first, second),
        counts.coverage(),
        target("flat", second <= first * 1.1 + 2 && counts.violations() == 0));
  }
}
