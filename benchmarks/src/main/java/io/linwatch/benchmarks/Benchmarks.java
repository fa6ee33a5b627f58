package io.linwatch.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the benchmarks, and prints a Markdown table. */
@Command(name = "benchmarks/run", description = "Measures Linwatch, and prints a Markdown table.")
public final class Benchmarks implements Callable<Integer> {
  /** The groups of rows, spelled as on the command line. */
  enum Section {
    calls,
    throughput,
    checking,
    edn,
    scaling,
    hard,
    service,
    pattern,
    startup,
    overload,
    soak
  }

  @Parameters(description = "Any of ${COMPLETION-CANDIDATES}. By default, all but the soak.")
  private List<Section> sections = new ArrayList<>();

  @Option(names = "--fastlin", description = "fastlin's binary.")
  private @Nullable Path fastlin;

  @Option(names = "--porcupine", description = "A program around Porcupine; see the manual.")
  private @Nullable Path porcupine;

  @Option(names = "--soak-minutes", description = "The soak's length. Default: 20.")
  private double soakMinutes = 20;

  @Option(names = "--help", usageHelp = true, description = "Shows this.")
  boolean help;

  public static void main(String[] args) {
    System.exit(new CommandLine(new Benchmarks()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    for (Path peer : new Path[] {fastlin, porcupine}) {
      if (peer != null && !Files.isExecutable(peer)) {
        System.err.println(peer + " is not a program that can be run");
        return 2;
      }
    }
    System.out.printf(
        "%d cores, Java %s%n%n| What | Measured | Coverage | Target |%n| --- | --- | --- | --- |%n",
        Runtime.getRuntime().availableProcessors(), Runtime.version());
    List<Section> chosen =
        sections.isEmpty()
            ? Stream.of(Section.values()).filter(section -> section != Section.soak).toList()
            : sections;
    try (Bench bench = new Bench()) {
      for (Section section : chosen) {
        switch (section) {
          case calls -> CallCosts.measure(bench);
          case throughput -> LiveRuns.throughput(bench);
          case checking -> new CheckTimes(bench, fastlin, porcupine).compare();
          case edn -> new CheckTimes(bench, null, null).edn();
          case scaling -> CheckTimes.scaling(bench);
          case hard -> {
            HardLoads.files(bench);
            HardLoads.live(bench);
            LiveRuns.yieldUnderOverload(bench);
          }
          case service -> ServiceCost.measure(bench);
          case pattern -> PatternSearch.measure(bench);
          case startup -> LiveRuns.startupAndIdle(bench);
          case overload -> LiveRuns.overload(bench);
          case soak -> LiveRuns.soak(bench, soakMinutes);
        }
      }
    }
    return 0;
  }
}
