package io.linwatch.system.watching;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Await;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import io.linwatch.testkit.Loopback;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LookAlikesIT {
  private static final String HOST = LookAlikes.class.getName();
  private static final List<String> RIGHT_SPEC = List.of("lifo", "refreshed", "restored", "async");
  private static final List<String> FIELDS =
      Stream.of(LookAlikes.class.getDeclaredFields())
          .filter(field -> !Modifier.isPrivate(field.getModifiers()))
          .map(Field::getName)
          .toList();

  @TempDir Path folder;

  private static boolean allMet(String metrics) {
    return FIELDS.stream()
        .allMatch(
            field -> {
              String label = "watch=\"" + HOST + "#" + field + "\"";
              boolean itself =
                  metrics
                      .lines()
                      .anyMatch(line -> line.contains(label) && line.contains("spec=\"self\""));
              return (itself || RIGHT_SPEC.contains(field))
                  ? Loopback.metric(metrics, "linwatch_operations_checked_total", label) > 2_000
                  : Loopback.metric(metrics, "linwatch_suspicions_total", label)
                          + Loopback.metric(metrics, "linwatch_violations_total", label)
                      > 0;
            });
  }

  @ParameterizedTest
  @CsvSource({"JDK_17, 1, true", "JDK_25, 4, true", "JDK_17, 4, false"})
  void aWrongGuessIsNoViolationAndFailsNoBuild(Jdk jdk, String threads, String pauses) {
    Path summary = folder.resolve("summary.json");
    String watches =
        FIELDS.stream().map(field -> "watch=" + HOST + "#" + field).collect(joining(","));
    String log;
    int port = Loopback.freePort();
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .testLibraries()
            .agent(
                watches + ",overload=wait,port=" + port + ",fail-on-violation,summary=" + summary)
            .start(LookAlikes.class, threads, pauses)) {
      Await.until(
          "a conflict in each look-alike, and checking of the others",
          () -> allMet(Loopback.scrape(port)));
      log = app.assertExit(0).err();
    }
    for (String field : FIELDS) {
      Outcome watch = Outcome.of(summary, HOST + "#" + field);
      assertThat(watch.violations()).as("violations in %s", watch.json()).isZero();
      if (RIGHT_SPEC.contains(field)) {
        watch.assertViolations(0).assertChecked(1_000);
      } else if (watch.spec().equals("self")) {
        watch.assertChecked(1_000);
      } else if (threads.equals("1")) {
        watch.assertGuessDropped();
        assertThat(log).containsOnlyOnce("name that: watch=" + HOST + "#" + field + ":");
      }
    }
  }
}
