package io.linwatch.system.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.demo.objects.BoundedQueue;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.spec.Spec;
import io.linwatch.testkit.Docs;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Two of Wing and Gong's queues, step for step as printed, and the histories that they give. */
@Timeout(120)
class PrintedQueuesTest {
  private static final Docs MANUAL = Docs.page("docs/demo.md");

  private final Transcript transcript = new Transcript();

  /** Section 6.4 with two cells, for one thread. */
  private static final class PrintedBounded {
    private final long[] items = new long[2];
    private final int[] tags = {-1, -1};
    private int back = -1;

    void enqueue(long item) {
      int i = back + 1;
      while (tags[i % 2] != -1) {
        i++;
      }
      items[i % 2] = item;
      tags[i % 2] = i / 2;
      back = Math.max(back, i);
    }

    /** One scan. Null stands for scanning for ever. */
    Long dequeue() {
      for (int i = 0; i <= back - 1; i++) {
        int oldTag = tags[i % 2];
        if (oldTag == i / 2) {
          tags[i % 2] = -1;
        }
        if (oldTag != -1) {
          return items[i % 2];
        }
      }
      return null;
    }
  }

  /** Section 8.2 with j = 2. Other processes run inside the two hooks of a dequeue. */
  private static final class PrintedStuttering {
    private static final class Slot {
      Long item;
      int hold;
    }

    private final List<Slot> slots = new ArrayList<>();

    void enqueue(long item) {
      reserve().item = item;
    }

    Slot reserve() {
      slots.add(new Slot());
      return slots.get(slots.size() - 1);
    }

    Long dequeue(Runnable afterEmptyRead, Runnable afterFirstScan) {
      Long item = scan(afterEmptyRead);
      if (item != null) {
        return item;
      }
      afterFirstScan.run();
      return scan(() -> {});
    }

    private Long scan(Runnable afterEmptyRead) {
      for (Slot slot : List.copyOf(slots)) {
        if (slot.hold++ < 2) {
          Long item = slot.item;
          if (item != null) {
            slot.item = null;
            slot.hold--;
            return item;
          }
          afterEmptyRead.run();
        }
        slot.hold--;
      }
      return null;
    }
  }

  @Test
  void thePrintedBoundedQueueNeverGivesUpItsLastItem() {
    PrintedBounded queue = new PrintedBounded();
    queue.enqueue(1);

    assertThat(queue.dequeue()).isNull();
  }

  @Test
  void thePrintedBoundedQueueReturnsAnItemOfALaterGeneration() {
    PrintedBounded queue = new PrintedBounded();
    transcript.enqueue("A", 1, () -> queue.enqueue(1));
    transcript.enqueue("A", 2, () -> queue.enqueue(2));
    transcript.dequeue("A", queue::dequeue);
    transcript.enqueue("A", 3, () -> queue.enqueue(3));
    transcript.dequeue("A", queue::dequeue);

    assertDocumentedViolation(BuiltIns.named("queue"), MANUAL.block("text", "q Ok(3) A"));
  }

  @Test
  void theRepairedBoundedQueueKeepsTheOrderOnTheSameCalls() throws InterruptedException {
    BoundedQueue<Integer> queue = new BoundedQueue<>(2, false, false);
    queue.enqueue(1);
    queue.enqueue(2);
    assertThat(queue.take()).isEqualTo(1);
    queue.enqueue(3);

    assertThat(List.of(queue.take(), queue.take())).containsExactly(2, 3);
  }

  @Test
  void thePrintedStutteringQueueOvertakesAnItemWhoseSlotIsCrowded() {
    PrintedStuttering queue = new PrintedStuttering();
    Operation first = transcript.invokeEnqueue("P", 1);
    PrintedStuttering.Slot slot = queue.reserve();
    Runnable cOvertakes =
        () -> {
          slot.item = 1L;
          transcript.respond(first, null);
          transcript.enqueue("P", 2, () -> queue.enqueue(2));
          transcript.dequeue("C", () -> queue.dequeue(() -> {}, () -> {}));
        };
    Runnable cTakesTheFirst =
        () -> {
          transcript.dequeue("C", () -> queue.dequeue(() -> {}, () -> {}));
          transcript.enqueue("P", 3, () -> queue.enqueue(3));
          transcript.enqueue("P", 4, () -> queue.enqueue(4));
        };
    Runnable bHoldsToo =
        () -> transcript.dequeue("B", () -> queue.dequeue(cOvertakes, cTakesTheFirst));
    transcript.dequeue("A", () -> queue.dequeue(bHoldsToo, () -> {}));

    assertDocumentedViolation(
        BuiltIns.named("stuttering-queue", Map.of("j", "2")), MANUAL.block("text", "q Ok(2) C"));
  }

  private void assertDocumentedViolation(Spec<?> spec, String documented) {
    Tally tally = new Tally();
    Replay.feed(
        transcript.history(), Trackers.create(spec, Start.INITIAL, Budget.OFFLINE, tally), true);

    assertThat(tally.accused()).isNotEmpty();
    assertThat(ExhaustiveSearch.linearizable(spec, transcript.history())).isFalse();
    assertThat(documented).isEqualTo(transcript.text());
  }
}
