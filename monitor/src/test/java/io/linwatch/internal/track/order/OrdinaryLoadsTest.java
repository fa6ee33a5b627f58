package io.linwatch.internal.track.order;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Shape;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.internal.track.search.MemoisedSearch;
import io.linwatch.internal.track.search.MemoisedSearch.Answer;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.internal.verify.Slices;
import io.linwatch.spec.Spec;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

final class OrdinaryLoadsTest {
  private static final long SEED = Long.getLong("linwatch.seed", 0);

  static List<String> loads() {
    return List.of("full-queue", "blocking-queue", "retry-deque", "two-ended-deque", "pool");
  }

  @ParameterizedTest
  @MethodSource("loads")
  void everyCallIsChecked(String load) {
    Shape shape = Shape.ORDINARY.get(load);
    Rulings rulings = Rulings.on(shape.builtIn(), shape.history(10_000, SEED));

    assertThat(rulings.all).isEmpty();
    assertThat(rulings.tally.unchecked()).isZero();
  }

  @ParameterizedTest
  @MethodSource("loads")
  void checkingResumesAfterAGapThoughThreadsStall(String load) {
    Shape shape = Shape.ORDINARY.get(load).withThreads(4).stalling(500);
    History late = Slices.after(shape.builtIn(), shape.history(10_500, SEED), 1_000);
    Rulings rulings = Rulings.on(shape.builtIn(), late);

    assertThat(rulings.all).isEmpty();
    assertThat(rulings.checked).isGreaterThan(9_500);
  }

  @ParameterizedTest
  @MethodSource("loads")
  void aValueThatNobodyAddedIsAViolation(String load) {
    Shape shape = Shape.ORDINARY.get(load);
    History history = shape.history(2_000, SEED);
    Operation spoiled = Shape.spoil(history, SEED);

    assertThat(Rulings.on(shape.builtIn(), history).all)
        .anyMatch(
            ruling -> ruling.confirmed() && ruling.accused().invokedAt() == spoiled.invokedAt());
  }

  @Test
  void anElementThatLeavesTwiceIsAViolationAfterTheTrackerGaveUp() {
    Timeline calls = new Timeline();
    for (int i = 0; i < 20; i++) {
      calls.call("add-last", i, null);
    }
    calls.call("poll-first", null, 0).call("poll-first", null, 1).call("poll-first", null, 1);
    BuiltIn<?> spec = BuiltIns.named("deque");
    Rulings rulings =
        new Rulings(spec, Start.INITIAL, Budget.ONLINE, OrdinaryLoadsTest::givingUp, 100_000);
    Replay.feed(calls.from(Start.INITIAL), rulings.tracker, true);

    assertThat(rulings.tally.unchecked(Unchecked.TOO_MANY_STATES)).isOne();
    assertThat(rulings.onlyViolation().accused().result()).isEqualTo(1);
  }

  /** A tracker that knows nothing, and says that the first call was too much for it. */
  private static Tracker givingUp(Spec<?> spec, Start start, Budget budget, Verdicts verdicts) {
    Verdicts altered =
        new Verdicts() {
          private boolean first = true;

          @Override
          public void checked(int operations) {
            verdicts.checked(operations);
          }

          @Override
          public void unchecked(Unchecked reason, int operations) {
            verdicts.unchecked(reason, operations);
          }

          @Override
          public void unchecked(Unchecked reason, Operation call) {
            verdicts.unchecked(first ? Unchecked.TOO_MANY_STATES : reason, call);
            first = false;
          }

          @Override
          public void accuse(Operation call) {
            verdicts.accuse(call);
          }
        };
    return Trackers.create(spec, Start.UNKNOWN, budget, altered);
  }

  /** Long enough for places to be exchanged, and for a retry to go back a whole turnover. */
  @ParameterizedTest
  @CsvSource({
    "queue capacity=3, offer dequeue",
    "queue capacity=4, offer offer enqueue dequeue take peek",
    "deque capacity=3, offer-first offer-last poll-first poll-last",
    "deque capacity=3, offer-last offer-last add-last poll-first poll-first poll-last peek-first peek-last",
    "deque, add-first add-last poll-first poll-last peek-first peek-last",
    "priority-queue capacity=3, offer offer dequeue dequeue peek"
  })
  void twoResultsSwappedGetTheVerdictOfTheSearch(String spec, String mix) {
    int wrong = 0;
    int histories = Integer.getInteger("linwatch.histories", 60);
    for (long seed = SEED; seed < SEED + histories; seed++) {
      Shape shape = Shape.of(spec, mix, 3 + (int) (seed % 3), 4).repeating(seed % 4 == 0 ? 3 : 0);
      History history = shape.history(30, seed);
      swapNeighbours(history, new Random(seed));
      Tally tally = new Tally();
      Replay.feed(
          history, Trackers.create(shape.builtIn(), Start.INITIAL, Budget.OFFLINE, tally), false);
      Answer answer = MemoisedSearch.decide(shape.builtIn(), history, 10_000_000).answer();

      assertThat(tally.foundFault() ? Answer.VIOLATION : Answer.LINEARIZABLE)
          .as("seed %d", seed)
          .isEqualTo(answer);
      wrong += answer == Answer.VIOLATION ? 1 : 0;
    }
    assertThat(wrong).isBetween(histories / 20, histories * 19 / 20);
  }

  private static void swapNeighbours(History history, Random random) {
    List<Operation> calls =
        history.operations().stream().filter(call -> call.result() instanceof Long).toList();
    if (calls.size() > 1) {
      int index = random.nextInt(calls.size() - 1);
      Object result = calls.get(index).result();
      calls.get(index).end(Status.OK, calls.get(index + 1).result());
      calls.get(index + 1).end(Status.OK, result);
    }
  }
}
