package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.Specs;
import io.linwatch.testkit.Await;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.ref.WeakReference;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The checker meets each call a moment after it was made; a stall makes that moment long. */
class ValuesTest {
  private final Rig rig = new Rig();
  private final StalledChecker stall = new StalledChecker();

  @AfterEach
  void close() {
    stall.end();
    rig.close();
  }

  private <T> Queue<T> queue(Queue<T> queue) {
    return rig.monitor.wrap("q", Queue.class, queue);
  }

  /** A faulty queue is held to its spec only if that is named. */
  private <T> Queue<T> named(String spec, Queue<T> queue) {
    return rig.monitor.wrap("q", Queue.class, queue, Specs.named(spec));
  }

  private <K, V> Map<K, V> map(Map<K, V> map) {
    return rig.monitor.wrap("m", Map.class, map);
  }

  @Test
  void anElementMayChangeWhileItIsHeld() {
    Queue<List<Integer>> queue = queue(new ConcurrentLinkedQueue<>());
    List<Integer> element = new ArrayList<>();

    queue.offer(element);
    rig.monitor.flush();
    element.add(1);
    queue.poll();

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(2);
  }

  @Test
  void elementsThatHaveLeftCostNothingWhileTheyAwaitCollection() {
    MeterRegistry registry = new SimpleMeterRegistry();
    try (Rig metered = new Rig(builder -> builder.meterRegistry(registry))) {
      Queue<Object> queue = metered.monitor.wrap("q", Queue.class, new ConcurrentLinkedQueue<>());
      List<Object> alive = new ArrayList<>();
      for (int i = 0; i < 50_000; i++) {
        queue.offer(new Object());
        alive.add(queue.poll());
      }
      metered.monitor.flush();
      Gauge memory = registry.get("linwatch.monitor.memory.bytes").gauge();
      Await.until("a small footprint", () -> memory.value() > 0 && memory.value() < 100_000);

      assertThat(metered.monitor.checked()).isEqualTo(2L * alive.size());
    }
  }

  @Test
  void anObjectThatLeavesTwiceIsCaughtAndKeepsOneName() {
    List<Integer> element = new ArrayList<>();
    Queue<List<Integer>> queue =
        named(
            "queue",
            new ConcurrentLinkedQueue<>() {
              @Override
              public List<Integer> poll() {
                return peek();
              }
            });

    queue.offer(element);
    queue.poll();
    queue.poll();

    rig.assertViolations(1);
    assertThat(
            Pattern.compile("ArrayList#\\d+")
                .matcher(rig.violations.get(0).witness())
                .results()
                .map(MatchResult::group)
                .distinct())
        .hasSize(1);
  }

  @Test
  void equalObjectsInTheWrongOrderAreCaught() {
    Queue<List<Integer>> queue = named("queue", new Backwards<>());

    queue.offer(new ArrayList<>());
    queue.offer(new ArrayList<>());
    queue.poll();

    rig.assertViolations(1);
  }

  @SuppressWarnings("JdkObsolete")
  private static final class Backwards<E> extends ConcurrentLinkedQueue<E> {
    private final LinkedList<E> elements = new LinkedList<>();

    @Override
    public boolean offer(E element) {
      return elements.add(element);
    }

    @Override
    public E poll() {
      return elements.pollLast();
    }
  }

  @Test
  void aValueThatIsBoxedAnewIsTheSameValue() {
    Queue<Long> queue =
        queue(
            new ConcurrentLinkedQueue<>() {
              @Override
              public Long poll() {
                return super.poll() + 0;
              }
            });

    queue.offer(100_000L);
    queue.poll();

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(2);
  }

  @Test
  void aQueueThatReturnsCopiesIsUncheckedAndNotWrong() {
    Queue<List<Integer>> queue =
        queue(
            new ConcurrentLinkedQueue<>() {
              @Override
              public List<Integer> poll() {
                return new ArrayList<>(super.poll());
              }
            });

    queue.offer(List.of(1));
    queue.poll();

    rig.assertSilent();
    assertThat(rig.unchecked("unmodelled")).isEqualTo(1);
  }

  record Key(int id) {
    @Override
    public int hashCode() {
      return 1;
    }
  }

  @Test
  void keysCompareByEqualsAndNotByHashOrIdentity() {
    Map<Key, Integer> map = map(new ConcurrentHashMap<>());

    map.put(new Key(1), 1);
    map.put(new Key(2), 2);
    map.get(new Key(1));

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(3);
  }

  @Test
  void keysCompareByTheMapsComparator() {
    Map<String, Integer> names = map(new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER));
    Map<BigDecimal, Integer> prices = map(new ConcurrentSkipListMap<>());

    names.put("a", 1);
    names.get("A");
    prices.put(new BigDecimal("1.0"), 1);
    prices.get(new BigDecimal("1.00"));

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isGreaterThanOrEqualTo(2);
  }

  @Test
  @SuppressWarnings("IdentityHashMapUsage")
  void keysCompareByIdentityWhereTheMapDoesSo() {
    Map<Key, Integer> map = map(new IdentityHashMap<>());

    map.put(new Key(1), 1);
    map.get(new Key(1));

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(2);
  }

  @Test
  void aKeyObjectMayBeReusedForLookUps() throws Exception {
    Map<List<Integer>, Integer> map = map(new ConcurrentHashMap<>());
    List<Integer> lookUp = new ArrayList<>(List.of(1));

    map.get(lookUp);
    map.put(List.of(1), 10);
    rig.monitor.flush();
    stall.begin(rig.monitor);
    map.get(lookUp);
    lookUp.set(0, 2);
    map.get(List.of(1));
    stall.end();

    rig.assertSilent();
  }

  @Test
  void anEntryMayVanishWhenItsOwnKeyChanges() {
    Map<List<Integer>, Integer> map = map(new ConcurrentHashMap<>());
    List<Integer> twin = new ArrayList<>(List.of(1));
    List<Integer> stored = new ArrayList<>(List.of(1));

    map.get(twin);
    map.put(stored, 10);
    rig.monitor.flush();
    stored.add(2);

    assertThat(map.get(twin)).isNull();
    rig.assertSilent();
  }

  @Test
  void anEntryThatVanishesUnderAnUnchangedKeyIsCaught() {
    Map<List<Integer>, Integer> inner = new ConcurrentHashMap<>();
    Map<List<Integer>, Integer> map = map(inner);
    List<Integer> key = new ArrayList<>(List.of(1));

    map.put(key, 10);
    inner.clear();
    map.get(key);

    rig.assertViolations(1);
  }

  private static final class WeakKey extends WeakReference<String> {
    WeakKey(String name) {
      super(name);
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof WeakKey key && get() != null && get().equals(key.get());
    }

    @Override
    public int hashCode() {
      return 1;
    }
  }

  @Test
  void anEntryMayVanishWhenItsWeakKeyIsCleared() {
    Map<WeakKey, Integer> map = map(new ConcurrentHashMap<>());
    WeakKey twin = new WeakKey("a");
    WeakKey stored = new WeakKey("a");

    map.get(twin);
    map.put(stored, 10);
    rig.monitor.flush();
    stored.clear();

    assertThat(map.get(twin)).isNull();
    rig.assertSilent();
  }

  @Test
  void aConditionalUpdateMayMatchAnEqualValue() {
    Map<Integer, List<Integer>> map = map(new ConcurrentHashMap<>());

    map.put(1, new ArrayList<>());
    assertThat(map.remove(1, new ArrayList<Integer>())).isTrue();
    map.get(1);

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(3);
  }

  @Test
  void aPriorityMayChangeOnceItsElementIsOut() throws Exception {
    Queue<int[]> queue =
        queue(new PriorityBlockingQueue<>(4, (a, b) -> Integer.compare(a[0], b[0])));

    stall.begin(rig.monitor);
    queue.offer(new int[] {1});
    queue.offer(new int[] {2});
    queue.poll()[0] = 3;
    queue.poll();
    stall.end();

    rig.assertSilent();
  }

  record Job(int priority, String name) {}

  @Test
  void aComparatorOfUnchangingElementsIsHeldToItsOrder() {
    Comparator<Job> largestFirst = (a, b) -> Integer.compare(b.priority(), a.priority());
    Queue<Job> right = queue(new PriorityBlockingQueue<>(4, largestFirst));
    Queue<Job> wrong =
        named(
            "priority-queue",
            new PriorityBlockingQueue<>(4, largestFirst.reversed()) {
              @Override
              public Comparator<Job> comparator() {
                return largestFirst;
              }
            });

    for (Queue<Job> queue : List.of(right, wrong)) {
      queue.offer(new Job(1, "low"));
      queue.offer(new Job(2, "high"));
      queue.poll();
      rig.assertViolations(queue == right ? 0 : 1);
    }
  }

  @Test
  @SuppressWarnings("JdkObsolete")
  void aHeldNullIsNotTakenForEmpty() {
    Queue<Integer> queue = queue(new LinkedList<>());

    queue.offer(null);
    queue.peek();
    queue.offer(1);
    queue.poll();

    rig.assertSilent();
  }

  @Test
  void exceptionsAreEmptyResultsOrHaveNoEffect() {
    Queue<Integer> queue = queue(new ConcurrentLinkedQueue<>());

    assertThatThrownBy(queue::remove).isInstanceOf(NoSuchElementException.class);
    assertThatThrownBy(() -> queue.offer(null)).isInstanceOf(NullPointerException.class);
    queue.offer(1);
    queue.poll();

    rig.assertSilent();
    assertThat(rig.monitor.checked()).isEqualTo(3);
  }

  @Test
  void noSuchElementFromAQueueThatHoldsOneIsCaught() {
    Queue<Integer> queue =
        named(
            "queue",
            new ConcurrentLinkedQueue<>() {
              @Override
              public Integer remove() {
                throw new NoSuchElementException();
              }
            });

    queue.offer(1);
    assertThatThrownBy(queue::remove).isInstanceOf(NoSuchElementException.class);

    rig.assertViolations(1);
  }

  @Test
  void anyOtherExceptionLeavesTheEffectOpen() {
    Queue<Integer> queue =
        queue(
            new ConcurrentLinkedQueue<>() {
              @Override
              public boolean offer(Integer element) {
                if (element == 1) {
                  super.offer(element);
                }
                throw new IllegalArgumentException();
              }
            });

    for (int element : new int[] {1, 2}) {
      assertThatThrownBy(() -> queue.offer(element)).isInstanceOf(IllegalArgumentException.class);
      queue.poll();
    }

    rig.assertSilent();
    assertThat(rig.unchecked("unknown_effect")).isEqualTo(2);
  }

  @Test
  void nothingIsKeptAliveOnceItHasLeft() {
    Queue<Object> queue = queue(new ConcurrentLinkedQueue<>());
    Map<Object, Object> map = map(new ConcurrentHashMap<>());
    List<WeakReference<Object>> gone = passThrough(queue, map);

    Await.until(
        "the objects to be collected",
        () -> {
          System.gc();
          Thread.sleep(200);
          return gone.stream().allMatch(reference -> reference.refersTo(null));
        });

    queue.poll();
    map.get(new Key(1));
    rig.assertSilent();
  }

  private List<WeakReference<Object>> passThrough(Queue<Object> queue, Map<Object, Object> map) {
    Object element = new Object();
    Key key = new Key(1);
    queue.offer(element);
    queue.poll();
    map.put(key, element);
    map.remove(key);
    Queue<Object> cyclic = new ConcurrentLinkedQueue<>();
    queue(cyclic).offer(List.of(cyclic));
    return List.of(
        new WeakReference<>(element), new WeakReference<>(key), new WeakReference<>(cyclic));
  }
}
