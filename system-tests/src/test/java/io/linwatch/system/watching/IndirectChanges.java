package io.linwatch.system.watching;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.Hashtable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.TimerTask;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;

/** Correct objects that are changed in roundabout ways, and faulty ones that look like them. */
@SuppressWarnings({"UnusedVariable", "ReturnValueIgnored", "JdkObsolete"})
public final class IndirectChanges {
  static final Queue<Integer> filtered = new ConcurrentLinkedQueue<>();
  static final Map<Integer, Integer> nullValues = new HashMap<>();
  static final Queue<Integer> nullElements = new LinkedList<>();
  static final Map<Integer, Integer> linkedMap = new LinkedHashMap<>();
  static final Set<Integer> linkedSet = new LinkedHashSet<>();
  static final ConcurrentSkipListMap<Integer, Integer> parent = new ConcurrentSkipListMap<>();
  static final Map<Integer, Integer> head = parent.headMap(10);
  static final Map<Integer, Integer> readOnly = Collections.unmodifiableMap(parent);
  static final Set<Object> cyclic = new CopyOnWriteArraySet<>();
  static final Map<Integer, Integer> hiddenOrder =
      new TreeMap<>((a, b) -> IndirectChanges.direction * a.compareTo(b));
  static int direction = 1;

  static Queue<Integer> either = new SynchronousQueue<>();

  private IndirectChanges() {}

  public static void main(String[] args) throws Exception {
    filter();
    bringNulls();
    changeThroughViews();
    hiddenOrder.put(1, 1);
    either = new ConcurrentLinkedQueue<>();
    either.offer(1);
    Table.play();
    Pool.play();
    Permits.play();
    Reaped.play();
    Timed.play();
    Served.play();
    Fluent.play();
    Gauge.play();
    Object[] loop = new Object[1];
    loop[0] = Arrays.asList(loop);
    cyclic.add(loop[0]);
    cyclic.contains(loop[0]);
  }

  private static void filter() {
    filtered.add(1);
    filtered.removeIf(item -> item == 1 && !filtered.add(2));
    filtered.poll();
    filtered.poll();
  }

  private static void bringNulls() {
    nullValues.putAll(Collections.singletonMap(1, null));
    nullValues.get(1);
    nullValues.replace(1, 5);
    nullValues.get(1);
    nullElements.addAll(Arrays.asList(null, 1));
    nullElements.poll();
    nullElements.poll();
  }

  @SuppressWarnings("unchecked")
  private static void changeThroughViews() throws ReflectiveOperationException {
    for (int value = 0; value < 2; value++) {
      parent.put(1, value);
      head.get(1);
      readOnly.get(1);
    }
    if (Runtime.version().feature() >= 21) {
      Object entries = LinkedHashMap.class.getMethod("sequencedEntrySet").invoke(linkedMap);
      linkedMap.put(1, 1);
      ((Set<Map.Entry<Integer, Integer>>) entries).iterator().next().setValue(2);
      linkedMap.get(1);
      linkedSet.add(1);
      Iterator<?> backwards =
          ((Set<?>) LinkedHashSet.class.getMethod("reversed").invoke(linkedSet)).iterator();
      backwards.next();
      backwards.remove();
      linkedSet.contains(1);
    }
  }

  static final class Table extends Hashtable<Integer, Integer> {
    Set<Map.Entry<Integer, Integer>> all() {
      return entrySet();
    }

    static void play() {
      Table table = new Table();
      Set<Map.Entry<Integer, Integer>> entries = table.all();
      table.put(1, 1);
      entries.forEach(entry -> entry.setValue(2));
      table.get(1);
    }
  }

  static final class Pool {
    private final Deque<Integer> free = new ArrayDeque<>();

    final class Lease implements AutoCloseable {
      private final Integer item = poll();

      @Override
      public void close() {
        free.add(item);
      }
    }

    void offer(Integer item) {
      free.add(item);
    }

    Integer poll() {
      return free.poll();
    }

    int size() {
      return free.size();
    }

    static void play() {
      Pool pool = new Pool();
      pool.offer(1);
      pool.new Lease().close();
      pool.poll();
      pool.poll();
      // The one fault: an element that comes from nowhere.
      pool.free.add(2);
      pool.poll();
    }
  }

  static final class Permits extends Semaphore {
    Permits() {
      super(3);
    }

    final class Handle {
      void shrink() {
        reducePermits(2);
      }
    }

    static void play() {
      Permits permits = new Permits();
      permits.availablePermits();
      permits.new Handle().shrink();
      permits.availablePermits();
    }
  }

  /** A map by its method names, which leaves its entries to a subclass. */
  static class Store {
    final Map<Integer, Integer> entries = new HashMap<>();

    Integer get(Integer key) {
      return entries.get(key);
    }

    Integer put(Integer key, Integer value) {
      return entries.put(key, value);
    }

    static void use(Store store, Runnable between) throws InterruptedException {
      store.put(1, 1);
      Thread thread = new Thread(between);
      thread.start();
      thread.join();
      store.get(1);
    }
  }

  static final class Reaped extends Store {
    private final Runnable reaper = this::reap;

    private void reap() {
      entries.clear();
    }

    static void play() throws InterruptedException {
      Reaped store = new Reaped();
      use(store, store.reaper);
    }
  }

  static final class Timed extends Store {
    private final TimerTask reaper =
        new TimerTask() {
          @Override
          public void run() {
            entries.clear();
          }
        };

    static void play() throws InterruptedException {
      Timed store = new Timed();
      use(store, store.reaper);
    }
  }

  /** Its task goes through its methods, and so excuses nothing. It loses each write. */
  static final class Served extends Store {
    private volatile boolean running = true;
    private final Runnable server = this::serve;

    private void serve() {
      running = running && get(2) != null;
    }

    @Override
    Integer put(Integer key, Integer value) {
      return null;
    }

    static void play() throws InterruptedException {
      Served store = new Served();
      use(store, store.server);
    }
  }

  static final class Fluent {
    private final Map<Integer, Integer> entries = new HashMap<>();

    Integer get(Integer key) {
      return entries.get(key);
    }

    Fluent put(Integer key, Integer value) {
      entries.put(key, value);
      return this;
    }

    static void play() {
      new Fluent().put(1, 1).put(1, 2).get(1);
    }
  }

  static final class Gauge {
    private double value;

    void increment() {
      value += 0.5;
    }

    double get() {
      return value;
    }

    static void play() {
      Gauge gauge = new Gauge();
      gauge.get();
      gauge.increment();
      gauge.get();
    }
  }
}
