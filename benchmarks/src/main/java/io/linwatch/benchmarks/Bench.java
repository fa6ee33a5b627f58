package io.linwatch.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** What the sections share: a scratch folder, the agent's summary and the table. */
final class Bench implements AutoCloseable {
  private final Path folder = Files.createTempDirectory("linwatch-benchmarks");

  Bench() throws IOException {}

  /** What the agent counted in one run. */
  record Counts(long checked, long unchecked, long violations) {
    String coverage() {
      String share = format("%.1f%%", 100.0 * checked / Math.max(1, checked + unchecked));
      return violations == 0 ? share : share + ", " + violations + " VIOLATIONS";
    }
  }

  Path file(String name) {
    return folder.resolve(name);
  }

  /** Agent options that also ask for the summary which {@link #counts} reads. */
  String options(String options) throws IOException {
    Files.deleteIfExists(file("summary.json"));
    return options + ",log=warn,summary=" + file("summary.json");
  }

  Counts counts() throws IOException {
    JsonNode summary = new ObjectMapper().readTree(file("summary.json").toFile());
    long unchecked = 0;
    for (JsonNode count : summary.required("unchecked")) {
      unchecked += count.asLong();
    }
    return new Counts(
        summary.required("checked").asLong(), unchecked, summary.required("violations").asLong());
  }

  void row(String what, String measured, String coverage, String target) {
    System.out.println("| " + String.join(" | ", what, measured, coverage, target) + " |");
  }

  static String target(String text, boolean met) {
    return text + (met ? ": met" : ": **missed**");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  static double median(int runs, Callable<Double> run) throws Exception {
    double[] results = new double[runs];
    for (int i = 0; i < runs; i++) {
      results[i] = run.call();
    }
    Arrays.sort(results);
    return results[runs / 2];
  }

  static double seconds(Runnable task) {
    long start = System.nanoTime();
    task.run();
    return (System.nanoTime() - start) / 1e9;
  }

  @Override
  public void close() throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    }
  }
}
