package io.linwatch.internal.track;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import java.util.ArrayDeque;
import java.util.Deque;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Each collection gets back to full checking after an unknown start, a fault or a trim, and claims
 * nothing that it cannot know meanwhile. Values rise, so a priority queue gives the oldest first.
 */
@ParameterizedClass
@CsvSource({
  "queue, enqueue, dequeue",
  "queue capacity=500, enqueue, dequeue",
  "semiqueue k=2, enqueue, dequeue",
  "stack, push, pop",
  "priority-queue, enqueue, dequeue",
  "priority-queue capacity=500, enqueue, dequeue",
  "deque, add-last, poll-first",
  "deque, add-first, poll-last",
  "deque, add-first, poll-first"
})
final class ResumingTest {
  private static final int HELD = 100;
  private static final long NEVER_ADDED = -1;

  private final BuiltIn<?> spec;
  private final String adding;
  private final String taking;
  private final Deque<Long> contents = new ArrayDeque<>();
  private final Tally tally = new Tally();
  private Tracker tracker;
  private long position;
  private long added;

  ResumingTest(String spec, String adding, String taking) {
    this.spec = ScriptText.spec(spec);
    this.adding = adding;
    this.taking = taking;
  }

  @Test
  void whatIsLeftOfAnUnknownStartIsUncheckedAndNoMoreIsAllowedThanWasPromised() {
    startLate(Start.holdingAtMost(HELD));

    drain();

    assertThat(tally.checked()).isZero();
    assertAnInventedElementIsCaught();
  }

  @Test
  void aBoundThatComesLaterCountsFromThen() {
    startLate(Start.UNKNOWN);
    take();
    take();
    tracker.settle();
    assertThat(tracker.wantsBound()).isTrue();

    tracker.bound(contents.size());

    assertThat(tracker.wantsBound()).isFalse();
    drain();
    assertThat(tally.unchecked(Unchecked.UNKNOWN_STATE)).isEqualTo(HELD);
    assertAnInventedElementIsCaught();
  }

  @Test
  void withNoBoundOnlyAnEmptyResultEndsTheDoubt() {
    startLate(Start.UNKNOWN);
    drain();
    call(taking, null, added + 1);

    call(taking, null, null);

    tracker.settle();
    assertThat(tracker.wantsBound()).isFalse();
    assertAllIsChecked();
    assertAnInventedElementIsCaught();
  }

  @Test
  void aKnownStartAsksForNoBound() {
    tracker = Trackers.create(spec, Start.INITIAL, Budget.ONLINE, tally);
    fill();
    tracker.settle();

    assertThat(tracker.wantsBound()).isFalse();
    assertThat(tracker.epoch()).isLessThan(2);
  }

  @Test
  void oneFaultGivesOneReportInANewEraAndTheNextIsCaughtToo() {
    tracker = Trackers.create(spec, Start.INITIAL, Budget.ONLINE, tally);
    assertAllIsChecked();
    fill();
    int epoch = tracker.epoch();

    assertAnInventedElementIsCaught();

    assertThat(tracker.epoch()).isGreaterThan(epoch);
    emptyOut();
    assertAllIsChecked();
    assertAnInventedElementIsCaught();
  }

  @Test
  void aCallThatIsPendingAtAFaultMayHaveHadItsEffectBeforeIt() {
    tracker = Trackers.create(spec, Start.INITIAL, Budget.ONLINE, tally);
    Operation early = invoke(adding, ++added);
    call(taking, null, added);
    assertAnInventedElementIsCaught();

    respond(early, null);
    call(taking, null, null);

    assertAllIsChecked();
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void anElementFromDeepInTheBacklogIsCaught() {
    tracker = Trackers.create(spec, Start.INITIAL, Budget.ONLINE, tally);
    fill();
    for (int i = 0; i < HELD / 2; i++) {
      take();
    }

    call(taking, null, contents.peekLast() - HELD / 4);

    tracker.settle();
    assertThat(tally.accused()).hasSize(1);
  }

  @Test
  void aTrimFreesWhatIsHeldOnlyIfItMust() {
    tracker = Trackers.create(spec, Start.INITIAL, Budget.ONLINE, tally);
    long empty = tracker.footprint();
    fill();
    tracker.settle();
    long full = tracker.footprint();
    assertThat(full - empty).isBetween(50L * HELD, 1_000L * HELD);

    tracker.trim(full);
    assertThat(tracker.footprint()).isEqualTo(full);
    tracker.trim(0);

    assertThat(tracker.footprint()).isBetween(1L, full / 4);
    emptyOut();
    assertThat(tally.unchecked(Unchecked.UNKNOWN_STATE)).isGreaterThanOrEqualTo(HELD);
    assertAllIsChecked();
    assertThat(tally.accused()).isEmpty();
  }

  private void assertAllIsChecked() {
    tracker.settle();
    long before = tally.checked();
    fill();
    drain();
    assertThat(tally.checked() - before).as("%s", tally).isEqualTo(2 * HELD);
  }

  /** It ranks above all the others, so that only the count of unknown elements can refute it. */
  private void assertAnInventedElementIsCaught() {
    tracker.settle();
    int before = tally.accused().size();
    call(taking, null, contents.isEmpty() ? added + 1 : NEVER_ADDED);
    tracker.settle();
    assertThat(tally.accused()).as("%s", tally).hasSize(before + 1);
    assertThat(tally.accused().get(before).respondedAt()).isEqualTo(position);
  }

  private void startLate(Start start) {
    while (contents.size() < HELD) {
      contents.add(++added);
    }
    tracker = Trackers.create(spec, start, Budget.ONLINE, tally);
  }

  private void fill() {
    while (contents.size() < HELD) {
      contents.add(++added);
      call(adding, added, null);
    }
  }

  private void take() {
    boolean lifo = adding.equals("push") || (adding.endsWith("first") && taking.endsWith("first"));
    call(taking, null, lifo ? contents.removeLast() : contents.removeFirst());
  }

  private void drain() {
    while (!contents.isEmpty()) {
      take();
    }
    tracker.settle();
  }

  private void emptyOut() {
    drain();
    call(taking, null, null);
  }

  private void call(String name, Object argument, Object result) {
    respond(invoke(name, argument), result);
  }

  private Operation invoke(String name, Object argument) {
    Operation call = new Operation(++position, name, null, argument);
    call.invokeAt(position);
    tracker.invoke(call);
    return call;
  }

  private void respond(Operation call, Object result) {
    call.end(Status.OK, result);
    call.respondAt(++position);
    tracker.respond(call);
  }
}
