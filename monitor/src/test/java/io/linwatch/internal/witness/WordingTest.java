package io.linwatch.internal.witness;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.Monitor;
import io.linwatch.Specs;
import io.linwatch.Violation;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.PriorityBlockingQueue;
import org.junit.jupiter.api.Test;

final class WordingTest {
  private static final int SEEDS = Integer.getInteger("linwatch.histories", 400);

  private final Timeline calls = new Timeline();

  @Test
  void whatIsSaidOfACollectionsResultIsSaidOfNoCorrectHistory() {
    int said = 0;
    for (BuiltIn<?> spec : EverySpec.withParameters()) {
      for (int seed = 0; seed < SEEDS && spec instanceof CollectionSpec<?> collection; seed++) {
        var sample = SmallHistories.generate(spec, spec.operations(), seed, 10, seed % 2 == 0);
        History history = sample.history();
        var diagnosis = new CollectionDiagnosis(collection, history, String::valueOf);
        for (Operation call : history.operations()) {
          String clause = diagnosis.ofResult(call).orElse(null);
          if (clause != null) {
            said++;
            assertThat(ExhaustiveSearch.linearizable(spec, history))
                .as("%s, seed %d: %s%s in\n%s", spec, seed, call, clause, sample)
                .isFalse();
          }
        }
      }
    }
    assertThat(said).isGreaterThan(SEEDS);
  }

  @Test
  void theCallThatOvertookIsBlamedAndNotTheOneThatShowedIt() {
    calls.invoke("idle", "take").call("enqueue", 96, null).call("enqueue", 97, null);
    calls.call("take", null, 97).call("take", null, 96);

    Wording wording = wording("queue", Map.of());

    assertThat(wording.summary())
        .isEqualTo("take() returned 97 while 96, which was added first, was still in the queue.");
    assertThat(wording.lines().lines().filter(line -> line.startsWith(">")))
        .singleElement()
        .asString()
        .endsWith("take() returned 97");
    assertThat(wording.alternatives()).isEmpty();
  }

  @Test
  void aSemiqueueNamesAllThatWerePassed() {
    calls.call("enqueue", 1, null).call("enqueue", 2, null).call("enqueue", 3, null);
    calls.call("take", null, 3);

    assertThat(wording("semiqueue", Map.of("k", "2")).summary())
        .isEqualTo(
            "take() returned 3 while 1 and 2, which were added first, were still in the queue.");
  }

  @Test
  void anElementThatFoundNoRoomIsCounted() {
    calls.invoke("slow", "offer", 1).call("dequeue", null, null).call("offer", 2, true);
    calls.call("offer", 3, true).call("dequeue", null, 1);

    assertThat(wording("priority-queue", Map.of("capacity", "2")).summary())
        .endsWith("1 while 2 other elements were in the priority queue, whose capacity is 2.");
  }

  @Test
  void anyOtherSpecNamesTheConflictingCallsAndTheExpectedResult() {
    calls.call("unite", List.of(1L, 2L), null).call("unite", List.of(2L, 3L), null);
    calls.call("same-set", List.of(1L, 3L), false);

    assertThat(wording("union-find", Map.of()).summary())
        .isEqualTo(
            "same-set(1, 3) returned false instead of true, after unite(1, 2) and unite(2, 3).");
  }

  @Test
  void ofManyPossibleResultsOneIsGiven() {
    calls.invoke("reader", "read");
    for (long value = 1; value <= 6; value++) {
      calls.call("write", value, null);
    }
    calls.ok("reader", 99L);
    BuiltIn<?> spec = BuiltIns.named("register");
    History history = calls.from(Start.INITIAL);
    Witness unshrunk =
        new Witness(history, history.operations().get(0), Set.of(), List.of(1L, 2L, 3L, 4L), true);

    assertThat(new Wording(spec, unshrunk).summary())
        .isEqualTo("read() returned 99 instead of a result such as 1, during 6 calls.");
  }

  @Test
  void callsThatReadAlikeAreCounted() {
    calls.call("add", 9, null).call("add", 9, null).call("count", 9, 1L);

    assertThat(wording("multiset", Map.of()).summary())
        .isEqualTo("count(9) returned 1 instead of 2, after add(9) twice.");
  }

  @Test
  void aReportHasTheUsersMethodsAndValues() {
    List<Violation> found = new CopyOnWriteArrayList<>();
    Queue<Float> neverRemoves =
        new PriorityBlockingQueue<>(4, Comparator.<Float>reverseOrder()) {
          @Override
          public Float poll() {
            return peek();
          }
        };
    try (Monitor monitor = Monitor.builder().onViolation(found::add).build()) {
      Queue<Float> prices =
          monitor.wrap("prices", Queue.class, neverRemoves, Specs.named("priority-queue"));
      prices.add(5f);
      prices.poll();
      prices.poll();
      monitor.flush();
    }

    assertThat(found.get(0).summary()).startsWith("poll() returned 5.0, which had already been");
    assertThat(found.get(0).witness()).contains("add(5.0) ");
  }

  private Wording wording(String name, Map<String, String> parameters) {
    BuiltIn<?> spec = BuiltIns.named(name, parameters);
    return new Wording(
        spec, Faults.shrink(spec, Faults.confirmed(spec, calls.from(Start.INITIAL))));
  }
}
