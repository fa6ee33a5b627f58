package io.linwatch.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * What every tracker owes, tested against {@link ExhaustiveSearch} on seeded random histories.
 *
 * <p>{@code -Dlinwatch.histories=N} sets the histories for each spec and test, and {@code
 * -Dlinwatch.seed=N} the first seed.
 */
public abstract class TrackerContract {
  /** The specs to test with, each with its parameters. */
  protected abstract List<BuiltIn<?>> specs();

  protected Tracker tracker(BuiltIn<?> spec, Start start, Verdicts verdicts) {
    return Trackers.create(spec, start, Budget.ONLINE, verdicts);
  }

  /** The operations to draw from. Name one twice to draw it more often. */
  protected Collection<String> operations(BuiltIn<?> spec) {
    return spec.operations();
  }

  /** The histories for each spec and test, unless the system property says otherwise. */
  protected int histories() {
    return 1_000;
  }

  /** The most operations in a history. */
  protected int size(boolean knownStart) {
    return knownStart ? 10 : 8;
  }

  /** Whether the tracker may call part of this history unchecked although its start is known. */
  protected boolean mayGiveUp(BuiltIn<?> spec, History history) {
    return false;
  }

  /**
   * Whether its journals may be cut short, and a violation be found a few responses late for that.
   */
  protected boolean mayAccuseLate() {
    return false;
  }

  @TestFactory
  final Stream<DynamicTest> findsTheFirstViolationOfTheReferenceFromAKnownStart() {
    return forEachSpec(true);
  }

  @TestFactory
  final Stream<DynamicTest> raisesNoFalseAlarmAndHidesNoMissFromAnUnknownStart() {
    return forEachSpec(false);
  }

  private Stream<DynamicTest> forEachSpec(boolean knownStart) {
    return specs().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> checkMany(spec, knownStart)));
  }

  private void checkMany(BuiltIn<?> spec, boolean knownStart) {
    long first = Long.getLong("linwatch.seed", 0);
    int count = Integer.getInteger("linwatch.histories", histories());
    long checked = 0;
    for (long seed = first; seed < first + count; seed++) {
      SmallHistories.Sample sample =
          SmallHistories.generate(spec, operations(spec), seed, size(knownStart), knownStart);
      Tally tally = new Tally();
      try {
        History history = sample.history();
        Replay.feed(history, tracker(spec, history.start(), tally), sample.early()::contains);
        check(spec, sample, tally);
      } catch (AssertionError | RuntimeException e) {
        throw new AssertionError(
            "%s, seed %d: %s%n%s%n%s".formatted(spec, seed, e.getMessage(), sample, tally), e);
      }
      checked += tally.checked();
    }
    if (count >= 100 && (knownStart || canLearnItsState(spec))) {
      assertThat(checked).as("operations checked").isGreaterThan(knownStart ? count : count / 4);
    }
  }

  /** After an unknown start, nothing can be checked against a spec whose calls reveal no state. */
  private static <S> boolean canLearnItsState(BuiltIn<S> spec) {
    List<S> learnt = new ArrayList<>();
    for (int size = 10; size < 30; size++) {
      for (Operation call : SmallHistories.busy(spec, spec.operations(), 1, size).operations()) {
        if (call.status() == Operation.Status.OK) {
          spec.learn(call, call.result(), learnt::add);
        }
      }
    }
    return !learnt.isEmpty();
  }

  private void check(BuiltIn<?> spec, SmallHistories.Sample sample, Tally tally) {
    History history = sample.history();
    long responded =
        history.operations().stream().filter(o -> o.respondedAt() != Operation.NEVER).count();
    assertThat(tally.total()).as("one verdict for each response").isEqualTo(responded);

    boolean linearizable = ExhaustiveSearch.linearizable(spec, history);
    assertThat(linearizable || sample.corrupted()).as("the reference accepts a true run").isTrue();
    boolean gaveUp = tally.unchecked() > tally.unchecked(Unchecked.UNKNOWN_EFFECT);
    boolean exact = history.start().known() && !(gaveUp && mayGiveUp(spec, history));
    if (linearizable) {
      assertThat(tally.accused()).as("false alarm").isEmpty();
      assertThat(exact && gaveUp).as("gave up although the start is known").isFalse();
      return;
    }
    if (tally.accused().isEmpty()) {
      assertThat(!exact && tally.unchecked() > 0).as("missed a violation").isTrue();
      return;
    }
    long expected = ExhaustiveSearch.firstViolation(spec, history).orElseThrow().respondedAt();
    long found = tally.accused().get(0).respondedAt();
    if (exact && !mayAccuseLate()) {
      assertThat(found).as("response of the first violation").isEqualTo(expected);
    }
    assertThat(found).as("response of the first accusation").isGreaterThanOrEqualTo(expected);
  }
}
