package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.testkit.Await;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;

class BudgetsTest {
  @Test
  void workIsShedUnderLoadAndFullCoverageReturnsAfterIt() {
    try (Rig rig = new Rig(builder -> builder.waitWhenFull(false).cpu(0.05))) {
      Map<Integer, Integer> map =
          rig.monitor.wrap("m", Map.class, new ConcurrentHashMap<Integer, Integer>());

      Await.until(
          "keys to be shed",
          () -> {
            for (int i = 0; i < 200_000; i++) {
              map.put(i % 64, i);
            }
            return rig.monitor.unchecked().containsKey("shed");
          });
      Await.until(
          "every key to be checked again",
          () -> {
            Thread.sleep(100);
            rig.monitor.flush();
            long before = rig.monitor.checked();
            for (int key = 0; key < 64; key++) {
              map.get(key);
            }
            rig.monitor.flush();
            return rig.monitor.checked() == before + 64;
          });

      rig.assertSilent();
    }
  }

  @Test
  void keysAreForgottenToStayWithinMemory() {
    MeterRegistry registry = new SimpleMeterRegistry();
    try (Rig rig = new Rig(builder -> builder.memory(1 << 20).meterRegistry(registry))) {
      Map<Integer, Integer> map =
          rig.monitor.wrap("m", Map.class, new ConcurrentHashMap<Integer, Integer>());
      for (int key = 0; key < 50_000; key++) {
        map.put(key, key);
      }
      rig.monitor.flush();

      Await.until(
          "the trackers to shrink",
          () -> {
            double held = registry.get("linwatch.possibilities").gauge().value();
            double bytes = registry.get("linwatch.monitor.memory.bytes").gauge().value();
            return bytes > 0 && bytes <= 1 << 20 && held < 25_000;
          });
      for (int key = 0; key < 50_000; key++) {
        map.get(key);
      }

      rig.assertSilent();
      assertThat(rig.unchecked("unknown_state")).isGreaterThan(25_000);
    }
  }

  @Test
  void keysPastTheCapAreForgottenAndRaiseNoAlarm() {
    try (Rig rig = new Rig(builder -> builder.maxKeys(80))) {
      Map<Integer, Integer> map =
          rig.monitor.wrap("map", Map.class, new ConcurrentHashMap<Integer, Integer>());
      for (int i = 0; i < 2_000; i++) {
        map.put(i % 1_000, i);
      }
      rig.assertSilent();
      assertThat(rig.unchecked("unknown_state")).isGreaterThan(900);
    }
  }

  @Test
  void objectsPastTheCapAreCountedAndGetTheirTurn() {
    try (Rig rig = new Rig(builder -> builder.maxObjects(100))) {
      var held = new ArrayList<Queue<Integer>>();
      for (int i = 0; i < 100; i++) {
        held.add(rig.monitor.wrap("q", Queue.class, new ConcurrentLinkedQueue<Integer>()));
      }
      StalledChecker stall = new StalledChecker();
      Assertions.assertThatCode(() -> stall.begin(rig.monitor)).doesNotThrowAnyException();
      Queue<Integer> late =
          rig.monitor.wrap("q", Queue.class, new ConcurrentLinkedQueue<Integer>());
      late.offer(1);
      stall.end();
      assertThat(rig.unchecked("too_many_objects")).isEqualTo(1);

      Await.until(
          "the late object to be checked",
          () -> {
            late.poll();
            rig.monitor.flush();
            return rig.monitor.checked() > 2;
          });

      held.forEach(Queue::poll);
      rig.assertSilent();
    }
  }
}
