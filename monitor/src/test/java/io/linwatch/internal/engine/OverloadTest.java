package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.Recording;
import io.linwatch.Specs;
import io.linwatch.testkit.Await;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OverloadTest {
  private static final int CALLS = 40_000;

  @ParameterizedTest
  @ValueSource(ints = {2, 16, 256})
  void aQueueThatLosesEventsRaisesNoAlarmAndEveryCallIsCounted(int buffer) throws Exception {
    Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(buffer));
    Queue<Integer> queue = rig.monitor.wrap("q", Queue.class, new ConcurrentLinkedQueue<Integer>());

    Rig.onThreads(
        4,
        thread -> {
          for (int i = 0; i < CALLS / 2; i++) {
            queue.offer(i % 50);
            queue.poll();
          }
        });
    rig.close();

    assertThat(rig.violations).isEmpty();
    assertThat(rig.monitor.unchecked()).containsKey("dropped").doesNotContainKey("error");
    assertThat(rig.accountedFor()).isEqualTo(4 * CALLS);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aMapThatLosesEventsRaisesNoAlarmAndEveryCallIsCounted(int checkers) throws Exception {
    Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(64).threads(checkers));
    Map<Integer, Integer> map =
        rig.monitor.wrap("m", Map.class, new ConcurrentHashMap<Integer, Integer>());

    Rig.onThreads(
        4,
        thread -> {
          SplittableRandom random = new SplittableRandom(thread);
          for (int i = 0; i < CALLS; i++) {
            int key = random.nextInt(20);
            switch (random.nextInt(4)) {
              case 0 -> map.put(key, i);
              case 1 -> map.remove(key);
              case 2 -> map.merge(key, 1, Integer::sum);
              default -> map.get(key);
            }
          }
        });
    rig.close();

    assertThat(rig.violations).isEmpty();
    assertThat(rig.monitor.unchecked()).containsKey("dropped").doesNotContainKey("error");
    assertThat(rig.accountedFor()).isEqualTo(4 * CALLS);
  }

  @Test
  void waitingForATinyBufferChecksEveryCallThoughOneIsParked() throws Exception {
    try (Rig rig = new Rig(builder -> builder.buffer(8))) {
      BlockingQueue<Integer> parked =
          rig.monitor.wrap("q", BlockingQueue.class, new LinkedBlockingQueue<Integer>());
      Thread taker = taker(parked);
      Queue<Integer> busy =
          rig.monitor.wrap("q", Queue.class, new ConcurrentLinkedQueue<Integer>());

      for (int i = 0; i < 200; i++) {
        busy.offer(i);
        busy.poll();
      }
      parked.put(1);
      taker.join();

      rig.assertSilent();
      assertThat(rig.monitor.checked()).isEqualTo(402);
    }
  }

  @Test
  void aTakeThatBeganInAGapMayRemoveAnElementLater() throws Exception {
    StalledChecker stall = new StalledChecker();
    try (Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(16))) {
      BlockingQueue<Integer> queue =
          rig.monitor.wrap("q", BlockingQueue.class, new LinkedBlockingQueue<Integer>());
      stall.begin(rig.monitor);
      for (int i = 0; i < 20; i++) {
        queue.poll();
      }
      Thread unseen = taker(queue);
      stall.end();
      rig.monitor.flush();
      long before = rig.monitor.checked();
      Await.until(
          "checking to resume while the taker is parked",
          () -> {
            queue.poll();
            rig.monitor.flush();
            return rig.monitor.checked() > before;
          });

      queue.put(7);
      unseen.join();

      assertThat(queue.poll()).isNull();
      rig.assertSilent();
    }
  }

  @Test
  void aWriteThatBeganInAGapMayLandAfterTheStreamOpens() throws Exception {
    StalledChecker stall = new StalledChecker();
    try (Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(16))) {
      Recording register = rig.monitor.record("r", Specs.named("register"));
      stall.begin(rig.monitor);
      for (int i = 0; i < 20; i++) {
        register.invoke("read", null).returned(null);
      }
      Recording.Call unseen = register.invoke("write", 5);
      stall.end();
      rig.monitor.flush();

      register.invoke("read", null).returned(null);
      register.invoke("read", null).returned(5);
      unseen.returned(null);
      rig.assertSilent();

      register.invoke("read", null).returned(5);
      register.invoke("read", null).returned(6);
      rig.assertViolations(1);
    }
  }

  @Test
  void aResponseThatMayReflectADroppedCallIsNotJudged() throws Exception {
    StalledChecker stall = new StalledChecker();
    try (Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(16))) {
      Recording register = rig.monitor.record("r", Specs.named("register"));
      stall.begin(rig.monitor);
      Recording.Call read = register.invoke("read", null);
      for (int i = 0; i < 20; i++) {
        register.invoke("write", i).returned(null);
      }
      read.returned(19);
      stall.end();

      rig.assertSilent();
      assertThat(rig.monitor.checked()).as("the writes before the gap").isGreaterThanOrEqualTo(7);
    }
  }

  @Test
  void aLostResponseIsNotPlacedBeforeEventsThatAreStillBuffered() throws Exception {
    StalledChecker stall = new StalledChecker();
    try (Rig rig = new Rig(builder -> builder.waitWhenFull(false).buffer(64))) {
      Recording register = rig.monitor.record("r", Specs.named("register"));
      Recording.Call write = register.invoke("write", 5);
      rig.monitor.flush();
      stall.begin(rig.monitor);
      for (int i = 0; i < 40; i++) {
        register.invoke("read", null).returned(i < 25 ? null : (Integer) 5);
      }
      write.returned(null);
      // Long enough for the checker to make its round of lost calls as soon as it is let go.
      Thread.sleep(600);
      stall.end();

      Await.until("the reads to be checked", () -> rig.monitor.checked() > 25);
      rig.assertSilent();
    }
  }

  private static Thread taker(BlockingQueue<Integer> queue) {
    Thread thread =
        new Thread(
            () -> {
              try {
                queue.take();
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    thread.start();
    Await.until("the taker to park", () -> thread.getState() == Thread.State.WAITING);
    return thread;
  }
}
