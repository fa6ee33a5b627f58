package io.linwatch.system.watching;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DesksIT {
  private static final String HOST = Desks.class.getName();

  @TempDir static Path folder;
  private static String log;

  @BeforeAll
  static void play() {
    String watches =
        Stream.of("Correct", "DoubleBooks", "MixesUp", "AdmitsTwice", "Unreadable")
            .map(name -> "$" + name + ":" + HOST + "$Plain")
            .collect(
                joining(" ", "", " $Till:" + HOST + "$PlainTill $Post:" + HOST + "$PlainPost"));
    log = Outcome.play(Jdk.JDK_17, Desks.class, watches, folder.resolve("summary.json"));
  }

  private static Outcome watch(String name) {
    return Outcome.of(folder.resolve("summary.json"), HOST + "$" + name);
  }

  @Test
  void theApplicationsAndALibrarysTypesPassInAndOut() {
    assertThat(watch("Correct").assertViolations(0).assertChecked(11).unchecked()).isZero();
  }

  @Test
  void aPlainClassGetsArgumentsAsTheyWereAndChangesNoneOfThem() {
    watch("Post").assertViolations(0).assertChecked(2);
    assertThat(log)
        .containsOnlyOnce("told" + System.lineSeparator())
        .contains("left: 9 [sent, sent, told]");
  }

  @Test
  void resultsAreComparedByWhatTheyHold() {
    watch("DoubleBooks").assertViolations(1);
    watch("MixesUp").assertViolations(1);
    watch("AdmitsTwice").assertViolations(1);
  }

  @Test
  void whatCannotBeComparedIsUncheckedAndTheLogSaysWhy() {
    assertThat(watch("Unreadable").assertViolations(0).unchecked()).isEqualTo(2);
    assertThat(watch("Till").checked()).isZero();
    assertThat(watch("Till").suspected()).isEqualTo(1);
    assertThat(log)
        .containsPattern("results of seats are unchecked, because .*stream")
        .containsPattern("results of charge are unchecked, because .*still in use")
        .containsPattern("results of pay are unchecked, because .*random number");
  }
}
