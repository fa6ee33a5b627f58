package io.linwatch.internal.track.priority;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.batch.Feed;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class PriorityQueueTest {
  private final Feed feed = new Feed("priority-queue", Start.INITIAL);

  @Test
  void aBigBacklogOfTiesLeavesInAnyOrderButOnlyOnce() {
    for (int i = 0; i < 20_000; i++) {
      feed.add(List.of(0L, i));
    }
    Operation stalled = feed.beginRemove();
    for (int i = 1; i < 20_000; i++) {
      feed.remove(List.of(0L, i * 7 % 20_000));
    }
    feed.assertAllChecked();
    assertThat(feed.tracker.possibilities()).isOne();
    feed.respond(stalled, List.of(0L, 7));
    feed.assertLastIsViolation();
  }

  @Test
  void ranksNeedNotBeNumbers() {
    List.of("pear", "apple", "quince").forEach(feed::add);
    feed.remove("apple");
    feed.remove("quince");
    feed.assertLastIsViolation();
  }

  /** Each smaller element arrives before the last one leaves, but for at most one moment. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aStalledDequeueNeedsOneFreeMomentInALongTime(boolean free) {
    feed.add(1_000_000L);
    feed.add(0L);
    Operation stalled = feed.beginRemove();
    for (long i = 1; i < 20_000; i++) {
      if (free && i == 3_000) {
        feed.remove(i - 1);
        feed.add(i);
      } else {
        feed.add(i);
        feed.remove(i - 1);
      }
    }
    feed.tracker.settle();
    assertThat(feed.unverified.footprint()).isLessThan(1_500_000);
    feed.respond(stalled, 1_000_000L);
    feed.tracker.settle();
    assertThat(feed.tally.accused()).hasSize(free ? 0 : 1);
    assertThat(feed.tally.unchecked()).isZero();
  }

  @Test
  void aStalledCallAmongRepeatedValuesRaisesNoAlarmAndCostsLittleCoverage() {
    LongRun.of("priority-queue", 10_000, 6, 20)
        .repeating(3)
        .stalling(1_000)
        .feed(feed.tracker, false);
    assertThat(feed.tally.accused()).isEmpty();
    assertThat(feed.tally.checked()).isGreaterThan(9_900);
  }

  @Test
  void unknownElementsLeaveInOrder() {
    Feed unknown = new Feed("priority-queue", Start.UNKNOWN);
    unknown.remove(5L);
    unknown.remove(4L);
    unknown.assertLastIsViolation();
  }

  @Test
  void aDeepBoundedQueueRefusesOnlyWhenFull() {
    Feed bounded = bounded(500, Start.INITIAL);
    for (long i = 0; i < 500; i += 2) {
      Operation first = bounded.beginAdd(i);
      bounded.add(i + 1);
      bounded.respond(first, null);
    }
    bounded.respond(bounded.invoke("offer", 7L), false);
    bounded.remove(0L);
    bounded.assertAllChecked();
    assertThat(bounded.tracker.possibilities()).isOne();
    bounded.respond(bounded.invoke("offer", 7L), false);
    bounded.assertLastIsViolation();
  }

  @Test
  void roomIsCheckedAgainOnceAnUnknownQueueIsSeenEmpty() {
    Feed bounded = bounded(1, Start.UNKNOWN);
    bounded.respond(bounded.invoke("offer", 1L), false);
    bounded.remove(5L);
    bounded.remove(null);
    bounded.add(1L);
    bounded.add(2L);
    bounded.assertLastIsViolation();
  }

  private static Feed bounded(int capacity, Start start) {
    return new Feed(BuiltIns.named("priority-queue", Map.of("capacity", "" + capacity)), start);
  }
}
