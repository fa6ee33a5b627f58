package io.linwatch.internal.track.fifo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

final class QueueUnderLoadTest {
  /** {@code -Dlinwatch.operations=N} makes the steady runs longer. */
  private static final int OPERATIONS = Integer.getInteger("linwatch.operations", 20_000);

  @Test
  void repeatedValuesAreAllCheckedBehindADeepBacklog() {
    for (int period : new int[] {1, 2, 10}) {
      Workload load = new Workload(BuiltIns.named("queue"), Start.INITIAL, 16);
      load.values = n -> n % period;
      load.others = List.of("dequeue", "dequeue", "peek");
      load.backlog = 1_000;
      load.stall = 5_000;
      assertThat(load.run(OPERATIONS)).as("period %d: %s", period, load.tally).isEqualTo(1);
    }
  }

  @Test
  void aSemiqueueIsAllCheckedUnderFourThreads() {
    Workload load = new Workload(BuiltIns.named("semiqueue", Map.of("k", "4")), Start.INITIAL, 4);
    load.backlog = 16;
    load.stall = 5_000;
    assertThat(load.run(OPERATIONS)).isEqualTo(1);
  }

  @Test
  void aStutteringQueueIsAllCheckedUnderFourThreads() {
    Workload load =
        new Workload(BuiltIns.named("stuttering-queue", Map.of("j", "3")), Start.INITIAL, 4);
    load.backlog = 16;
    assertThat(load.run(OPERATIONS)).isEqualTo(1);
  }

  @Test
  void aFullQueueStaysChecked() {
    Workload load =
        new Workload(BuiltIns.named("queue", Map.of("capacity", "100")), Start.INITIAL, 4);
    load.adds = List.of("offer");
    load.backlog = 200;
    assertThat(load.run(OPERATIONS)).isGreaterThan(0.999);
    assertThat(load.tally.accused()).isEmpty();
  }

  @Test
  void periodicValuesFromOneProducerAreCheckedAfterABoundAndALossIsCaught() {
    catchesALossAfterAnUnknownStart(2, 1);
  }

  @Test
  void periodicValuesFromManyProducersAreCheckedAfterABoundAndALossIsCaught() {
    catchesALossAfterAnUnknownStart(4, 4);
  }

  private static void catchesALossAfterAnUnknownStart(int threads, int producers) {
    Workload load = new Workload(BuiltIns.named("queue"), Start.UNKNOWN, threads);
    load.producers = producers;
    load.values = n -> n % 10;
    assertThat(load.holding(300).run(500)).isZero();
    assertThat(load.tracker.wantsBound()).isTrue();
    load.tracker.bound(2L * load.contents.size() + 16);
    assertThat(load.tracker.wantsBound()).isFalse();
    load.run(5_000);
    assertThat(load.run(5_000)).isGreaterThan(0.999);
    assertThat(load.tracker.possibilities()).isLessThan(10);
    assertThat(load.tally.accused()).isEmpty();

    load.contents.removeLast();
    load.run(8_000);
    assertThat(load.tally.accused()).hasSize(1);
    assertThat(load.run(2_000)).isGreaterThan(0.999);
  }

  @Test
  void oneValueHeldManyTimesRaisesNoAlarmWhenTheQueueGrowsAndDrainsAfterAnUnknownStart() {
    Workload load = new Workload(BuiltIns.named("queue"), Start.holdingAtMost(416), 4);
    load.values = n -> "task";
    load.holding(200).run(3_000);
    for (int backlog : new int[] {500, 20, 0, 100}) {
      load.backlog = backlog;
      assertThat(load.run(3_000)).isGreaterThan(0.99);
    }
    assertThat(load.tally.accused()).isEmpty();
  }

  @Test
  void theTrueLengthOfAPeriodicStartIsFoundAgainWhenTheQueueDrains() {
    Workload load = new Workload(BuiltIns.named("queue"), Start.holdingAtMost(416), 2);
    load.producers = 1;
    load.values = n -> n % 4;
    load.holding(200).run(3_000);

    load.producers = 2;
    load.backlog = 0;
    load.run(2_000);

    assertThat(load.tally.accused()).isEmpty();
    assertThat(load.run(1_000)).isEqualTo(1);
  }

  @Test
  void memoryStaysFlatWhenNoBoundEverComes() {
    Workload load = new Workload(BuiltIns.named("queue"), Start.UNKNOWN, 2).holding(50);
    load.run(150_000);
    assertThat(load.tracker.epoch()).isEqualTo(1);
    assertThat(load.tracker.footprint()).isLessThan(4_000_000);
    assertThat(load.tally.accused()).isEmpty();
  }

  @Test
  void trimmingForgetsTheContentsAndCheckingResumes() {
    Workload load = new Workload(BuiltIns.named("queue"), Start.INITIAL, 4);
    load.backlog = 1_000;
    load.run(5_000);
    load.tracker.trim(10_000);
    assertThat(load.tracker.footprint()).isLessThan(10_000);
    assertThat(load.run(1_000)).isZero();
    load.run(2_000);
    assertThat(load.run(1_000)).isEqualTo(1);
    assertThat(load.tally.accused()).isEmpty();
  }
}
