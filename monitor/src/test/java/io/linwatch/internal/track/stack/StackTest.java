package io.linwatch.internal.track.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.batch.Feed;
import org.junit.jupiter.api.Test;

final class StackTest {
  private final Feed feed = new Feed("stack", Start.INITIAL);

  @Test
  void overlappingPushesDoNotMultiplyPossibilities() {
    for (long i = 0; i < 2_000; i += 2) {
      Operation first = feed.beginAdd(i);
      feed.add(i + 1);
      feed.respond(first, null);
    }
    feed.tracker.settle();
    assertThat(feed.tracker.possibilities()).isOne();
    for (long i = 1_998; i >= 0; i -= 2) {
      feed.remove(i % 4 == 0 ? i : i + 1);
      feed.remove(i % 4 == 0 ? i + 1 : i);
    }
    feed.assertAllChecked();
  }

  @Test
  void aPopLongAgoStillFixesTheOrderOfWhatIsLeft() {
    Operation bottom = feed.beginAdd(1L);
    feed.add(2L);
    Operation top = feed.beginAdd(3L);
    feed.respond(bottom, null);
    Operation pop = feed.beginRemove();
    feed.respond(pop, 2L); // So 1 was pushed before 2, and 3 after this pop.
    feed.respond(top, null);
    feed.churn(5_000);
    feed.remove(1L);
    feed.assertLastIsAccused();
  }

  @Test
  void aPopThatMayHaveTakenAPushedElementLeavesTheUnknownOneWithinReach() {
    Feed one = new Feed("stack", Start.holdingAtMost(1));
    Operation push = one.invoke("push", 3L);
    one.remove(3L);
    one.end(push, Status.UNKNOWN, null);
    one.remove(2L);
    one.tracker.settle();
    assertThat(one.tally.total()).isEqualTo(3);
    assertThat(one.tally.accused()).isEmpty();
  }

  @Test
  void anElementThatOverlappedALaterOneIsNotBuriedAmongTheUnknown() {
    Feed unknown = new Feed("stack", Start.UNKNOWN);
    Operation take = unknown.invoke("take", null);
    Operation one = unknown.invoke("push", 1L);
    unknown.respond(unknown.invoke("push", 2L), null);
    unknown.respond(one, null);
    unknown.respond(take, 2L);
    unknown.remove(2L);
    unknown.tracker.settle();
    assertThat(unknown.tally.total()).isEqualTo(4);
    assertThat(unknown.tally.accused()).isEmpty();
  }

  @Test
  void anUnknownElementSeenByAPeekMayHaveGoneToAPopWhoseResultWasLost() {
    Feed unknown = new Feed("stack", Start.UNKNOWN);
    Operation peek = unknown.invoke("peek", null);
    unknown.end(unknown.beginRemove(), Status.UNKNOWN, null);
    unknown.respond(peek, 1L);
    unknown.remove(null);
    unknown.tracker.settle();
    assertThat(unknown.tally.total()).isEqualTo(3);
    assertThat(unknown.tally.accused()).isEmpty();
  }
}
