package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.Recording;
import io.linwatch.Specs;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import io.linwatch.testkit.Await;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.Reference;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;

/** Breaks the monitor on purpose. After each fault, another watch must still catch a violation. */
class FaultsTest {
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final Set<Thread> before = checkers();
  private final Rig rig = new Rig(builder -> builder.meterRegistry(registry).buffer(64));

  @AfterEach
  void checkingGoesOn() {
    rig.assertSilent();
    Recording register = rig.monitor.record("other", Specs.named("register"));
    register.invoke("write", 1).returned(null);
    register.invoke("read", null).returned(2);
    rig.assertViolations(1);
    assertThat(registry.get("linwatch.monitor.up").gauge().value()).isEqualTo(1);
    rig.close();
  }

  private double matched(String watch) {
    return registry.get("linwatch.watch.matched").tag("watch", watch).gauge().value();
  }

  private double restarts() {
    return registry.get("linwatch.monitor.restarts").functionCounter().count();
  }

  private static Spec<Integer> specThat(Runnable action) {
    return new Spec<>() {
      @Override
      public Integer initial() {
        return 0;
      }

      @Override
      public void step(Integer state, Invocation call, Outcomes<Integer> outcomes) {
        action.run();
        outcomes.completes(state);
      }
    };
  }

  @Test
  void aSpecThatThrowsDisablesItsOwnWatch() {
    Recording broken =
        rig.monitor.record(
            "broken",
            specThat(
                () -> {
                  throw new IllegalStateException("oops");
                }));

    for (int i = 0; i < 100; i++) {
      broken.invoke("call", null).returned(null);
    }

    assertThat(rig.unchecked("error")).isEqualTo(100);
    assertThat(rig.monitor.checked()).isZero();
    assertThat(matched("broken")).isZero();
  }

  @Test
  void aSpecThatHangsIsLeftBehindAndNoCallerWaitsForEver() throws Exception {
    StalledChecker stall = new StalledChecker();
    Recording register = rig.monitor.record("r", Specs.named("register"));
    stall.begin(rig.monitor);

    for (int i = 0; i < 1_000; i++) {
      register.invoke("write", i).returned(null);
    }
    stall.end();

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(1_000);
    assertThat(restarts()).isEqualTo(1);
    assertThat(matched("stall")).isZero();
    assertThat(matched("r")).isEqualTo(1);
  }

  /** This class is in one of the monitor's packages, so its loop passes for a tracker's. */
  @Test
  void aCheckerThatIsOnlySlowShowsAsDownAndIsLeftToFinish() {
    Gauge up = registry.get("linwatch.monitor.up").gauge();
    AtomicBoolean done = new AtomicBoolean();
    Runnable work =
        () -> {
          while (!done.get()) {
            Thread.onSpinWait();
          }
        };
    rig.monitor.record("slow", specThat(work)).invoke("call", null).returned(null);
    Await.until("the monitor to show as down", () -> up.value() == 0 || restarts() > 0);
    done.set(true);
    Await.until("it to show as up", () -> up.value() == 1);

    rig.monitor.flush();
    assertThat(rig.monitor.checked()).isEqualTo(1);
    assertThat(restarts()).isZero();
  }

  @Test
  void aSpecMayCallAWatchedObject() {
    Map<Integer, Integer> map = map();
    map.put(1, 1);
    rig.monitor.record("caller", specThat(() -> map.put(1, 2))).invoke("call", null).returned(null);
    rig.monitor.flush();

    assertThat(map.get(1)).isEqualTo(2);
  }

  @Test
  @SuppressWarnings({"deprecation", "removal"})
  void aCheckingThreadThatDiesIsReplaced() {
    Assumptions.assumeTrue(Runtime.version().feature() < 20, "this JDK cannot kill a thread");
    Map<Integer, Integer> map = map();
    map.put(1, 1);
    rig.monitor.flush();
    Set<Thread> own = new HashSet<>(checkers());
    own.removeAll(before);

    Await.until(
        "the thread to be replaced",
        () -> {
          own.forEach(Thread::stop);
          return restarts() > 0;
        });

    assertThat(map.get(1)).isEqualTo(1);
  }

  private static Set<Thread> checkers() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().startsWith("linwatch-checker"))
        .collect(Collectors.toSet());
  }

  /** A key whose methods misbehave, but only for the monitor. */
  private record Key(int id, Runnable onMonitor) {
    @Override
    public boolean equals(Object other) {
      misbehave();
      return other instanceof Key key && key.id == id;
    }

    @Override
    public int hashCode() {
      misbehave();
      return id;
    }

    private void misbehave() {
      if (Thread.currentThread() instanceof MonitorThread) {
        onMonitor.run();
      }
    }
  }

  private <K> Map<K, Integer> map() {
    return rig.monitor.wrap("map", Map.class, new ConcurrentHashMap<K, Integer>());
  }

  private void useKeysThat(Map<Object, Integer> map, Runnable onMonitor) {
    for (int i = 0; i < 50; i++) {
      map.put(new Key(1, onMonitor), i);
      assertThat(map.get(new Key(1, onMonitor))).isEqualTo(i);
    }
    rig.monitor.flush();
  }

  @Test
  void aKeyThatThrowsIsUnchecked() {
    useKeysThat(
        map(),
        () -> {
          throw new AssertionError("oops");
        });

    assertThat(rig.monitor.checked()).isZero();
    assertThat(rig.monitor.unchecked()).isNotEmpty();
  }

  @Test
  void aKeyMayChangeTheMapThatItIsIn() {
    Map<Object, Integer> map = map();
    map.put("calls", 0);

    useKeysThat(map, () -> map.merge("calls", 1, Integer::sum));

    assertThat(map.get("calls")).isPositive();
  }

  @Test
  void aKeyThatBlocksDisablesItsOwnWatch() {
    CountDownLatch never = new CountDownLatch(1);

    useKeysThat(
        map(),
        () -> {
          try {
            never.await();
          } catch (InterruptedException released) {
            // The replaced thread may go.
          }
        });

    assertThat(matched("map")).isZero();
    assertThat(restarts()).isEqualTo(1);
  }

  @Test
  void aKeyThatThrowsForTheCallerTooThrowsAsItWouldUnwatched() {
    RuntimeException oops = new IllegalStateException("oops");
    record Unhashable(RuntimeException failure) {
      @Override
      public boolean equals(Object other) {
        return other instanceof Unhashable;
      }

      @Override
      public int hashCode() {
        throw failure;
      }
    }
    Map<Object, Integer> map = map();
    map.put("kept", 1);

    assertThatThrownBy(() -> map.put(new Unhashable(oops), 2)).isSameAs(oops);

    assertThat(map.get("kept")).isEqualTo(1);
    rig.monitor.flush();
    assertThat(rig.accountedFor()).isEqualTo(3);
  }

  @Test
  void aListenerMayChangeAWatchedObject() {
    AtomicReference<Runnable> change = new AtomicReference<>();
    try (Rig own = new Rig(builder -> builder.buffer(2).onViolation(any -> change.get().run()))) {
      assertAChangeWhileReportingIsNoAlarm(own, change, "wrong");
    }
  }

  @Test
  void aToStringMayChangeAWatchedObject() {
    record Talkative(AtomicReference<Runnable> onText) {
      @Override
      public String toString() {
        onText.get().run();
        return "talkative";
      }
    }
    AtomicReference<Runnable> change = new AtomicReference<>();
    Talkative value = new Talkative(change);
    try (Rig own = new Rig(builder -> builder.buffer(2).showValues(true))) {
      assertAChangeWhileReportingIsNoAlarm(own, change, value);
    } finally {
      Reference.reachabilityFence(value);
    }
  }

  /** Causes one violation, whose reporting must run {@code change}. */
  private static void assertAChangeWhileReportingIsNoAlarm(
      Rig own, AtomicReference<Runnable> change, Object wrongResult) {
    Map<String, Integer> map =
        own.monitor.wrap("map", Map.class, new ConcurrentHashMap<String, Integer>());
    map.put("changed", 0);
    change.set(() -> map.put("changed", 1));
    Recording register = own.monitor.record("faulty", Specs.named("register"));
    register.invoke("write", 1).returned(null);
    register.invoke("read", null).returned(wrongResult);
    own.assertViolations(1);

    assertThat(map.get("changed")).isEqualTo(1);

    own.assertViolations(1);
    assertThat(own.unchecked("error")).isZero();
  }

  @Test
  void aCallThatNeverReturnsShowsInTheMetricsAndHoldsNothingUp() {
    Recording register = rig.monitor.record("stuck", Specs.named("register"));
    Recording.Call stuck = register.invoke("write", 1);
    register.invoke("read", null).returned(null);
    register.invoke("read", null).returned(1);

    Await.until(
        "the call's age to show",
        () ->
            registry
                    .get("linwatch.oldest.pending.call.seconds")
                    .tags("watch", "stuck", "blocking", "false")
                    .gauge()
                    .value()
                > 0);

    assertThat(rig.monitor.checked()).isEqualTo(2);
    stuck.returned(null);
  }
}
