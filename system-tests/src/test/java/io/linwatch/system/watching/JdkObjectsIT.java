package io.linwatch.system.watching;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.lang.reflect.Field;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JdkObjectsIT {
  private static final int CALLS = Integer.getInteger("linwatch.calls", 40_000);
  private static final List<Field> OBJECTS =
      Stream.of(Exercise.class.getDeclaredFields())
          .filter(field -> !field.getType().isPrimitive())
          .toList();

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void everyInstanceIsSilentAndNearlyAllChecked(Jdk jdk) {
    String watches =
        OBJECTS.stream().map(field -> "watch=" + classIn(field).getName()).collect(joining(","));

    // Calls beside a bulk change are unchecked, and a preempted one would overlap thousands.
    for (Outcome watch : run(jdk, watches + ",overload=wait", 50)) {
      assertThat(watch.checked())
          .as("checked in %s", watch.json())
          .isGreaterThan(9 * watch.unchecked())
          .isGreaterThan(CALLS / 4);
    }
  }

  @ParameterizedTest
  @EnumSource(Jdk.class)
  void namedFieldsAreSilentThroughATinyBuffer(Jdk jdk) {
    String watches =
        OBJECTS.stream()
            .map(field -> "watch=" + Exercise.class.getName() + "#" + field.getName())
            .collect(joining(","));

    List<Outcome> outcomes = run(jdk, watches + ",buffer=64", CALLS);

    assertThat(outcomes.stream().mapToLong(watch -> watch.unchecked("dropped")).sum()).isPositive();
    assertThat(outcomes.stream().mapToLong(Outcome::checked).sum()).isPositive();
  }

  private List<Outcome> run(Jdk jdk, String options, int mostOverlap) {
    Path summary = folder.resolve("summary.json");
    try (Child app =
        ChildJvm.on(jdk)
            .flags("-Xverify:all")
            .agent(options + ",port=off,summary=" + summary)
            .start(Exercise.class, "" + CALLS, "" + mostOverlap)) {
      app.assertExit(0);
      assertThat(app.err()).doesNotContain("Violation", "ERROR", "Exception in");
    }
    List<Outcome> outcomes = Outcome.all(summary);
    assertThat(outcomes).hasSameSizeAs(OBJECTS).allSatisfy(watch -> watch.assertViolations(0));
    return outcomes;
  }

  private static Class<?> classIn(Field field) {
    try {
      return field.get(null).getClass();
    } catch (IllegalAccessException e) {
      throw new AssertionError(e);
    }
  }
}
