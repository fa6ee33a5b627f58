package io.linwatch.internal.track.order;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Shape;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.fifo.Workload;
import io.linwatch.internal.verify.Rulings;
import java.util.List;
import org.junit.jupiter.api.Test;

final class DequeTest {
  private static final List<String> ADDS =
      List.of("add-first", "add-last", "offer-first", "offer-last");
  private static final List<String> OTHERS =
      List.of("poll-first", "poll-last", "poll-first", "poll-last", "peek-first", "peek-last");

  private final Workload load = new Workload(BuiltIns.named("deque"), Start.INITIAL, 4);

  @Test
  void catchesAPeekAtOneEndOfWhatAPollTookFromTheOther() {
    Timeline history =
        new Timeline()
            .call("add-last", 1, null)
            .invoke("A", "poll-first")
            .call("add-first", 2, null)
            .call("peek-last", null, 1)
            .ok("A", 1);
    assertThat(judge(history).accused()).hasSize(1);
  }

  @Test
  void mixedUseIsExactAgainAfterALongRunThatEndedIdleAndEmpty() {
    Timeline history = new Timeline();
    for (int i = 0; i < 2_000; i++) {
      history.call("add-last", i, null).call("poll-first", null, i);
    }
    history.call("add-last", 1, null).call("add-first", 2, null).call("poll-last", null, 2);
    Tally tally = judge(history);
    assertThat(tally.accused()).hasSize(1);
    assertThat(tally.unchecked()).isZero();
  }

  @Test
  void oneFaultGivesOneReportAndTheNextIsCaught() {
    Timeline history = new Timeline().call("add-last", 1, null).call("poll-first", null, 7);
    history
        .call("add-first", 2, null)
        .call("poll-last", null, 1)
        .call("poll-last", null, 2)
        .call("poll-last", null, null);
    history.call("add-first", 3, null).call("add-last", 4, null).call("poll-first", null, 4);

    assertThat(judge(history).accused().stream().map(Operation::result)).containsExactly(7, 4);
  }

  @Test
  void aDeepQueueInEitherDirectionIsAllChecked() {
    assertThat(deep("add-last", "poll-first", "peek-first").run(10_000)).isEqualTo(1);
    assertThat(deep("offer-first", "poll-last", "peek-last").run(10_000)).isEqualTo(1);
  }

  @Test
  void aDeepStackAtEitherEndIsAllChecked() {
    assertThat(deep("add-last", "poll-last").run(5_000)).isEqualTo(1);
    assertThat(deep("offer-first", "poll-first").run(5_000)).isEqualTo(1);
  }

  @Test
  void aLostElementOfADeepQueueIsAViolation() {
    History history = Shape.of("deque", "offer-first poll-last", 8, 1_000).history(10_000, 1);
    Operation lost =
        history.operations().stream()
            .skip(8_000)
            .filter(call -> call.result() instanceof Long)
            .findFirst()
            .orElseThrow();
    assertThat(
            Rulings.on(BuiltIns.named("deque"), history.without(call -> call == lost))
                .onlyViolation()
                .accused()
                .name())
        .isEqualTo("poll-last");
  }

  @Test
  void theWholeApiStaysCheckedWithASmallBacklog() {
    load.adds = ADDS;
    load.others = OTHERS;
    load.backlog = 3;
    load.stall = 1_000;
    assertThat(load.run(4_000)).isGreaterThan(0.9);
    assertThat(load.tally.accused()).isEmpty();
  }

  @Test
  void aDeepQueueStaysCheckedThroughSomeMixedUse() {
    Workload queue = deep("add-last", "poll-first");
    queue.run(5_000);
    queue.adds = ADDS;
    queue.others = OTHERS;
    assertThat(queue.run(500)).isEqualTo(1);
    queue.adds = List.of("add-last");
    queue.others = List.of("poll-first");
    queue.run(5_000);
    assertThat(queue.run(2_000)).isEqualTo(1);
    assertThat(queue.tally.accused()).isEmpty();
  }

  private static Workload deep(String add, String... others) {
    Workload deep = new Workload(BuiltIns.named("deque"), Start.INITIAL, 8);
    deep.adds = List.of(add);
    deep.others = List.of(others);
    deep.backlog = 1_000;
    return deep;
  }

  private static Tally judge(Timeline history) {
    Tally tally = new Tally();
    Replay.feed(
        history.from(Start.INITIAL),
        Trackers.create(BuiltIns.named("deque"), Start.INITIAL, Budget.ONLINE, tally),
        false);
    return tally;
  }
}
