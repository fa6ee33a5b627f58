package io.linwatch.internal.track.listed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.SpecException;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class ListedTrackerTest {
  private static Tally track(Spec<?> spec, History history, boolean early) {
    Tally tally = new Tally();
    Replay.feed(history, new ListedTracker<>(spec, history.start(), Budget.ONLINE, tally), early);
    return tally;
  }

  private static Tally track(String spec, Timeline timeline) {
    return track(BuiltIns.named(spec), timeline.from(Start.INITIAL), false);
  }

  private static Ruling onlyViolation(String spec, Timeline timeline) {
    return Rulings.on(BuiltIns.named(spec), timeline.from(Start.INITIAL)).onlyViolation();
  }

  @Test
  void twoHundredParkedThreadsWakeInAnyOrderButNoMoreThanThereArePermits() {
    Timeline timeline = new Timeline();
    IntStream.range(0, 200).forEach(i -> timeline.invoke("P" + i, "acquire"));
    IntStream.range(0, 100).forEach(i -> timeline.call("release", null, null));
    IntStream.range(0, 100).forEach(i -> timeline.ok("P" + i * 37 % 200, null));
    assertThat(track("semaphore", timeline).checked()).isEqualTo(200);
    assertThat(track("semaphore", timeline.ok("P" + 100 * 37 % 200, null)).accused()).hasSize(1);
  }

  @Test
  void anAlikeCallInvokedLaterCannotAnswerForAnEarlierEffect() {
    Timeline timeline =
        new Timeline()
            .call("add-last", 1, null)
            .invoke("A", "take-first")
            .call("peek-first", null, null)
            .invoke("B", "take-first")
            .ok("B", 1);
    assertThat(track("deque", timeline).accused())
        .extracting(Operation::process)
        .containsExactly("B");
  }

  @Test
  void eachOfHundredsOfCrashedWritesMayShowOnceButNotTwice() {
    Timeline timeline = new Timeline();
    LongStream.range(0, 300).forEach(i -> timeline.invoke("P" + i, "write", i));
    LongStream.range(0, 40).forEach(i -> timeline.call("read", null, i * 7));
    assertThat(track("register", timeline).checked()).isEqualTo(40);
    assertThat(track("register", timeline.call("read", null, 7L)).accused()).hasSize(1);
  }

  @Test
  void aWritePresumedCrashedMayStillReturn() {
    Timeline timeline = new Timeline();
    LongStream.range(0, 50).forEach(i -> timeline.invoke("P" + i, "write", i));
    timeline.call("write", 99L, null).ok("P0", null).call("read", null, 99L);
    assertThat(track("register", timeline).checked()).isEqualTo(3);
  }

  @Test
  void aCallPresumedCrashedMayFailAndLeaveItsEffectToALaterAlikeCall() {
    History history =
        new Timeline()
            .call("release", null, null)
            .invoke("A", "acquire")
            .call("release", null, null)
            .invoke("B", "acquire")
            .call("available", null, 1L)
            .end("A", Status.FAILED, null)
            .from(Start.INITIAL);
    Tally tally = new Tally();
    Budget impatient = new Budget(15, 1);
    Replay.feed(
        history,
        new ListedTracker<>(BuiltIns.named("semaphore"), Start.INITIAL, impatient, tally),
        call -> !call.name().equals("acquire"));
    assertThat(tally.checked()).isEqualTo(4);
  }

  @Test
  void oneLostUpdateGivesOneReportAndCheckingResumes() {
    Timeline timeline = new Timeline();
    LongStream.of(0, 1, 1, 2, 3, 4).forEach(seen -> timeline.call("get-and-add", 1L, seen));
    Tally tally = track("counter", timeline);
    assertThat(tally.accused()).hasSize(1);
    assertThat(tally.unchecked(Unchecked.UNKNOWN_STATE)).isEqualTo(1);
    assertThat(tally.checked()).isEqualTo(4);
  }

  @Test
  void aReadThatOverlapsAnUnrevealingUpdateDoesNotFixTheUnknownState() {
    History history =
        new Timeline()
            .invoke("A", "read")
            .call("add", 1L, null)
            .ok("A", 5L)
            .call("read", null, 6L)
            .from(Start.UNKNOWN);
    Tally tally = track(BuiltIns.named("counter"), history, true);
    assertThat(tally.unchecked(Unchecked.UNKNOWN_STATE)).isEqualTo(3);
  }

  @Test
  void evidenceReachesBackToTheWriteAcrossAnyNumberOfOverlappingReads() {
    Timeline timeline =
        new Timeline().call("put", "k", 1, null).invoke("P0", "contains-key", "k", null);
    for (int i = 1; i <= 3 * Overlap.LONGEST_JOURNAL; i++) {
      timeline.invoke("P" + i % 2, "contains-key", "k", null).ok("P" + (i - 1) % 2, true);
    }
    assertThat(onlyViolation("map", timeline.call("get", "k", null, 2)).evidence().operations())
        .extracting(Operation::name)
        .contains("put", "get");
  }

  @Test
  void anAccusationThatRestsOnAnEarlyResultWaitsForItsResponseIfTheJournalWasCut() {
    Timeline timeline = new Timeline().invoke("slow", "read");
    IntStream.range(0, 2 * Overlap.LONGEST_JOURNAL).forEach(i -> timeline.call("add", 1L, null));
    timeline.invoke("A", "add", 1L).call("read", null, 0L).ok("A", null);
    Tally tally = track(BuiltIns.named("counter"), timeline.from(Start.INITIAL), true);
    assertThat(tally.accused()).extracting(Operation::process).containsExactly("A");
  }

  @Test
  void aSpentBudgetIsUncheckedAndTheNextRevealingCallEndsIt() {
    Timeline timeline = new Timeline();
    IntStream.range(0, 9).forEach(i -> timeline.invoke("P" + i, "append", "k", "x" + i));
    IntStream.range(0, 9).forEach(i -> timeline.ok("P" + i, null));
    Tally tally = track("kv", timeline.call("get", "k", null, "a").call("get", "k", null, "b"));
    assertThat(tally.unchecked(Unchecked.TOO_MANY_STATES)).isEqualTo(1);
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void aReadStalledPastManyValuesIsUncheckedAndCostsNoOtherCallItsVerdict() {
    Timeline timeline = new Timeline().invoke("A", "read");
    LongStream.range(0, 500).forEach(i -> timeline.call("get-and-add", 1L, i));
    Tally tally = track("counter", timeline.ok("A", 3L));
    assertThat(tally.checked()).isEqualTo(500);
    assertThat(tally.unchecked(Unchecked.TOO_MANY_STATES)).isEqualTo(1);
  }

  @Test
  void aLongRunOfAMapIsCheckedWholeAndASwapInItIsCaught() {
    LongRun run =
        LongRun.of("map", Integer.getInteger("linwatch.operations", 40_000), 16, 2_000)
            .stalling(3_000);
    for (boolean early : List.of(true, false)) {
      Tally clean = new Tally();
      run.feed(
          new ListedTracker<>(BuiltIns.named("map"), Start.INITIAL, Budget.ONLINE, clean), early);
      assertThat(clean.checked()).isEqualTo(run.operations());
      Tally faulty = new Tally();
      run.withSwap()
          .feed(
              new ListedTracker<>(BuiltIns.named("map"), Start.INITIAL, Budget.ONLINE, faulty),
              early);
      assertThat(faulty.accused()).hasSize(2);
    }
  }

  @Test
  void sixteenBusyThreadsOnACounterAreCheckedWhole() {
    BuiltIn<?> counter = BuiltIns.named("counter");
    History history =
        SmallHistories.busy(counter, List.of("get-and-add", "add-and-get", "read"), 16, 2_000);
    assertThat(track(counter, history, true).checked()).isEqualTo(2_000);
  }

  @Test
  void anImpossibleCountIsNotLearntAndBlamedOnALaterCall() {
    History history =
        new Timeline()
            .call("count", "x", -1L)
            .call("remove", "x", false)
            .call("count", "x", 0L)
            .from(Start.UNKNOWN);
    assertThat(track(BuiltIns.named("multiset"), history, true).accused()).isEmpty();
  }

  @Test
  void aSpecThatThrowsIsNamedWithTheOperation() {
    Spec<Integer> broken =
        new Spec<>() {
          @Override
          public Integer initial() {
            return 0;
          }

          @Override
          public void step(Integer state, Invocation call, Outcomes<Integer> outcomes) {
            throw new StackOverflowError("too deep");
          }

          @Override
          public String name() {
            return "ledger";
          }
        };
    History history = new Timeline().call("audit", null, null).from(Start.INITIAL);
    assertThatThrownBy(() -> track(broken, history, true))
        .isInstanceOf(SpecException.class)
        .hasMessageContainingAll("ledger", "audit", "too deep");
  }

  @Test
  void aSpecMayDependOnTheCaller() {
    Spec<Object> ownedLock =
        new Spec<>() {
          @Override
          public Object initial() {
            return "nobody";
          }

          @Override
          public void step(Object owner, Invocation call, Outcomes<Object> outcomes) {
            boolean locks = call.name().equals("lock");
            if (owner.equals(locks ? "nobody" : call.process())) {
              outcomes.completes(locks ? call.process() : "nobody");
            }
          }
        };
    Timeline timeline = new Timeline().invoke("A", "lock").invoke("B", "lock").ok("B", null);
    timeline.invoke("B", "unlock").ok("B", null).ok("A", null).invoke("B", "unlock").ok("B", null);
    Tally tally = track(ownedLock, timeline.from(Start.INITIAL), false);
    assertThat(tally.checked()).isEqualTo(3);
    assertThat(tally.accused()).hasSize(1);
  }
}
