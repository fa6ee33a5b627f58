package io.linwatch.benchmarks;

import static io.linwatch.benchmarks.Bench.format;
import static io.linwatch.benchmarks.Bench.target;

import io.linwatch.testkit.Checkout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** What the agent adds to one call: each of {@link Calls} with the agent, less the same without. */
final class CallCosts {
  private static final String QUEUE = "watch=" + Calls.class.getName() + "#queue";
  private static final String MAP = "watch=" + Calls.class.getName() + "#map";

  private CallCosts() {}

  private record Cost(double nanos, double callerBytes, double allBytes) {
    Cost less(Cost plain) {
      return new Cost(
          nanos - plain.nanos, callerBytes - plain.callerBytes, allBytes - plain.allBytes);
    }
  }

  static void measure(Bench bench) throws IOException, RunnerException {
    double offers = run(bench, "twoOffers", null).nanos();
    Cost plainMap = run(bench, "map", null);
    Cost plainQueue = run(bench, "queue", null);
    recorded(bench, "queue", run(bench, "queue", QUEUE + ",cpu=1").less(plainQueue), offers);
    recorded(bench, "map", run(bench, "map", MAP + ",cpu=1").less(plainMap), offers);

    Cost replayed =
        run(bench, "ledger", "watch=" + Ledger.class.getName() + ",cpu=1")
            .less(run(bench, "ledger", null));
    bench.row(
        "Added cost of a recorded call, one thread: a ledger of 10,000 accounts that is its own spec",
        format("+%.1f ns, %.0f bytes by the caller", replayed.nanos(), replayed.callerBytes()),
        bench.counts().coverage(),
        target("250 ns", replayed.nanos() <= 250));

    Cost unwatched = run(bench, "otherMap", MAP).less(plainMap);
    bench.row(
        "A call on an unwatched instance of an instrumented class",
        format("+%.1f ns, %.0f bytes", unwatched.nanos(), Math.abs(unwatched.callerBytes())),
        "",
        target("5 ns, no allocation", unwatched.nanos() <= 5 && unwatched.callerBytes() < 0.5));

    Cost sampledOut = run(bench, "map", MAP + ",cpu=0.01").less(plainMap);
    bench.row(
        "A call on a key that is sampled out (`cpu=0.01`)",
        format("+%.1f ns", sampledOut.nanos()),
        bench.counts().coverage(),
        target("15 ns", sampledOut.nanos() <= 15));
  }

  private static void recorded(Bench bench, String what, Cost cost, double offers)
      throws IOException {
    String coverage = bench.counts().coverage();
    bench.row(
        "Added cost of a recorded call, one thread: " + what,
        format("+%.1f ns; two bare offers take %.1f ns", cost.nanos(), offers),
        coverage,
        target("50 ns", cost.nanos() <= 50)
            + "; "
            + target("twice the offers", cost.nanos() <= 2 * offers));
    bench.row(
        "Allocation per recorded call: " + what,
        format(
            "%.0f bytes by the caller, %.0f with the checker", cost.callerBytes(), cost.allBytes()),
        coverage,
        target("64 bytes", Math.round(cost.allBytes()) <= 64));
  }

  private static Cost run(Bench bench, String method, @Nullable String options)
      throws IOException, RunnerException {
    List<String> flags = new ArrayList<>(List.of("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch"));
    if (options != null) {
      flags.add("-javaagent:" + Checkout.jar() + "=" + bench.options(options + ",port=off"));
    }
    RunResult result =
        new Runner(
                new OptionsBuilder()
                    .include(Calls.class.getName() + "." + method + "$")
                    .mode(Mode.AverageTime)
                    .timeUnit(TimeUnit.NANOSECONDS)
                    // The ledger rests for longer, so its calls take longer to be compiled.
                    .warmupIterations(method.equals("ledger") ? 15 : 4)
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.seconds(1))
                    .forks(1)
                    .jvmArgs(flags.toArray(String[]::new))
                    .addProfiler(GCProfiler.class)
                    .shouldFailOnError(true)
                    .verbosity(VerboseMode.SILENT)
                    .build())
            .runSingle();
    return new Cost(
        result.getPrimaryResult().getStatistics().getPercentile(50),
        secondary(result, "bytes") / secondary(result, "calls"),
        secondary(result, "gc.alloc.rate.norm"));
  }

  private static double secondary(RunResult result, String name) {
    return Objects.requireNonNull(result.getSecondaryResults().get(name), name).getScore();
  }
}
