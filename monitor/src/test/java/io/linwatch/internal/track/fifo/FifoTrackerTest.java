package io.linwatch.internal.track.fifo;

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
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.internal.witness.Faults;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;

final class FifoTrackerTest {
  private final Timeline history = new Timeline();
  private BuiltIn<?> spec = BuiltIns.named("queue");
  private Start start = Start.INITIAL;
  private Budget budget = Budget.ONLINE;

  @Test
  void aPendingDequeueMayGetAheadOfAnElementThatAPeekSaw() {
    history
        .invoke("A", "enqueue", 1)
        .invoke("B", "enqueue", 2)
        .invoke("C", "take")
        .call("peek", null, 1)
        .ok("C", 2);
    assertThat(judge().checked()).isEqualTo(2);
  }

  @Test
  void aLaterDequeueMayNotGetAheadOfAnElementThatAPeekSaw() {
    history
        .invoke("A", "enqueue", 1)
        .invoke("B", "enqueue", 2)
        .call("peek", null, 1)
        .call("take", null, 2);
    assertThat(evidence()).hasSize(4);
  }

  @Test
  void anEmptyResultIsWrongIfSomethingWasHeldAtEveryMoment() {
    history
        .call("enqueue", 1, null)
        .invoke("A", "dequeue")
        .call("enqueue", 2, null)
        .call("dequeue", null, 1)
        .call("enqueue", 3, null)
        .call("dequeue", null, 2)
        .ok("A", null);
    assertThat(evidence()).hasSize(6);
  }

  @Test
  void aStalledDequeueThatReturnsTheSkippedElementExcusesTheSkip() {
    skipWhileADequeueStalls().ok("A", -1);
    Tally tally = judge();
    assertThat(tally.checked()).isEqualTo(tally.total());
  }

  @Test
  void aStalledDequeueThatReturnsAnotherElementShowsTheSkipLongAfterwards() {
    skipWhileADequeueStalls().call("enqueue", -3, null).ok("A", -3);
    assertThat(evidence().stream().map(call -> spec.typeOf(call).element(call)))
        .containsExactly(-1, -3, -3);
  }

  private Timeline skipWhileADequeueStalls() {
    history.call("enqueue", -1, null).call("enqueue", -2, null);
    history.invoke("A", "dequeue").call("dequeue", null, -2);
    return passThrough(0, 50_000);
  }

  @Test
  void aStalledPeekMayReturnAnyElementThatPassedMeanwhileButNoEarlierOne() {
    passThrough(0, 10).invoke("A", "peek").invoke("B", "peek");
    passThrough(10, 20_000).ok("A", 11).ok("B", 9);
    assertThat(judge().accused())
        .singleElement()
        .satisfies(conflict -> assertThat(conflict.result()).isEqualTo(9));
  }

  @Test
  void anElementReturnedTwiceIsCaughtAmongParkedThreads() {
    for (int i = 0; i < 300; i++) {
      history.invoke("parked " + i, "take");
    }
    passThrough(0, 100).call("dequeue", null, 95);
    assertThat(onlyViolation().evidence().operations())
        .filteredOn(call -> Objects.equals(spec.typeOf(call).element(call), 95))
        .extracting(Operation::name)
        .containsExactly("enqueue", "dequeue", "dequeue");
  }

  @Test
  void hundredsOfOverlappingEnqueuesMayLeaveInAnyOrderButOnlyOnce() {
    for (int i = 0; i < 200; i++) {
      history.invoke("T" + i, "enqueue", i);
    }
    for (int i = 0; i < 200; i++) {
      history.ok("T" + i, null);
    }
    for (int i = 199; i >= 0; i--) {
      history.call("dequeue", null, i);
    }
    history.call("dequeue", null, null).call("dequeue", null, 150);
    assertThat(onlyViolation().accused().respondedAt()).isEqualTo(804);
  }

  @Test
  void hundredsOfParkedThreadsAreAllChecked() {
    wakeInTurn(300, false);
    Tally tally = judge();
    assertThat(tally.checked()).isEqualTo(tally.total());
  }

  @Test
  void aPoolOfInheritedThreadsStaysWithinTheBudget() {
    wakeInTurn(60, true);
    history.call("dequeue", null, -1);
    for (int unknown : new int[] {0, 16, 76}) {
      start = Start.holdingAtMost(unknown);
      Tally tally = judge();
      assertThat(tally.accused()).singleElement().matches(c -> c.result().equals(-1));
      assertThat(tally.unchecked(Unchecked.TOO_MANY_STATES)).isZero();
      assertThat(tally.checked()).isGreaterThan(tally.total() * 7 / 10);
    }
  }

  private void wakeInTurn(int threads, boolean inherited) {
    for (int i = 0; i < threads; i++) {
      history.invoke("T" + i, "take");
      if (inherited) {
        history.inherited("T" + i);
      }
    }
    for (int i = 0; i < 10 * threads; i++) {
      history.call("enqueue", i, null).ok("T" + i % threads, i).invoke("T" + i % threads, "take");
    }
  }

  @Test
  void manyEnqueuesOfUnknownEffectDoNotMultiplyThePossibilities() {
    for (int i = 0; i < 500; i++) {
      history.invoke("A", "enqueue", i).end("A", Status.UNKNOWN, null);
    }
    for (int i = 0; i < 500; i += 3) {
      history.call("dequeue", null, i);
    }
    history.call("dequeue", null, 1);
    Tally tally = judge();
    assertThat(tally.checked()).isEqualTo(167);
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void anEnqueueThatFailsAfterItsValueWasReturnedIsTheCulprit() {
    history.invoke("A", "enqueue", -1).call("dequeue", null, -1);
    passThrough(0, 1_000).end("A", Status.FAILED, null);
    assertThat(onlyViolation().accused().status()).isEqualTo(Status.FAILED);
  }

  @Test
  void theOrderAndTheCountAreJudgedTogetherWhenTheCapacityIsSmall() {
    spec = BuiltIns.named("queue", Map.of("capacity", "2"));
    history.invoke("A", "enqueue", 0);
    fill(1, 3).call("dequeue", null, 0);
    assertThat(evidence()).hasSize(4);
  }

  @Test
  void aSmallQueueGivesOneReportForEachFault() {
    spec = BuiltIns.named("queue", Map.of("capacity", "2"));
    history.call("dequeue", null, -1).call("dequeue", null, null);
    for (int round = 0; round < 2; round++) {
      passThrough(10, 20).invoke("A", "enqueue", 0);
      fill(1, 3).call("dequeue", null, 0).ok("A", null);
      history.call("dequeue", null, 1).call("dequeue", null, 2).call("dequeue", null, null);
    }
    passThrough(10, 20);

    Tally tally = judge();
    assertThat(tally.accused().stream().map(Operation::result)).containsExactly(-1, 0, 0);
    assertThat(tally.checked()).isGreaterThanOrEqualTo(60);
  }

  @Test
  void theOrderAndTheCountAreJudgedTogetherWhenTheCapacityIsLarge() {
    spec = BuiltIns.named("queue", Map.of("capacity", "100"));
    history.invoke("A", "enqueue", 0);
    fill(1, 101).call("dequeue", null, 0);
    assertThat(onlyViolation().accused().result()).isEqualTo(0);

    spec = BuiltIns.named("stuttering-queue", Map.of("j", "2", "capacity", "100"));
    assertThat(judge().unchecked(Unchecked.TOO_MANY_STATES)).isEqualTo(1);
  }

  @Test
  void aRefusalShowsThatADequeueOfUnknownEffectTookNothing() {
    spec = BuiltIns.named("queue", Map.of("capacity", "100"));
    fill(0, 99).invoke("A", "dequeue").end("A", Status.UNKNOWN, null);
    // The refusal shows that 0 is still there.
    fill(99, 100).call("offer", 100, false).call("dequeue", null, 1);
    assertThat(onlyViolation().accused().result()).isEqualTo(1);
  }

  @Test
  void holdingMoreThanALargeCapacityIsAViolation() {
    spec = BuiltIns.named("queue", Map.of("capacity", "100"));
    passThrough(-500, 0);
    fill(0, 100).call("offer", 100, false).call("offer", 101, true);
    assertThat(onlyViolation().accused().argument()).isEqualTo(101);
  }

  @Test
  void refusingWithRoomLeftIsAViolation() {
    spec = BuiltIns.named("queue", Map.of("capacity", "100"));
    passThrough(-500, 0);
    fill(0, 99).call("offer", 99, false);
    assertThat(onlyViolation().accused().argument()).isEqualTo(99);
  }

  @Test
  void oneFaultGivesOneReportAndTheNextIsCaughtThoughTheQueueIsNeverEmpty() {
    fill(0, 100).call("dequeue", null, 50);
    for (int i = 0; i < 400; i++) {
      history.call("enqueue", 100 + i, null);
      if (i != 50 && i != 300) {
        history.call("dequeue", null, i);
      }
    }
    assertThat(judge().accused().stream().map(Operation::result)).containsExactly(50, 301);
  }

  @Test
  void orderSaysNothingAfterAnUnknownStartUnlessValuesAreDistinct() {
    start = Start.UNKNOWN;
    fill(1, 3).call("dequeue", null, 2);
    assertThat(judge().unchecked(Unchecked.UNKNOWN_STATE)).isEqualTo(3);
    spec = BuiltIns.named("queue", Map.of("distinct", "true"));
    assertThat(evidence()).hasSize(3);
  }

  @Test
  void pastTheBudgetTheAnswerIsUnchecked() {
    budget = new Budget(4, 1);
    for (int i = 0; i < 10; i++) {
      history.call("enqueue", i, null);
    }
    for (int i = 0; i < 8; i++) {
      history.invoke("A", "dequeue").end("A", Status.UNKNOWN, null);
    }
    history.call("dequeue", null, 6);
    fill(10, 11)
        .call("dequeue", null, 7)
        .call("dequeue", null, 8)
        .call("dequeue", null, 9)
        .call("dequeue", null, 10)
        .call("dequeue", null, null);
    passThrough(20, 120);

    Tally tally = judge();
    assertThat(tally.unchecked(Unchecked.TOO_MANY_STATES)).isBetween(1L, 8L);
    assertThat(tally.checked()).isGreaterThanOrEqualTo(210);
    assertThat(tally.accused()).isEmpty();
  }

  @Test
  void aStutteringDequeueThatStallsTooLongIsUncheckedAndNotBlamed() {
    spec = BuiltIns.named("stuttering-queue", Map.of("j", "2"));
    history.invoke("A", "dequeue");
    passThrough(0, 1_000).ok("A", 3);
    Tally tally = judge();
    assertThat(tally.unchecked(Unchecked.TOO_MANY_STATES)).isEqualTo(1);
    assertThat(tally.checked()).isEqualTo(2_000);
  }

  @Test
  void enqueuingNullIsAnError() {
    history.call("enqueue", null, null);
    assertThatThrownBy(this::judge).hasMessageContaining("null stands for empty");
  }

  private Timeline fill(int from, int to) {
    for (int i = from; i < to; i++) {
      history.call("enqueue", i, null);
    }
    return history;
  }

  private Timeline passThrough(int from, int to) {
    for (int i = from; i < to; i++) {
      history.call("enqueue", i, null).call("dequeue", null, i);
    }
    return history;
  }

  private Tally judge() {
    Tally tally = new Tally();
    Replay.feed(history.from(start), Trackers.create(spec, start, budget, tally), false);
    return tally;
  }

  private Ruling onlyViolation() {
    Rulings rulings = new Rulings(spec, start);
    Replay.feed(history.from(start), rulings.tracker, false);
    return rulings.onlyViolation();
  }

  /** The confirmed violation, shrunk as for a report. */
  private List<Operation> evidence() {
    History witness = Faults.shrink(spec, onlyViolation()).history();
    assertThat(witness.operations()).hasSizeLessThan(10);
    assertThat(ExhaustiveSearch.linearizable(spec, witness)).isFalse();
    return witness.operations();
  }
}
