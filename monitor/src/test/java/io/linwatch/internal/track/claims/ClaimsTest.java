package io.linwatch.internal.track.claims;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Timeline;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Shrinker;
import io.linwatch.internal.witness.Wording;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** Pools, permits, locks and ids: their trackers, the verifier and the words of their reports. */
class ClaimsTest {
  private static final class Rulings implements VerifiedTracker.Listener {
    final List<Ruling> all = new ArrayList<>();
    long checked;
    long unchecked;

    @Override
    public void checked(int operations) {
      checked += operations;
    }

    @Override
    public void unchecked(Unchecked reason, int operations) {
      unchecked += operations;
    }

    @Override
    public void ruled(Ruling ruling) {
      all.add(ruling);
    }
  }

  private static Rulings follow(Spec<?> spec, History history, Predicate<Operation> early) {
    Rulings rulings = new Rulings();
    Replay.feed(
        history,
        new VerifiedTracker(
            spec, history.start(), Budget.ONLINE, Trackers::create, SearchCredit.online(), rulings),
        early);
    return rulings;
  }

  @TestFactory
  Stream<DynamicTest> agreesWithTheExhaustiveSearch() {
    return EverySpec.ofClaims().stream()
        .map(spec -> DynamicTest.dynamicTest(spec.toString(), () -> compare(spec)));
  }

  private static void compare(BuiltIn<?> spec) {
    long first = Long.getLong("linwatch.seed", 0);
    int confirmed = 0;
    for (long seed = first;
        seed < first + Integer.getInteger("linwatch.histories", 1_500);
        seed++) {
      SmallHistories.Sample sample =
          SmallHistories.generate(spec, spec.operations(), seed, 8, seed % 3 > 0);
      History history = sample.history();
      Rulings rulings = follow(spec, history, sample.early()::contains);
      String what = "seed %d: %s".formatted(seed, sample);
      assertThat(rulings.checked + rulings.unchecked + rulings.all.size())
          .as(what)
          .isEqualTo(
              history.operations().stream()
                  .filter(call -> call.respondedAt() != Operation.NEVER)
                  .count());
      if (ExhaustiveSearch.linearizable(spec, history)) {
        assertThat(rulings.all).as(what).noneMatch(Ruling::confirmed);
      } else {
        assertThat(sample.corrupted() || !history.start().known()).as(what).isTrue();
        // Only a free that failed after it was presumed, or an earlier accusation, may hide it.
        assertThat(rulings.all.size() + rulings.unchecked).as(what).isPositive();
        confirmed += rulings.all.stream().anyMatch(Ruling::confirmed) ? 1 : 0;
      }
    }
    assertThat(confirmed).isGreaterThan(10);
  }

  @Test
  void callersWhoReturnOnlyWhatTheyHoldAreNeverAccused() {
    BuiltIn<?> pool = BuiltIns.named("pool", Map.of("limit", "1"));
    Timeline calls = new Timeline().call("borrow", null, 1L);
    for (int round = 0; round < 100; round++) {
      calls
          .invoke("waiter", "borrow")
          .invoke("main", "return", 1L)
          .ok("waiter", 1L)
          .ok("main", null);
      calls
          .invoke("main", "borrow")
          .invoke("waiter", "return", 1L)
          .ok("waiter", null)
          .ok("main", 1L);
    }
    Rulings rulings = follow(pool, calls.from(Start.UNKNOWN), call -> false);
    assertThat(rulings.all).isEmpty();
    assertThat(rulings.checked).isEqualTo(401);
  }

  private static String summary(Spec<?> spec, Timeline calls) {
    List<Ruling> rulings = follow(spec, calls.from(Start.UNKNOWN), call -> true).all;
    assertThat(rulings).hasSize(1).allMatch(Ruling::confirmed);
    return new Wording(spec, Shrinker.shrink(spec, rulings.get(0), Duration.ofSeconds(10)))
        .summary();
  }

  private static Timeline by(String process, String operation, Object argument, Object result) {
    return new Timeline().invoke(process, operation, argument).ok(process, result);
  }

  @Test
  void aPoolSaysWhyItCouldNotLend() {
    BuiltIn<?> pool = BuiltIns.named("pool", Map.of("limit", "2"));
    Timeline longAgo = by("a", "borrow", null, 7L);
    for (int i = 0; i < 5_000; i++) {
      longAgo.call("borrow", null, 8L).call("return", 8L, null);
    }
    assertThat(summary(pool, longAgo.call("borrow", null, 7L)))
        .isEqualTo(
            "borrow() returned 7, which was lent to borrow() on process a and had not been returned.");
    assertThat(summary(pool, by("a", "borrow", null, 7L).call("disown", 7L, null)))
        .isEqualTo(
            "disown(7) failed because the pool took the object for one that was not out, although it had lent it to borrow() on process a.");
    assertThat(summary(pool, by("a", "destroy", 7L, null).call("borrow", null, 7L)))
        .isEqualTo("borrow() returned 7, which destroy(7) on process a had destroyed.");
    assertThat(
            summary(
                pool,
                by("a", "borrow", null, 1L).call("borrow", null, 2L).call("borrow", null, 3L)))
        .startsWith("borrow() returned 3 although that put more objects out than the limit of 2");
  }

  @Test
  void aLimitMayBeReadFromTheObject() {
    assertThat(
            summary(
                BuiltIns.named("permits"),
                by("a", "try-acquire", List.of(1, 1), true)
                    .call("try-acquire", List.of(1, 1), true)))
        .isEqualTo(
            "try-acquire() returned true although that put more permits out than the limit of 1; the others went to process a.");
  }

  @Test
  void aLockNamesItsHolderAndLetsThatOneIn() {
    Timeline calls =
        by("a", "read-lock", null, null)
            .call("read-lock", null, null)
            .call("read-lock", null, null)
            .call("read-unlock", null, null)
            .call("read-unlock", null, null)
            .call("unlock", null, null);
    assertThat(summary(BuiltIns.named("lock"), calls.call("lock", null, null)))
        .isEqualTo("lock() completed while process a held the read lock, from its read-lock().");
  }

  @Test
  void idsSayWhichCameBefore() {
    assertThat(
            summary(
                BuiltIns.named("ids"),
                by("a", "next", null, 5L).call("next", null, 4L).call("next", null, 5L)))
        .isEqualTo("next() returned 5, and so did next() on process a.");
    assertThat(
            summary(
                BuiltIns.named("ids", Map.of("rising", "true")),
                by("a", "next", null, 5L).call("next", null, 4L)))
        .isEqualTo(
            "next() returned 4, although next() on process a had already returned the higher id 5.");
  }

  @Test
  void idsAreRememberedInBoundedMemory() {
    Tally tally = new Tally();
    Tracker tracker = Trackers.create(BuiltIns.named("ids"), Start.INITIAL, Budget.ONLINE, tally);
    for (long id = 0; id < 200_000; id++) {
      Operation call = new Operation("main", "next", null, null);
      call.invokeAt(2 * id + 1);
      call.end(Status.OK, id);
      call.respondAt(2 * id + 2);
      tracker.invokeAndRespond(call);
    }
    assertThat(tally.checked()).isEqualTo(200_000);
    assertThat(tracker.footprint()).isLessThan(3 << 20);
  }

  /** Any even number that has not been given before. */
  private static final class FreshEven implements Spec<Set<Object>> {
    @Override
    public Set<Object> initial() {
      return Set.of();
    }

    @Override
    public void step(Set<Object> given, Invocation call, Outcomes<Set<Object>> outcomes) {
      outcomes.returnsAny(
          id ->
              (Long) id % 2 != 0 || given.contains(id)
                  ? null
                  : Stream.concat(given.stream(), Stream.of(id)).collect(Collectors.toSet()),
          given);
    }
  }

  @Test
  void aUsersSpecSeesTheResult() {
    Timeline calls =
        new Timeline()
            .invoke("slow", "next")
            .invoke("a", "next")
            .call("next", null, 8L)
            .ok("a", 2L)
            .ok("slow", 4L);
    Rulings fine = follow(new FreshEven(), calls.from(Start.INITIAL), call -> true);
    assertThat(fine.all).isEmpty();
    assertThat(fine.checked).isEqualTo(3);
    calls.invoke("never", "next").call("next", null, 2L);
    assertThat(follow(new FreshEven(), calls.from(Start.INITIAL), call -> true).all)
        .singleElement()
        .matches(Ruling::confirmed);
  }

  @Test
  void aResultThatCameTooLateForAUsersSpecIsNotCalledFine() {
    Timeline calls = new Timeline().invoke("slow", "next").call("next", null, 8L).ok("slow", 8L);
    Rulings rulings = follow(new FreshEven(), calls.from(Start.INITIAL), call -> false);
    assertThat(rulings.checked).isEqualTo(1);
    assertThat(rulings.unchecked + rulings.all.size()).isEqualTo(1);
  }
}
