package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Jdk.class)
class HabitsIT {
  private static final String HOST = Habits.class.getName();
  private static final String CONFIG =
      """
      watch:
        - HOST#byTable
        - HOST#byOwnTable
        - HOST#steady
        - HOST#list
        - HOST#stack
        - HOST$Orders:queue
        - HOST$Exposed:queue
        - {class: HOST$Meter, spec: counter, methods: {count: read, add: add}}
        - {class: HOST$Mismapped, spec: queue, methods: {skip: dequeue}}
        - {class: HOST$Miscounted, spec: counter, methods: {tally: add, total: read}}
      """;

  @TempDir static Path folder;
  private static Path summary;
  private static String log;

  HabitsIT(Jdk jdk) {}

  @BeforeParameterizedClassInvocation
  static void play(Jdk jdk) throws IOException {
    summary = folder.resolve(jdk + ".json");
    Path config = Files.writeString(folder.resolve("watch.yaml"), CONFIG.replace("HOST", HOST));
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .agent("config=" + config + ",overload=wait,port=off,summary=" + summary)
            .start(Habits.class)) {
      log = app.assertExit(0).err();
    }
  }

  private static Outcome watch(String name) {
    return Outcome.of(summary, HOST + name);
  }

  @Test
  void anOrderThatReadsAStaticTableIsNotJudged() {
    watch("#byTable").assertViolations(0).assertChecked(3);
    watch("#byOwnTable").assertViolations(0).assertChecked(3);
    assertThat(log)
        .contains("#byTable: the order of its elements is not judged")
        .contains("#byOwnTable: the order of its elements is not judged")
        .doesNotContain("#steady: the order");
  }

  @Test
  void aListIsReadTheSameOnEveryJdk() {
    assertThat(watch("#list").problem()).contains("it is a list");
    assertThat(watch("#stack").assertChecked(2).spec()).isEqualTo("stack");
  }

  @Test
  void aCounterMaySpeakInDoubles() {
    assertThat(watch("$Meter").assertViolations(0).assertChecked(4).suspected()).isZero();
  }

  @Test
  void aGetterCostsNothingUnlessItChangesOrHandsOutTheContents() {
    assertThat(watch("$Orders").assertViolations(0).assertChecked(11).unchecked("unmodelled"))
        .isEqualTo(1);
    assertThat(log)
        .containsPattern(
            "Orders as queue: .*unknown after getNext\\(\\), skip\\(\\), tally\\(String\\), unlock\\(\\)\\R");
    assertThat(watch("$Exposed").assertViolations(0).unchecked("escaped_view")).isEqualTo(1);
  }

  @Test
  void aMappingThatCannotApplyIsAMistakeThatNamesTheMethodAndTheCause() throws IOException {
    assertThat(log + Files.readString(summary))
        .containsPattern(
            "(?s)ERROR.*Mismapped.skip\\(\\) cannot stand for 'dequeue': it returns nothing")
        .containsPattern("\"problems\".*Mismapped.skip")
        .containsPattern("\"problems\".*Miscounted.total\\(\\) cannot stand for 'read'")
        .containsPattern(
            "\"problems\".*Miscounted.tally\\(String\\) cannot be checked: .*String, not a number");
  }
}
