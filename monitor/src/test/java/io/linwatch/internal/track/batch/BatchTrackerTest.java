package io.linwatch.internal.track.batch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.LongRun;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Histories that read the same for a stack and for a priority queue: later values are smaller. */
@ParameterizedClass
@ValueSource(strings = {"stack", "priority-queue"})
final class BatchTrackerTest {
  private final String spec;
  private final Feed known;
  private final Feed unknown;

  BatchTrackerTest(String spec) {
    this.spec = spec;
    known = new Feed(spec, Start.INITIAL);
    unknown = new Feed(spec, Start.UNKNOWN);
  }

  @Test
  void parkedThreadsMakeOnePossibility() {
    Deque<Operation> parked = new ArrayDeque<>();
    for (int i = 0; i < 200; i++) {
      parked.add(known.invoke("take", null));
    }
    for (long round = 0; round < 20; round++) {
      for (long i = 0; i < 50; i++) {
        known.add(round * 50 + i);
      }
      known.remove(null);
      known.tracker.settle();
      assertThat(known.tracker.possibilities()).isOne();
      for (long i = 0; i < 50; i++) {
        known.respond(parked.remove(), round * 50 + i);
        parked.add(known.invoke("take", null));
      }
    }
    known.assertAllChecked();
  }

  @Test
  void twoParkedThreadsCannotHideThreeElements() {
    known.invoke("take", null);
    known.invoke("take", null);
    List.of(3L, 2L, 1L).forEach(known::add);
    known.remove(null);
    known.assertLastIsViolation();
  }

  @Test
  void aPreemptedCallMayHaveTakenEffectLongAgo() {
    known.add(9L);
    known.add(8L);
    Operation remove = known.beginRemove();
    Operation peek = known.invoke("peek", null);
    known.add(7L);
    known.remove(7L);
    known.add(6L);
    Operation add = known.beginAdd(5L);
    known.churn(50_000);
    known.respond(peek, 7L);
    known.respond(remove, 8L);
    known.respond(add, null);
    known.assertAllChecked();
  }

  @Test
  void aPreemptedCallCannotTakeWhatWasAlwaysBuried() {
    known.add(9L);
    known.add(8L);
    Operation remove = known.beginRemove();
    known.churn(50_000);
    known.tracker.settle();
    assertThat(known.unverified.footprint()).isLessThan(2_000_000);
    known.respond(remove, 9L);
    known.assertLastIsViolation();
  }

  @Test
  void aPeekPendingForTooLongGoesUncheckedAlone() {
    Operation peek = known.invoke("peek", null);
    known.churn(140_000);
    known.respond(peek, 1L);
    known.remove(null);
    known.tracker.settle();
    assertThat(known.tally.unchecked(Unchecked.TOO_MANY_STATES)).isOne();
    assertThat(known.tally.checked()).isEqualTo(280_001);
  }

  @Test
  void evidenceReachesBackToTheElementsInvolved() {
    known.add(9L);
    known.churn(5_000);
    known.add(8L);
    known.churn(5_000);
    known.remove(9L);
    assertThat(known.assertLastIsViolation().evidence().operations())
        .hasSizeLessThan(100)
        .extracting(Operation::argument)
        .contains(9L, 8L);
  }

  @Test
  void oneFaultGivesOneReportAndCheckingResumes() {
    List.of(9L, 8L, 7L).forEach(known::add);
    known.remove(8L);
    known.assertLastIsViolation();
    known.remove(7L);
    known.remove(9L);
    known.remove(null);
    known.tracker.settle();
    assertThat(known.tally.accused()).hasSize(1);
    assertThat(known.tracker.epoch()).isOne();
    known.remove(9L);
    known.tracker.settle();
    assertThat(known.tally.accused()).hasSize(2);
  }

  @Test
  void aLostElementIsCaughtOnTopOfUnknownContents() {
    unknown.remove(5L);
    unknown.add(1L);
    unknown.remove(6L);
    unknown.assertLastIsViolation();
  }

  @Test
  void aBoundBringsBackFullChecking() {
    unknown.remove(1L);
    assertThat(unknown.tracker.wantsBound()).isTrue();
    unknown.bound(1);
    assertThat(unknown.tracker.wantsBound()).isFalse();
    unknown.remove(2L);
    unknown.remove(3L);
    unknown.assertLastIsViolation();
  }

  @Test
  void aCallPendingAtTheBoundMayHaveHadItsElementAlready() {
    Operation remove = unknown.beginRemove();
    unknown.bound(0);
    unknown.respond(remove, 1L);
    unknown.remove(2L);
    unknown.assertLastIsViolation();
  }

  @Test
  void handOversOnUnknownContentsDoNotPileUp() {
    for (int i = 0; i < 5_000; i++) {
      Operation take = unknown.invoke("take", null);
      unknown.add(List.of(0L, i));
      unknown.respond(take, List.of(0L, i));
    }
    unknown.tracker.settle();
    assertThat(unknown.tally.total()).isEqualTo(10_000);
    assertThat(unknown.tally.unchecked(Unchecked.TOO_MANY_STATES)).isZero();
    assertThat(unknown.tally.accused()).isEmpty();
    assertThat(unknown.unverified.footprint()).isLessThan(200_000);
  }

  @Test
  void oneValueHeldAThousandTimesIsCounted() {
    LongRun.of(spec, 20_000, 8, 1_000).repeating(1).stalling(500).feed(known.tracker, false);
    known.assertAllChecked();
    assertThat(known.tracker.possibilities()).isOne();
  }

  @Test
  void smallIntegersAreChecked() {
    LongRun.of(spec, 10_000, 4, 1_000).repeating(4).feed(known.tracker, false);
    known.assertAllChecked();
  }

  @Test
  void aPoolLendsItsObjectsAgainAndAgain() {
    for (int i = 0; i < 4; i++) {
      known.add(List.of(0L, i));
    }
    for (int round = 0; round < 2_000; round++) {
      List<Operation> calls = new ArrayList<>();
      for (int i = 0; i < 4; i++) {
        calls.add(known.beginRemove());
      }
      for (int i = 0; i < 4; i++) {
        known.respond(calls.get(i), List.of(0L, (i + round) % 4));
        calls.add(known.beginAdd(List.of(0L, (i + round) % 4)));
      }
      calls.subList(4, 8).forEach(add -> known.respond(add, null));
    }
    known.assertAllChecked();
    known.remove(List.of(0L, 3));
    known.remove(List.of(0L, 3));
    known.assertLastIsAccused();
  }

  @Test
  void trimmingForgetsTheContentsWithoutAFalseAlarm() {
    for (long i = 5_000; i > 0; i--) {
      known.add(i);
    }
    known.tracker.trim(10_000);
    assertThat(known.tracker.footprint()).isLessThan(10_000);
    known.remove(1L);
    known.tracker.settle();
    assertThat(known.tally.unchecked(Unchecked.UNKNOWN_STATE)).isOne();
  }

  @Test
  void badCallsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> known.invoke("peak", null))
        .withMessageContaining("no operation 'peak'");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> known.add(null))
        .withMessageContaining("needs a value");
  }
}
