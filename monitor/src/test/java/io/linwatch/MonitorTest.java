package io.linwatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.testkit.Await;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.SynchronousQueue;
import java.util.function.BiFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class MonitorTest {
  private final Set<Thread> threadsBefore = Thread.getAllStackTraces().keySet();
  private final MeterRegistry registry = new SimpleMeterRegistry();
  private final List<Violation> violations = new CopyOnWriteArrayList<>();
  private final Monitor monitor =
      Monitor.builder()
          .meterRegistry(registry)
          .onViolation(violations::add)
          .waitWhenFull(true)
          .build();

  @AfterEach
  void close() {
    monitor.close();
  }

  @Test
  void aViolationReachesTheListenerAndTheMetersOnce() {
    Recording queue = monitor.record("jobs", Specs.named("queue"));
    assertThat(count("linwatch.violations")).isZero();

    queue.invoke("enqueue", 5).returned(null);
    queue.invoke("enqueue", 7).returned(null);
    queue.invoke("dequeue", null).returned(7);
    queue.invoke("dequeue", null).returned(5);
    monitor.flush();

    assertThat(violations).singleElement().returns("jobs", Violation::watch);
    assertThat(count("linwatch.violations")).isEqualTo(1);
    assertThat(registry.get("linwatch.last.violation.timestamp.seconds").gauge().value())
        .isPositive();
  }

  private double count(String name) {
    FunctionCounter counter =
        registry.get(name).tags("watch", "jobs", "spec", "queue").functionCounter();
    return counter.count();
  }

  @Test
  void overlappingCallsMayTakeEffectInEitherOrder() {
    Recording queue = monitor.record("jobs", Specs.named("queue"));

    Recording.Call five = queue.invoke("enqueue", 5);
    queue.invoke("enqueue", 7).returned(null);
    five.returned(null);
    queue.invoke("dequeue", null).returned(7);
    monitor.flush();

    assertThat(violations).isEmpty();
    assertThat(count("linwatch.operations.checked")).isEqualTo(3);
  }

  @Test
  void aViolationIsFoundWhenItsHalvesAreFarApart() {
    Recording map = monitor.record("stock", Specs.named("map"));

    map.invoke("put", "a", 1).returned(null);
    for (int i = 0; i < 200_000; i++) {
      map.invoke("get", "b", null).returned(null);
    }
    map.invoke("get", "a", null).returned(2);
    monitor.flush();

    assertThat(violations).hasSize(1);
  }

  @Test
  void eachWrappedObjectHasItsOwnHistory() {
    Queue<Integer> first = monitor.wrap("jobs", Queue.class, new ConcurrentLinkedQueue<Integer>());
    Queue<Integer> second = monitor.wrap("jobs", Queue.class, new ConcurrentLinkedQueue<Integer>());

    first.offer(1);
    assertThat(second.poll()).isNull();
    assertThat(first.poll()).isEqualTo(1);
    monitor.flush();

    assertThat(violations).isEmpty();
    assertThat(monitor.checked()).isEqualTo(3);
  }

  @Test
  void aMergeThatLosesAnUpdateIsCaught() {
    Map<String, Integer> counts =
        monitor.wrap(
            "counts",
            Map.class,
            new ConcurrentHashMap<String, Integer>() {
              @Override
              public Integer merge(
                  String key,
                  Integer value,
                  BiFunction<? super Integer, ? super Integer, ? extends Integer> sum) {
                Integer stale = sum.apply(1, value);
                put(key, stale);
                return stale;
              }
            },
            Specs.named("map"));

    counts.put("a", 1);
    counts.merge("a", 1, Integer::sum);
    monitor.flush();
    assertThat(violations).isEmpty();
    counts.merge("a", 1, Integer::sum);
    monitor.flush();

    assertThat(violations).hasSize(1);
  }

  @Test
  void aChangeThroughAnIteratorIsUncheckedAndNotWrong() {
    Queue<Integer> queue = monitor.wrap("jobs", Queue.class, new ConcurrentLinkedQueue<Integer>());

    queue.offer(1);
    Iterator<Integer> elements = queue.iterator();
    elements.next();
    elements.remove();
    queue.poll();
    monitor.flush();

    assertThat(violations).isEmpty();
    assertThat(monitor.unchecked()).isEqualTo(Map.of("escaped_view", 1L));
  }

  interface Account {
    int deposit(int amount);
  }

  static final class PlainAccount {
    private int balance;

    public int deposit(int amount) {
      balance += amount;
      return balance;
    }
  }

  @Test
  void aPlainClassServesAsASpec() {
    Account forgetful =
        monitor.<Account>wrap(
            "account", Account.class, amount -> amount, Specs.like(PlainAccount.class));

    forgetful.deposit(5);
    monitor.flush();
    assertThat(violations).isEmpty();
    forgetful.deposit(5);
    monitor.flush();

    assertThat(violations).hasSize(1);
  }

  @Test
  void misuseIsRefusedWithTheCause() {
    Recording queue = monitor.record("jobs", Specs.named("queue"));
    Recording.Call call = queue.invoke("dequeue", null);
    call.hadNoEffect();

    assertThatThrownBy(call::effectUnknown).hasMessageContaining("ended already");
    assertThatThrownBy(() -> queue.invoke("enque", 1)).hasMessageContaining("enqueue");
    assertThatThrownBy(() -> monitor.wrap("x", Queue.class, new SynchronousQueue<Integer>()))
        .hasMessageContaining("holds nothing");
    assertThatThrownBy(() -> monitor.wrap("x", ArrayList.class, new ArrayList<Integer>()))
        .hasMessageContaining("not an interface");
    assertThatThrownBy(() -> Monitor.builder().buffer(0)).hasMessageContaining("buffer");
  }

  @Test
  void closingChecksWhatIsLeftAndLeavesNoThreadOrMeter() {
    Queue<Integer> queue = monitor.wrap("jobs", Queue.class, new ConcurrentLinkedQueue<Integer>());
    queue.offer(1);
    monitor.record("jobs", Specs.named("queue")).invoke("take", null);

    monitor.close();

    assertThat(monitor.checked()).isEqualTo(1);
    assertThat(monitor.unchecked()).isEqualTo(Map.of("unfinished", 1L));
    assertThat(queue.poll()).isEqualTo(1);
    assertThat(registry.getMeters()).isEmpty();
    Await.until(
        "the threads to end",
        () -> {
          Set<Thread> started = new HashSet<>(Thread.getAllStackTraces().keySet());
          started.removeAll(threadsBefore);
          return started.stream().noneMatch(thread -> thread.getName().startsWith("linwatch"));
        });
  }
}
