package io.linwatch.internal.track.search;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Timeline;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class ExhaustiveSearchTest {
  private static final BuiltIn<?> QUEUE = BuiltIns.named("queue");

  private static boolean fits(Timeline timeline, Start start) {
    return ExhaustiveSearch.linearizable(QUEUE, timeline.from(start));
  }

  @Test
  void overlappingCallsTakeEffectInEitherOrderAndOthersInTheirOwn() {
    Timeline overlapping =
        new Timeline().invoke("A", "enqueue", 1).call("enqueue", 2, null).ok("A", null);
    Timeline ordered = new Timeline().call("enqueue", 1, null).call("enqueue", 2, null);
    assertThat(fits(overlapping.call("dequeue", null, 2), Start.INITIAL)).isTrue();
    assertThat(fits(ordered.call("dequeue", null, 2), Start.INITIAL)).isFalse();
  }

  @Test
  void anUnfinishedCallMayTakeEffectLateButOnlyOnce() {
    Timeline timeline =
        new Timeline()
            .invoke("A", "enqueue", 1)
            .call("dequeue", null, null)
            .call("dequeue", null, 1);
    assertThat(fits(timeline, Start.INITIAL)).isTrue();
    assertThat(fits(timeline.call("dequeue", null, 1), Start.INITIAL)).isFalse();
  }

  @Test
  void aCallOfUnknownEffectCannotTakeEffectAfterItsResponse() {
    Timeline timeline =
        new Timeline()
            .invoke("A", "enqueue", 1)
            .end("A", Status.UNKNOWN, null)
            .call("peek", null, null);
    assertThat(fits(timeline, Start.INITIAL)).isTrue();
    assertThat(fits(timeline.call("peek", null, 1), Start.INITIAL)).isFalse();
  }

  @Test
  void aFailureIsTheViolationWhenItsValueWasAlreadySeen() {
    History history =
        new Timeline()
            .invoke("A", "enqueue", 1)
            .call("dequeue", null, 1)
            .end("A", Status.FAILED, null)
            .from(Start.INITIAL);
    assertThat(ExhaustiveSearch.firstViolation(QUEUE, history).map(Operation::name))
        .contains("enqueue");
  }

  @Test
  void anInheritedCallMayBeLeftOut() {
    Timeline timeline = new Timeline().invoke("A", "dequeue").inherited("A").ok("A", 7);
    assertThat(fits(timeline, Start.holdingAtMost(0))).isTrue();
  }

  @Test
  void anUnknownQueueMayHoldOlderCopiesUpToItsBound() {
    Timeline timeline =
        new Timeline().call("enqueue", 1, null).call("enqueue", 2, null).call("dequeue", null, 2);
    assertThat(fits(timeline, Start.UNKNOWN)).isTrue();
    assertThat(fits(timeline, Start.holdingAtMost(1))).isTrue();
    assertThat(fits(timeline, Start.holdingAtMost(0))).isFalse();
    BuiltIn<?> distinct = BuiltIns.named("queue", Map.of("distinct", "true"));
    assertThat(ExhaustiveSearch.linearizable(distinct, timeline.from(Start.UNKNOWN))).isFalse();
  }

  @TestFactory
  Stream<DynamicTest> acceptsEveryTrueRunAndRejectsSomeCorruptedOnes() {
    return EverySpec.withParameters().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> judgeRuns(spec)));
  }

  private static void judgeRuns(BuiltIn<?> spec) {
    int rejected = 0;
    for (int seed = 0; seed < Integer.getInteger("linwatch.histories", 200); seed++) {
      SmallHistories.Sample sample =
          SmallHistories.generate(spec, spec.operations(), seed, 8, seed % 2 == 0);
      if (!ExhaustiveSearch.linearizable(spec, sample.history())) {
        assertThat(sample.corrupted()).as("seed %d: %s", seed, sample).isTrue();
        rejected++;
      }
    }
    assertThat(rejected).isPositive();
  }
}
