package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.verify.Ruling.Decision;
import io.linwatch.spec.Spec;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the log must keep, and what it must not conclude from what it has dropped. */
final class CallLogTest {
  private static final int MANY = 50_000;

  private final Timeline calls = new Timeline();

  @Test
  void aHeldElementIsKeptWhileAllElseComesAndGoes() {
    calls.call("push", -1, null);
    churn("push", "pop", MANY);
    calls.call("pop", null, null);

    Rulings rulings = Rulings.on(BuiltIns.named("stack"), calls.from(Start.INITIAL));

    assertThat(rulings.all).singleElement().matches(Ruling::confirmed);
    assertThat(rulings.tracker.footprint()).isLessThan(500_000);
  }

  @Test
  void theLastWriteOfAColdKeyIsKept() {
    calls.call("put", "cold", 1, null).call("put", "cold", 2, 1);
    for (int i = 0; i < MANY; i++) {
      calls.call("put", i, i, null).call("remove", i, null, i);
    }
    calls.call("get", "cold", null, 1).call("get", "never used", null, 1).call("get", 7, null, 7);

    Rulings rulings = Rulings.on(BuiltIns.named("map"), calls.from(Start.INITIAL));

    assertThat(rulings.all).hasSize(3).allMatch(Ruling::confirmed);
    assertThat(rulings.tracker.footprint()).isLessThan(500_000);
  }

  @ParameterizedTest
  @CsvSource({"2000, CONFIRMED", "50000, UNDECIDED"})
  void aSlowEmptyResultNeedsTheChainOfElementsThatItMissed(int turns, Decision expected) {
    calls.call("enqueue", 0, null).invoke("slow", "dequeue");
    for (int i = 0; i < turns; i++) {
      calls.call("enqueue", i + 1, null).call("dequeue", null, i);
    }
    calls.ok("slow", null);

    assertThat(Rulings.on(BuiltIns.named("queue"), calls.from(Start.INITIAL)).all)
        .extracting(Ruling::decision)
        .containsExactly(expected);
  }

  @ParameterizedTest
  @ValueSource(ints = {500, MANY})
  void aSlowPeekMayReturnWhatHasLongLeft(int turns) {
    calls.invoke("slow", "peek");
    churn("enqueue", "dequeue", turns);
    calls.ok("slow", 3);

    assertThat(accusingTheSlowCall(BuiltIns.named("queue"))).isNotEqualTo(Decision.CONFIRMED);
  }

  @ParameterizedTest
  @ValueSource(ints = {500, MANY})
  void aSlowOfferMayHaveMetWhatHasLongLeft(int turns) {
    calls.invoke("slow", "offer", -1);
    churn("enqueue", "dequeue", turns);
    calls.ok("slow", false);

    assertThat(accusingTheSlowCall(BuiltIns.named("queue", Map.of("capacity", "1"))))
        .isNotEqualTo(Decision.CONFIRMED);
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 500})
  void aSlowTakeMayStutterWhatHasLongLeft(int turns) {
    calls.invoke("slow", "take");
    churn("enqueue", "take", turns);
    calls.ok("slow", 3);

    assertThat(accusingTheSlowCall(BuiltIns.named("stuttering-queue", Map.of("j", "2"))))
        .isNotEqualTo(Decision.CONFIRMED);
  }

  @Test
  void oneViolationDoesNotProveTheAccusationsAfterIt() {
    calls.call("enqueue", -1, null).call("enqueue", -2, null).call("dequeue", null, -2);
    churn("enqueue", "dequeue", 10);
    Rulings rulings =
        new Rulings(
            BuiltIns.named("queue"),
            Start.INITIAL,
            Budget.ONLINE,
            RandomAccuser.oneIn(1, 0),
            1_000);

    Replay.feed(calls.from(Start.INITIAL), rulings.tracker, true);

    assertThat(rulings.count(Decision.CONFIRMED)).isEqualTo(1);
  }

  @Test
  void aQueueThatLosesEveryElementIsConvictedEachTime() {
    for (int i = 0; i < 2_000; i++) {
      calls.call("enqueue", i, null).call("dequeue", null, null);
    }
    Rulings rulings =
        new Rulings(BuiltIns.named("queue"), Start.INITIAL, Budget.ONLINE, Trackers::create, 1_000);

    Replay.feed(calls.from(Start.INITIAL), rulings.tracker, true);

    assertThat(rulings.count(Decision.CONFIRMED)).isEqualTo(rulings.all.size()).isGreaterThan(500);
  }

  @Test
  void aFloodBehindADeepBacklogIsConvictedWithLittleCredit() {
    int backlog = 5_000;
    for (int i = 0; i < backlog; i++) {
      calls.call("push", -1 - i, null);
    }
    for (int i = 0; i < 1_000; i++) {
      calls.call("push", 2 * i, null).call("push", 2 * i + 1, null).call("pop", null, 2 * i);
    }
    // The credit is 10,000 steps and what the calls earn: enough to read the log a few times.
    Rulings rulings =
        new Rulings(BuiltIns.named("stack"), Start.INITIAL, Budget.ONLINE, Trackers::create, 1_000);
    Replay.feed(calls.from(Start.INITIAL), rulings.tracker, true);
    assertThat(rulings.count(Decision.CONFIRMED)).isEqualTo(rulings.all.size()).isGreaterThan(500);
  }

  @Test
  void eachOfManyOverfillsIsConvictedWithLittleCredit() {
    for (int i = 0; i < 3_000; i += 30) {
      for (int j = 0; j <= 12; j++) {
        calls.call("offer", i + j, true);
      }
      for (int j = 0; j <= 12; j++) {
        calls.call("dequeue", null, i + j);
      }
      calls.call("dequeue", null, null).call("dequeue", null, null);
    }
    Spec<?> spec = BuiltIns.named("queue", Map.of("capacity", "12"));
    Rulings rulings = new Rulings(spec, Start.INITIAL, Budget.ONLINE, Trackers::create, 20);
    Replay.feed(calls.from(Start.INITIAL), rulings.tracker, true);
    // Each 13th dequeue is accused too, but it takes a reading of the whole log to prove that.
    assertThat(rulings.all)
        .filteredOn(ruling -> ruling.accused().name().equals("offer"))
        .hasSize(100)
        .allMatch(Ruling::confirmed);
  }

  @Test
  void aQueueThatIsStuckOnOneElementIsConvictedEachTime() {
    calls.call("enqueue", 1, null);
    for (int i = 0; i < 20; i++) {
      calls.call("dequeue", null, 1).call("dequeue", null, null);
    }
    assertThat(Rulings.on(BuiltIns.named("queue"), calls.from(Start.INITIAL)).all)
        .hasSize(19)
        .allMatch(Ruling::confirmed);
  }

  /** The tracker takes most of the repeats for older copies, and accuses right calls later. */
  @Test
  void eachElementHandedOutTwiceProvesOneAccusation() {
    int backlog = 200;
    int repeats = 5;
    for (int i = 0; i < 10_000; i++) {
      calls.call("enqueue", i, null);
      if (i >= backlog) {
        calls.call("dequeue", null, i - backlog);
      }
      if (i >= backlog && i < backlog + repeats) {
        calls.call("dequeue", null, i - backlog);
      }
    }
    assertThat(Rulings.on(BuiltIns.named("queue"), calls.from(Start.INITIAL)).all)
        .hasSizeBetween(2, repeats)
        .allMatch(Ruling::confirmed);
  }

  @Test
  void aReadThatSettlesTheOrderOfTwoWritesIsKeptWhileOtherReadsAreDropped() {
    for (int i = 0; i < 1_000; i++) {
      calls.call("store", "busy", i, null);
    }
    calls.invoke("A", "store", "cold", 1).call("store", "cold", 2, null).ok("A", null);
    for (int i = 0; i < 1_000; i++) {
      calls.call("get", "cold", null, 1).call("store", "busy", i, null);
    }
    calls.call("get", "cold", null, 2);
    Ruling ruling = Rulings.on(BuiltIns.named("map"), calls.from(Start.INITIAL)).onlyViolation();
    assertThat(ruling.evidence().operations()).extracting(Operation::result).containsOnlyOnce(1);
  }

  private void churn(String in, String out, int turns) {
    for (int i = 0; i < turns; i++) {
      calls.call(in, i, null).call(out, null, i);
    }
  }

  private Decision accusingTheSlowCall(Spec<?> spec) {
    CallLog log = CallLog.of(spec, Start.INITIAL, 1);
    Operation slow = null;
    for (Operation recorded : calls.from(Start.INITIAL).operations()) {
      if (slow == null) {
        slow = recorded.opened();
        log.invoked(slow);
      } else {
        log.invoked(recorded);
        log.responded(recorded);
      }
      if (log.isDue()) {
        log.compact();
      }
    }
    Operation ended = calls.from(Start.INITIAL).operations().get(0);
    slow.end(ended.status(), ended.result());
    slow.respondAt(ended.respondedAt());
    log.responded(slow);
    return new Verifier(spec, slice -> Set.of(), 1_000, Effort.of(1_000_000))
        .rule(log, slow, slow.respondedAt())
        .decision();
  }
}
