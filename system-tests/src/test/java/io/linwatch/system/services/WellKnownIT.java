package io.linwatch.system.services;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The libraries that need no mapping, against their real jars. {@code -Dlinwatch.steps} makes it
 * longer.
 */
class WellKnownIT {
  @TempDir Path folder;

  @Test
  void eachIsRecognisedAndSilentWhenShaken() throws IOException {
    String watches =
        Stream.of(WellKnown.values())
            .map(library -> "watch=" + library.type)
            .collect(Collectors.joining(","));
    String[] arguments =
        Stream.concat(
                Stream.of(System.getProperty("linwatch.steps", "8000")),
                Stream.of(WellKnown.values()).map(Enum::name))
            .toArray(String[]::new);
    Summaries run =
        Summaries.of(Jdk.JDK_17, folder, watches + ",shake", WellKnown.class, arguments);
    for (WellKnown library : WellKnown.values()) {
      run.assertSilent(library.type, 0.5);
      assertThat(run.watch(library.type).required("spec").asText())
          .isIn(library.spec == null ? List.of("map", "cache") : List.of(library.spec));
    }
    assertThat(run.log()).doesNotContain("is a guess", "has a task");
  }

  @Test
  void aGuavaCacheThatCannotEvictIsCaughtLosingALoad() throws IOException {
    Summaries run =
        Summaries.of(
            Jdk.JDK_17, folder, "watch=com.google.common.cache.Cache", GuavaLoadRace.class);
    assertThat(run.out()).doesNotContain("missed 0");
    assertThat(run.violation("Cache")).contains("(map): getIfPresent(", "returned null");
  }
}
