package io.linwatch.internal.track.fifo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.listed.ListedTracker;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Histories too long for the exhaustive search, with the listed tracker as the reference. */
final class LongerHistoriesTest {
  private static final List<String> CHANGES = List.of("enqueue", "offer", "dequeue", "take");
  private static final List<String> ALL = List.of("enqueue", "offer", "dequeue", "take", "peek");

  @TestFactory
  Stream<DynamicTest> findsTheSameFirstViolationAsListing() {
    return Stream.of(
        compare(BuiltIns.named("queue"), ALL),
        compare(BuiltIns.named("semiqueue", Map.of("k", "2")), CHANGES),
        compare(BuiltIns.named("semiqueue", Map.of("k", "3")), CHANGES),
        compare(BuiltIns.named("stuttering-queue", Map.of("j", "2")), ALL));
  }

  /** The count alone is only a necessary condition, but it must be one. */
  @TestFactory
  Stream<DynamicTest> raisesNoFalseAlarmByCountingOrFromAnUnknownStart() {
    return Stream.of(
            BuiltIns.named("queue"),
            BuiltIns.named("semiqueue", Map.of("k", "2", "capacity", "3")),
            BuiltIns.named("stuttering-queue", Map.of("j", "2", "capacity", "3")))
        .map(spec -> forEachSeed(spec, seed -> acceptsTrueRun(spec, seed)));
  }

  private static void acceptsTrueRun(BuiltIn<?> spec, long seed) {
    SmallHistories.Sample sample = SmallHistories.generate(spec, ALL, seed, 60, seed % 4 == 0);
    if (!sample.corrupted()) {
      // So small a budget takes the short cuts meant for a crowd of threads.
      for (Budget budget : List.of(Budget.ONLINE, new Budget(256, 1))) {
        assertThat(symbolic(spec, sample, budget).accused())
            .as("seed %d: %s", seed, sample)
            .isEmpty();
      }
    }
  }

  private static DynamicTest compare(BuiltIn<?> spec, List<String> names) {
    return forEachSeed(
        spec,
        seed -> {
          SmallHistories.Sample sample = SmallHistories.generate(spec, names, seed, 24, true);
          History history = sample.history();
          Tally listed = new Tally();
          Budget budget = new Budget(300, 1);
          Replay.feed(history, new ListedTracker<>(spec, history.start(), budget, listed), false);
          if (listed.unchecked(Unchecked.TOO_MANY_STATES) == 0) {
            Tally symbolic = symbolic(spec, sample, Budget.ONLINE);
            assertThat(first(symbolic)).as("seed %d: %s", seed, sample).isEqualTo(first(listed));
          }
        });
  }

  private static DynamicTest forEachSeed(BuiltIn<?> spec, LongConsumer test) {
    long first = Long.getLong("linwatch.seed", 0);
    int count = Integer.getInteger("linwatch.histories", 200);
    return DynamicTest.dynamicTest(
        spec.toString(), () -> LongStream.range(first, first + count).forEach(test));
  }

  private static Tally symbolic(BuiltIn<?> spec, SmallHistories.Sample sample, Budget budget) {
    Tally tally = new Tally();
    History history = sample.history();
    Replay.feed(
        history,
        new FifoTracker((CollectionSpec<?>) spec, history.start(), budget, tally),
        sample.early()::contains);
    return tally;
  }

  private static Optional<Long> first(Tally tally) {
    return tally.accused().stream().findFirst().map(Operation::respondedAt);
  }
}
