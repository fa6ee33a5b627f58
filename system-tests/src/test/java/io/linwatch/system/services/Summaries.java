package io.linwatch.system.services;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Path;

/** What the agent's summary and log say after a host has run to its end. */
record Summaries(JsonNode watches, String out, String log) {
  static Summaries of(Jdk jdk, Path folder, String options, Class<?> host, String... arguments)
      throws IOException {
    Path summary = folder.resolve("summary.json");
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .testLibraries()
            .agent(
                "%s,overload=wait,port=off,summary=%s,reports=%s"
                    .formatted(options, summary, folder.resolve("reports")))
            .start(host, arguments)) {
      app.assertExit(0);
      return new Summaries(
          new ObjectMapper().readTree(summary.toFile()).required("watches"), app.out(), app.err());
    }
  }

  /** The watch whose name ends so. */
  JsonNode watch(String name) {
    for (JsonNode watch : watches) {
      if (watch.required("name").asText().endsWith(name)) {
        return watch;
      }
    }
    throw new AssertionError("No watch " + name + " in " + watches);
  }

  void assertNoViolation(String name) {
    assertThat(watch(name).required("violations").asLong()).as("%s%n%s", watch(name), log).isZero();
  }

  /** Asserts that nothing was found, and that at least this share of the calls was checked. */
  void assertSilent(String name, double share) {
    JsonNode watch = watch(name);
    assertNoViolation(name);
    assertThat(watch.required("suspected").asLong()).as("%s%n%s", watch, log).isZero();
    double all = watch.required("checked").asDouble();
    for (JsonNode count : watch.required("unchecked")) {
      all += count.asDouble();
    }
    assertThat(watch.required("checked").asDouble() / Math.max(1, all))
        .as("%s", watch)
        .isGreaterThanOrEqualTo(share);
  }

  /** Asserts a violation, and returns the first line of its report. */
  String violation(String name) {
    assertThat(watch(name).required("violations").asLong())
        .as("%s%n%s", watch(name), log)
        .isPositive();
    return log.lines()
        .filter(line -> line.contains("Violation in") && line.contains(name + " ("))
        .findFirst()
        .orElseThrow();
  }
}
