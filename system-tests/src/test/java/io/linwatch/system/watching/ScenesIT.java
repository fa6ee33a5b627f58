package io.linwatch.system.watching;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs {@link Scenes} once on each JDK, and then looks at each scene's watch. */
@ParameterizedClass
@EnumSource(Jdk.class)
class ScenesIT {
  private static final String PREFIX = Scenes.class.getName() + "$";
  private static final String WATCHED =
      "Copied Deserialized Prefilled OwnMethod OwnIterator Delegating Nesting Recursive Sentinel"
          + " Wrapping Inheriting:queue Backwards:queue Lifo:stack Work Holder#watched:queue"
          + " Holder#wathced Interrupted"
          + " Unhashable Remote Absent Loading Smallest Careless:counter Strict:queue Lru#recent";

  @TempDir static Path folder;
  private static Path summary;
  private static String log;

  ScenesIT(Jdk jdk) {}

  @BeforeParameterizedClassInvocation
  static void play(Jdk jdk) throws IOException {
    summary = folder.resolve(jdk + ".json");
    Path reports = Files.createDirectory(folder.resolve(jdk.name()));
    String watches =
        Stream.concat(
                Stream.of(WATCHED.split(" ")).map(name -> PREFIX + name),
                Stream.of("LinkedBlockingQueue", "DelayQueue", "SynchronousQueue")
                    .map(name -> "java.util.concurrent." + name))
            .collect(joining(",watch=", "watch=", ""));
    try (Child app =
        ChildJvm.on(jdk)
            .brief()
            .agent(watches + ",overload=wait,port=off,summary=" + summary + ",reports=" + reports)
            .start(Scenes.class)) {
      log = app.assertExit(0).err();
    }
  }

  private static Outcome watch(String name) {
    return Outcome.of(summary, PREFIX + name);
  }

  private static Outcome jdk(String name) {
    return Outcome.of(summary, "java.util.concurrent." + name);
  }

  @Test
  void contentsFromAConstructorOrAStreamAreUnknownUntilTheyAreGone() {
    watch("Copied").assertViolations(0).assertChecked(2);
    jdk("LinkedBlockingQueue").assertViolations(0).assertChecked(2);
    watch("Deserialized").assertViolations(0).assertChecked(3);
    watch("Prefilled").assertViolations(0);
  }

  @Test
  void aSubclassesOwnMethodMakesTheMonitorForgetAndThenResume() {
    assertThat(watch("OwnMethod").assertViolations(0).assertChecked(3).unchecked("unmodelled"))
        .isPositive();
  }

  @Test
  void anIteratorThatKnowsItsOwnerIsIntercepted() {
    Outcome watch = watch("OwnIterator").assertViolations(0).assertChecked(3);

    assertThat(watch.unchecked("unmodelled")).isEqualTo(1);
    assertThat(watch.unchecked("escaped_view")).isZero();
  }

  @Test
  void anIteratorThatCannotBeInterceptedCastsDoubt() {
    assertThat(watch("Delegating").assertViolations(0).unchecked("escaped_view")).isEqualTo(1);
    assertThat(log).contains("read-only-views");
  }

  @Test
  void onlyTheOutermostCallCounts() {
    assertThat(watch("Nesting").assertViolations(0).checked()).isEqualTo(3);
    assertThat(watch("Nesting").unchecked()).isZero();
  }

  @Test
  void aComputeFunctionMayChangeThisMapOrAnother() {
    watch("Recursive").assertViolations(0).assertChecked(3);
  }

  @Test
  void aReadMayLoadWhatItLacks() {
    watch("Loading").assertViolations(0);
  }

  @Test
  void aRemovedZeroIsAChange() {
    watch("Smallest").assertViolations(0).assertChecked(1);
  }

  @Test
  void aCounterStartsWhereItSaysItDoes() {
    watch("Careless").assertViolations(1);
  }

  @Test
  void aRejectedNullCastsNoDoubt() {
    watch("Strict").assertViolations(1);
  }

  @Test
  void aWrapperMayHideAMapThatEvicts() {
    assertThat(watch("Lru#recent").assertGuessDropped().unchecked("no_spec")).isPositive();
  }

  @Test
  void aNumberThatMayMeanEmptyIsNotAViolation() {
    watch("Sentinel").assertViolations(0);
    assertThat(log).contains("empty: -1");
  }

  @Test
  void usualNamesAreMappedAndTheLogSaysHow() {
    assertThat(watch("Wrapping").assertViolations(0).assertChecked(3).spec()).isEqualTo("stack");
    assertThat(log).contains("Wrapping as stack: pop() -> pop, push(String) -> push");
  }

  @Test
  void eachInstanceHasItsOwnHistory() {
    watch("Backwards").assertViolations(2);
  }

  @Test
  void inheritedMethodsCount() {
    watch("Inheriting").assertViolations(1);
  }

  @Test
  void anInterfaceStandsForItsImplementations() {
    watch("Lifo").assertViolations(1);
  }

  @Test
  void callsFromInsideTheJdkCount() {
    watch("Work").assertViolations(0).assertChecked(2_000);
  }

  @Test
  void aFieldPicksOutOneObject() {
    assertThat(watch("Holder#watched").assertViolations(1).checked()).isEqualTo(3);
  }

  @Test
  void anInterruptOrATimeOutHasNoEffect() {
    assertThat(watch("Interrupted").assertViolations(0).checked()).isEqualTo(4);
  }

  @Test
  void aKeyWhoseHashThrowsStillThrowsToItsCaller() {
    watch("Unhashable").assertViolations(0).assertChecked(1);
  }

  @Test
  void whatNoSpecDescribesIsDeclinedWithTheReason() {
    assertThat(watch("Remote").assertViolations(0).problem()).contains("connection");
    assertThat(jdk("DelayQueue").problem()).contains("by the clock");
    assertThat(jdk("SynchronousQueue").problem()).contains("holds nothing");
  }

  @Test
  void aWatchThatMatchesNothingIsNamed() {
    assertThat(watch("Absent").json().required("matched").asBoolean()).isFalse();
    assertThat(log).contains(PREFIX + "Absent");
    assertThat(watch("Holder#wathced").problem()).contains("no field 'wathced'", "watched");
  }
}
