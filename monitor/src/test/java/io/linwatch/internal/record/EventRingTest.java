package io.linwatch.internal.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EventRingTest {
  private static Call event(Object producer, int number) {
    return new Call(null, Site.FORGET, producer, null, number);
  }

  private static List<Call> drain(EventRing ring) {
    List<Call> taken = new ArrayList<>();
    for (Call next = ring.peek(); next != null; next = ring.peek()) {
      taken.add(next);
      ring.advance();
    }
    return taken;
  }

  /** It is interpreted, because compiled code has no calls at which to overflow. */
  @Test
  void aStackOverflowAtAnyDepthLeavesNoSlotEmpty() {
    Child child =
        ChildJvm.on(Jdk.JDK_17)
            .flags("-Xint", "-Xss256k")
            .classPathOf(EventRing.class)
            .start(Overflowing.class);

    assertThat(child.assertExit(0).out()).matches("[1-9]\\d* overflows, 0 left\\R");
  }

  static final class Overflowing {
    public static void main(String[] unused) {
      EventRing ring = new EventRing(1 << 16);
      Call event = new Call(null, Site.FORGET, "deep", null, null);
      ring.offer(event);
      int[] overflows = new int[1];
      offerAtEachDepth(ring, event, overflows);
      while (ring.peek() != null) {
        ring.advance();
      }
      System.out.println(
          overflows[0] + " overflows, " + (ring.produced() - ring.consumed()) + " left");
    }

    @SuppressWarnings("InfiniteRecursion") // It ends with the stack.
    private static void offerAtEachDepth(EventRing ring, Call event, int[] overflows) {
      try {
        offerAtEachDepth(ring, event, overflows);
      } catch (StackOverflowError e) {
        // This is the deepest frame.
      }
      try {
        ring.offer(event);
      } catch (StackOverflowError e) {
        overflows[0]++;
      }
    }
  }

  @Test
  void aStalledProducerKeepsItsPlaceAndItsStoreOverwritesNothing() throws Exception {
    EventRing ring = new EventRing(4);
    List<Call> events = IntStream.range(0, 4).mapToObj(i -> event("any", i)).toList();
    Field field = EventRing.class.getDeclaredField("slots");
    field.setAccessible(true);
    Object[] slots = (Object[]) field.get(ring);
    // The first producer has claimed its index, and has yet to store.
    ring.offer(events.get(0));
    slots[0] = null;
    events.subList(1, 4).forEach(ring::offer);

    assertThat(drain(ring)).isEmpty();
    assertThat(ring.offer(event("next lap", 4))).isFalse();
    slots[0] = events.get(0);
    assertThat(drain(ring)).isEqualTo(events);
  }

  @Test
  void eachProducersEventsArriveOnceAndInOrder() {
    EventRing ring = new EventRing(64);
    int each = 20_000;
    int[] expected = new int[3];
    for (int i = 0; i < expected.length; i++) {
      int producer = i;
      Thread thread = new Thread(() -> produce(ring, producer, each));
      thread.setDaemon(true);
      thread.start();
    }
    while (ring.consumed() < (long) each * expected.length) {
      for (Call event : drain(ring)) {
        assertThat(event.argument()).isEqualTo(expected[(Integer) event.process()]++);
      }
      letOthersRun();
    }

    assertThat(expected).containsOnly(each);
  }

  private static void produce(EventRing ring, int producer, int count) {
    for (int i = 0; i < count; i++) {
      while (!ring.offer(event(producer, i))) {
        letOthersRun();
      }
    }
  }

  @SuppressWarnings("ThreadPriorityCheck") // There may be fewer cores than threads.
  private static void letOthersRun() {
    Thread.yield();
  }
}
