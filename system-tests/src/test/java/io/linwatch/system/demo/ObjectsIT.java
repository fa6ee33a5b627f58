package io.linwatch.system.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.demo.load.Subject;
import io.linwatch.testkit.Await;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** The short form of {@code comparisons/run}. */
class ObjectsIT {
  private static final String SUBJECTS = "io.linwatch.demo.load.Subject#ALL";
  private static final String LENGTH = "--operations 5000";

  private static final Pattern SPECIFIC =
      Pattern.compile(
          " while |, which (had|was)| instead of |, and so did |impossible (after|during) ");

  @TempDir private static Path folder;
  private static WatchedObjects plain;
  private static WatchedObjects shaken;
  private static WatchedObjects faulty;

  @BeforeAll
  static void start() throws IOException {
    plain = new WatchedObjects(folder, false);
    shaken = new WatchedObjects(folder, true);
    faulty = new WatchedObjects(folder, false);
  }

  @AfterAll
  static void stop() {
    List.of(plain, shaken, faulty).forEach(WatchedObjects::close);
  }

  @ParameterizedTest
  @FieldSource(SUBJECTS)
  void aCorrectObjectIsCheckedAndSilent(Subject subject) {
    assertCheckedAndSilent(plain, subject);
  }

  @ParameterizedTest
  @FieldSource(SUBJECTS)
  void aCorrectObjectIsCheckedAndSilentWhenShaken(Subject subject) {
    assertCheckedAndSilent(shaken, subject);
  }

  @ParameterizedTest
  @FieldSource(SUBJECTS)
  void aFaultyObjectIsCaught(Subject subject) {
    assertCaught(faulty, subject, "");

    String heading = "Violation in " + subject.type().getName() + " ";
    Await.until(() -> "a report in\n" + faulty.log(), () -> faulty.log().contains(heading));
    assertThat(faulty.log().lines().filter(line -> line.contains(heading)))
        .as("reports that name the element, the expected result or the conflicting calls")
        .allMatch(SPECIFIC.asPredicate());
  }

  @Test
  void shakingWarnsAndShowsTheFaultyDequeueThatHasNoYieldsOfItsOwn() throws IOException {
    try (WatchedObjects jvm = new WatchedObjects(folder, true)) {
      assertCaught(jvm, Subject.named("herlihy-wing-queue"), " --no-yields");

      Pattern overtaken =
          Pattern.compile(
              "take\\(\\) returned \\d+ while \\d+, which was added first, was still in the queue");
      Await.until(() -> overtaken + " in\n" + jvm.log(), () -> overtaken.matcher(jvm.log()).find());
      assertThat(jvm.log()).containsPattern("WARN.*(?i)shak");
    }
    assertThat(plain.log()).doesNotContainIgnoringCase("shak");
  }

  private static void assertCheckedAndSilent(WatchedObjects jvm, Subject subject) {
    long calls = jvm.run(subject, LENGTH);
    Await.until(
        () -> calls + " verdicts on " + subject + "\n" + jvm.log(),
        () ->
            jvm.count(subject, "operations_checked") + jvm.count(subject, "operations_unchecked")
                >= calls);

    assertThat(jvm.count(subject, "violations")).as(jvm.log()).isZero();
    assertThat(jvm.count(subject, "operations_checked")).isGreaterThan(0.9 * calls);
  }

  private static void assertCaught(WatchedObjects jvm, Subject subject, String options) {
    Await.until(
        () -> "a violation in the faulty " + subject + "\n" + jvm.log(),
        () -> {
          jvm.run(subject, LENGTH + " --faulty" + options);
          return jvm.count(subject, "violations") > 0;
        });
  }
}
