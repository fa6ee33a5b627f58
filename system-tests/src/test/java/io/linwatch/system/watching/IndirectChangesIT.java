package io.linwatch.system.watching;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Jdk;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Jdk.class)
class IndirectChangesIT {
  private static final String HOST = IndirectChanges.class.getName();
  private static final String WATCHED =
      "#filtered #nullValues #nullElements #linkedMap #linkedSet #head #readOnly #cyclic"
          + " #hiddenOrder $Table $Pool:queue $Permits $Reaped:map $Timed:map $Served:map $Fluent $Gauge #either";

  @TempDir static Path folder;
  private static Path summary;
  private static String log;

  IndirectChangesIT(Jdk jdk) {}

  @BeforeParameterizedClassInvocation
  static void play(Jdk jdk) {
    summary = folder.resolve(jdk + ".json");
    log = Outcome.play(jdk, IndirectChanges.class, WATCHED, summary);
  }

  private static Outcome watch(String name) {
    return Outcome.of(summary, HOST + name);
  }

  private static void assertDoubted(String name) {
    assertThat(watch(name).assertViolations(0).unchecked("escaped_view")).as(name).isPositive();
  }

  @Test
  void aFilterThatRemovesNothingMayHaveAdded() {
    watch("#filtered").assertViolations(0).assertChecked(1);
  }

  @Test
  void nullsMayArriveInBulk() {
    assertDoubted("#nullValues");
    assertDoubted("#nullElements");
  }

  @Test
  void aViewEscapesWhateverMethodHandsItOut() {
    assertDoubted("$Table");
    watch("#linkedMap").assertViolations(0);
    watch("#linkedSet").assertViolations(0);
  }

  @Test
  void aViewOfAnotherCollectionIsDeclined() {
    assertThat(watch("#head").assertViolations(0).problem()).contains("view of another");
    assertThat(watch("#readOnly").assertViolations(0).problem()).contains("view of another");
    assertThat(watch("#head").json().required("matched").asBoolean()).isFalse();
  }

  @Test
  void aDeclinedClassIsListedThoughTheWatchChecksAnother() {
    Outcome either = watch("#either").assertChecked(1);
    assertThat(either.json().required("matched").asBoolean()).isTrue();
    assertThat(either.json().required("declined").toString())
        .matches("\\{\"java.util.concurrent.SynchronousQueue\":\"it holds nothing[^\"]*\"}");
  }

  @Test
  void aNestedClassThatUsesItsOwnersFieldsIsSeenUnderAnyName() {
    assertThat(watch("$Pool").assertViolations(1).unchecked("unmodelled")).isEqualTo(1);
    assertThat(log).contains("poll() returned 2");
    watch("$Permits").assertViolations(0);
  }

  @Test
  void aTaskThatUsesTheFieldsExplainsAConflictAndOneThatDoesNotDoesNot() {
    assertDoubted("$Reaped");
    assertDoubted("$Timed");
    assertThat(log).containsPattern("Reaped .*task.*reap");
    watch("$Served").assertViolations(1);
  }

  @Test
  void aResultThatTheSpecCannotMeanIsNotJudged() {
    watch("$Fluent").assertViolations(0).assertChecked(3);
    watch("$Gauge").assertViolations(0);
  }

  @Test
  void aCallIsCountedThoughItsElementsHashOverflowsTheStack() {
    assertThat(watch("#cyclic").assertViolations(0).unchecked()).isEqualTo(2);
  }

  @Test
  void aWatchThatChecksNothingSaysWhy() {
    assertThat(log).containsPattern("#hiddenOrder: .*tells its keys apart");
  }
}
