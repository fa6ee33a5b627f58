package io.linwatch.internal.witness;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

final class ShrinkerTest {
  private final Timeline calls = new Timeline();

  @Test
  void aWitnessIsAViolationOnlyBecauseOfItsCulprit() {
    int tried =
        Faults.forEach(
            (spec, ruling) -> {
              Witness witness = Faults.shrink(spec, ruling);
              Predicate<Operation> culprit = call -> witness.role(call) == Witness.Role.CULPRIT;
              History history = witness.history();

              assertThat(witness.whole()).isTrue();
              assertThat(history.operations()).filteredOn(culprit).hasSize(1);
              assertThat(ExhaustiveSearch.linearizable(spec, history)).as("%s", witness).isFalse();
              if (history.start().known()) {
                assertThat(ExhaustiveSearch.linearizable(spec, Trials.doubting(history, culprit)))
                    .as("innocent without the culprit: %s", witness)
                    .isTrue();
                for (Object result : witness.alternatives()) {
                  History mended = Trials.ending(history, culprit, Status.OK, result);
                  assertThat(ExhaustiveSearch.linearizable(spec, mended))
                      .as("%s", witness)
                      .isTrue();
                }
              }
              assertThat(new Wording(spec, witness).summary())
                  .matches(".*\\) (returned|completed).*( while |, ).*\\.");
            });

    assertThat(tried).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"queue", "stack", "priority-queue", "map"})
  void aSwapInALongRunShrinksToUnderTenCalls(String name) {
    History history = LongRun.of(name, 6_000, 8, 200).stalling(100).withSwap().history();

    Witness witness = shrink(BuiltIns.named(name), history).witness();

    assertThat(witness.operations()).hasSizeLessThan(10);
    assertThat(ExhaustiveSearch.linearizable(BuiltIns.named(name), witness.history())).isFalse();
  }

  @Test
  void anOvertakenElementIsNamed() {
    calls.call("enqueue", 1, null).call("enqueue", 2, null).call("enqueue", 3, null);
    calls.call("dequeue", null, 1).call("dequeue", null, 3);

    Wording wording = shrink("queue");

    assertThat(wording.summary())
        .isEqualTo("dequeue() returned 3 while 2, which was added first, was still in the queue.");
    assertThat(wording.lines())
        .isEqualTo(
            """
              []....  process main: enqueue(2) completed
              ..[]..  process main: enqueue(3) completed
            > ....[]  process main: dequeue() returned 3
            Given these calls, it could have returned 2.\
            """);
  }

  @Test
  void anElementThatComesOutTwiceKeepsItsEnqueue() {
    calls.call("enqueue", 1, null).call("dequeue", null, 1).call("dequeue", null, 1);

    Wording wording = shrink("queue");

    assertThat(shown(wording)).containsExactly("enqueue(1)", "dequeue()", "dequeue()");
    assertThat(wording.summary())
        .contains("already been handed out, though it was added only once");
  }

  @Test
  void aRunningDequeueThatCouldExcuseOneElementStays() {
    calls.invoke("idle", "dequeue").call("enqueue", 1, null).call("enqueue", 2, null);
    calls.call("dequeue", null, null);

    Wording wording = shrink("queue");

    assertThat(shown(wording)).hasSize(4);
    assertThat(wording.summary()).contains("at least one of 1 and 2, which were added before");
  }

  @Test
  void aPoolOfOneObjectIsCutWhereTheQueueWasLastEmpty() {
    for (int i = 0; i < 200; i++) {
      calls.call("enqueue", 7, null).call("dequeue", null, 7);
    }
    calls.call("enqueue", 7, null).call("dequeue", null, null);

    Wording wording = shrink("queue");

    assertThat(shown(wording)).containsExactly("enqueue(7)", "dequeue()");
    assertThat(wording.summary()).contains("7, which was added before the call began");
  }

  @Test
  void theElementsThatFillAQueueStay() {
    calls.call("offer", 1, true).call("offer", 2, true).call("offer", 3, false);
    calls.call("dequeue", null, 1).call("offer", 4, true).call("offer", 5, true);

    Wording wording =
        shrink(BuiltIns.named("queue", Map.of("capacity", "2")), calls.from(Start.INITIAL));

    assertThat(shown(wording)).containsExactly("offer(2)", "offer(4)", "offer(5)");
    assertThat(wording.summary()).endsWith("while the queue was full, at its capacity of 2.");
  }

  @ParameterizedTest
  @ValueSource(longs = {3, 40})
  void aStaleReadKeepsTheWriteThatItSaw(long writes) {
    for (long value = 1; value <= writes; value++) {
      calls.call("write", value, null).call("read", null, value);
    }
    History history = calls.call("read", null, 1L).from(Start.INITIAL);
    Spec<?> register = BuiltIns.named("register");

    Wording wording =
        new Wording(register, Faults.shrink(register, Faults.confirmed(register, history)));

    assertThat(shown(wording)).hasSize(3).startsWith("write(1)");
    assertThat(wording.summary())
        .isEqualTo(
            "read() returned 1 instead of %d, after write(1) and write(%d).", writes, writes);
  }

  @Test
  void aCheckThenActRaceNamesBothCalls() {
    calls.call("put", "other", 1, null);
    calls.invoke("a", "put-if-absent", "k", 1).invoke("b", "put-if-absent", "k", 2);
    calls.ok("a", null).ok("b", null);

    Wording wording = shrink("map");

    assertThat(wording.summary())
        .isEqualTo(
            "put-if-absent(\"k\", 2) returned null, and so did put-if-absent(\"k\", 1) on process a,"
                + " but whichever came second had to see the other's change.");
    assertThat(wording.alternatives()).contains("1");
  }

  @Test
  void aLostUpdateInALongCountIsShownFromAnUnknownStart() {
    for (long count = 0; count < 100; count++) {
      calls.call("get-and-add", 1L, count);
    }
    calls.call("get-and-add", 1L, 99L);

    Wording wording = shrink("counter");

    assertThat(shown(wording)).hasSize(2);
    assertThat(wording.lines()).contains("could have returned 100.", "whatever state the counter");
  }

  @Test
  void aLockTakenTwiceSaysSo() {
    calls.call("acquire", null, null).call("acquire", null, null);

    assertThat(shrink("mutex").summary()).startsWith("acquire() completed while the lock was held");
  }

  @Test
  void theCallsBehindASuspicionAreNotCalledAProof() {
    History history = calls.call("enqueue", 1, null).call("dequeue", null, 1).from(Start.INITIAL);
    Ruling ruling = new Ruling(Ruling.Decision.UNDECIDED, history.operations().get(1), history);

    Witness witness = Faults.shrink(BuiltIns.named("queue"), ruling);

    assertThat(new Wording(BuiltIns.named("queue"), witness).lines()).contains("prove nothing");
  }

  @Test
  void withNoTimeLongEvidenceIsTheWitness() {
    for (int i = 0; i < 15_000; i++) {
      calls.call("push", i, null).call("pop", null, i);
    }
    History history = calls.call("pop", null, -1).from(Start.INITIAL);
    Spec<?> stack = BuiltIns.named("stack");
    Ruling ruling =
        new Ruling(Ruling.Decision.CONFIRMED, history.operations().get(30_000), history);

    assertThat(Shrinker.shrink(stack, ruling, Duration.ZERO).operations()).hasSize(30_001);
    assertThat(Faults.shrink(stack, ruling).operations()).hasSize(1);
  }

  private Wording shrink(String spec) {
    return shrink(BuiltIns.named(spec), calls.from(Start.INITIAL));
  }

  /** Shrinks the first violation that the verifier confirms. */
  private static Wording shrink(Spec<?> spec, History history) {
    return new Wording(spec, Faults.shrink(spec, Rulings.on(spec, history).all.get(0)));
  }

  private static List<String> shown(Wording wording) {
    return wording.witness().operations().stream().map(wording::call).toList();
  }
}
