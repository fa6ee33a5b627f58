package io.linwatch.comparisons;

import io.linwatch.demo.load.Subject;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The command line of {@code comparisons/run}. */
@Command(
    name = "comparisons/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    description = "Prints Markdown. Exits with 1 if a soak or the ratio misses its target.")
public final class Comparisons implements Callable<Integer> {
  private enum Part {
    TABLE,
    RATIO,
    SOAK
  }

  @Parameters(paramLabel = "PART", description = "table, ratio or soak; all three if none is named")
  private List<Part> parts = new ArrayList<>();

  @Option(names = "--object", paramLabel = "NAME", description = "only this object; repeatable")
  private List<Subject> subjects = new ArrayList<>();

  @Option(names = "--operations", paramLabel = "N", description = "operations in each long run")
  private long operations = 10_000_000;

  @Option(names = "--seconds", paramLabel = "N", description = "the cap on each cell of the table")
  private int seconds = 10;

  private Comparisons() {}

  public static void main(String[] arguments) {
    System.exit(
        new CommandLine(new Comparisons())
            .registerConverter(Subject.class, Subject::named)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (operations <= 0 || seconds <= 0) {
      System.err.println("--operations and --seconds must be at least 1");
      return 2;
    }
    List<Subject> chosen = subjects.isEmpty() ? Subject.ALL : subjects;
    System.out.printf(
        "%d cores, %s, Java %s%n",
        Runtime.getRuntime().availableProcessors(),
        System.getProperty("os.name"),
        System.getProperty("java.version"));
    boolean met = true;
    for (Part part : parts.isEmpty() ? List.of(Part.values()) : parts) {
      System.out.println();
      met &=
          switch (part) {
            case TABLE -> FirstViolation.print(chosen, seconds);
            case RATIO -> ShakingRatio.measure(operations).print();
            case SOAK -> CorrectRuns.print(chosen, operations);
          };
    }
    return met ? 0 : 1;
  }
}
