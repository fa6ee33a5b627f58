package io.linwatch.system.services;

import java.io.IOException;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * One scene for each shape of call. With the argument {@code faulty}, each object breaks its spec.
 */
@SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue", "FutureReturnValueIgnored"})
public final class CallShapes {
  private static boolean faulty;

  static final BlockingQueue<Integer> drained = new LinkedBlockingQueue<>(64);
  static final BlockingQueue<Integer> drainedDeque = new LinkedBlockingDeque<>();
  static final BlockingQueue<Integer> drainedByRank = new PriorityBlockingQueue<>();
  static final Map<Integer, Integer> swept = new ConcurrentHashMap<>();
  static final Map<Integer, Integer> sweptInOrder = new ConcurrentSkipListMap<>();
  static final Set<Integer> sweptSet = new ConcurrentSkipListSet<>();

  private CallShapes() {}

  record Pair(long first, long second) {}

  /** Faulty: it takes the two halves of a value from different writes. */
  static final class PairMap {
    private final long[] halves = new long[32];

    synchronized Pair get(long row, long column) {
      int at = (int) (8 * row + 2 * column);
      return halves[at] == 0 ? null : new Pair(halves[at], halves[at + 1]);
    }

    synchronized void put(long row, long column, long first, long second) {
      int at = (int) (8 * row + 2 * column);
      halves[at + 1] = faulty && halves[at] != 0 ? halves[at + 1] : second;
      halves[at] = first;
    }
  }

  /** The same, with names that need a mapping. */
  static final class Grid {
    private final String[] cells = new String[4];

    int size() {
      return (int) Stream.of(cells).filter(Objects::nonNull).count();
    }

    synchronized String at(int row, int column) {
      return cells[2 * row + (faulty ? 0 : column)];
    }

    synchronized void place(int row, int column, String value) {
      cells[2 * row + column] = value;
    }
  }

  static final class Meter {
    private double total;

    void increment(double amount) {
      double seen = total;
      Gate.pass();
      total = seen + amount;
    }

    double count() {
      return total;
    }
  }

  /** Its views have the JDK's own removeIf, which removes by key whatever the value has become. */
  static final class SweptMap extends AbstractMap<Integer, String> {
    private final Map<Integer, String> entries = new ConcurrentHashMap<>();

    @Override
    public String get(Object key) {
      return entries.get(key);
    }

    @Override
    public String put(Integer key, String value) {
      return entries.put(key, value);
    }

    @Override
    public boolean remove(Object key, Object value) {
      return entries.remove(key, value);
    }

    @Override
    public String remove(Object key) {
      return entries.remove(key);
    }

    @Override
    public Set<Entry<Integer, String>> entrySet() {
      return new Entries();
    }

    private final class Entries extends AbstractSet<Entry<Integer, String>> {
      @Override
      public int size() {
        return entries.size();
      }

      @Override
      public Iterator<Entry<Integer, String>> iterator() {
        return new Walk();
      }
    }

    private final class Walk implements Iterator<Entry<Integer, String>> {
      private final Iterator<Entry<Integer, String>> copy =
          Map.copyOf(entries).entrySet().iterator();
      private Entry<Integer, String> last;

      @Override
      public boolean hasNext() {
        return copy.hasNext();
      }

      @Override
      public Entry<Integer, String> next() {
        last = copy.next();
        return last;
      }

      @Override
      public void remove() {
        Gate.pass();
        if (faulty) {
          SweptMap.this.remove(last.getKey());
        } else {
          SweptMap.this.remove(last.getKey(), last.getValue());
        }
      }
    }
  }

  /** Faulty: it hands out its head twice when it is drained. */
  static final class DrainedQueue extends LinkedBlockingQueue<Integer> {
    @Override
    public int drainTo(Collection<? super Integer> into) {
      if (faulty) {
        into.add(peek());
      }
      return super.drainTo(into) + (faulty ? 1 : 0);
    }
  }

  /** Faulty: a load returns its value and keeps an older one. */
  static final class LoadingCache {
    private final String[] values = new String[4];
    private final String[] evicted = new String[4];

    synchronized String get(int key, Callable<String> source) throws Exception {
      String value = values[key] != null ? values[key] : source.call();
      values[key] = faulty && evicted[key] != null ? evicted[key] : value;
      return value;
    }

    synchronized void invalidate(int key) {
      evicted[key] = values[key];
      values[key] = null;
    }
  }

  interface Source {
    String fetch() throws IOException;
  }

  /** Its loader is of a type of its own. Faulty: it keeps nothing. */
  static final class Lookups {
    private final String[] values = new String[4];

    int size() {
      return (int) Stream.of(values).filter(Objects::nonNull).count();
    }

    synchronized String get(int key, Source source) throws IOException {
      values[key] = values[key] == null || faulty ? source.fetch() : values[key];
      return values[key];
    }
  }

  /**
   * Its work is done when the scene says so. Faulty: a read may answer from before the last write.
   */
  static final class AsyncStore {
    static final Queue<Runnable> WORK = new ConcurrentLinkedQueue<>();
    private final String[] rows = new String[2];
    private volatile String stale;

    CompletableFuture<String> get(int key) {
      return CompletableFuture.supplyAsync(
          () -> faulty && stale != null ? stale : rows[key], WORK::add);
    }

    Future<?> put(int key, String value) {
      FutureTask<?> task =
          new FutureTask<>(
              () -> {
                stale = rows[key];
                rows[key] = value;
              },
              null);
      WORK.add(task);
      return task;
    }

    CompletionStage<Void> remove(int key) {
      CompletableFuture<Void> done = new CompletableFuture<>();
      WORK.add(
          () -> {
            rows[key] = null;
            done.complete(null);
          });
      return done;
    }

    static void work() {
      for (Runnable task; (task = WORK.poll()) != null; ) {
        task.run();
      }
    }
  }

  /** Faulty: it checks and then counts. */
  static final class Throttle {
    private final AtomicInteger out = new AtomicInteger();

    int getLimit() {
      return 1;
    }

    Optional<AutoCloseable> acquire() {
      boolean free = out.get() < getLimit();
      Gate.pass();
      if (faulty ? !free : !out.compareAndSet(0, 1)) {
        return Optional.empty();
      }
      out.addAndGet(faulty ? 1 : 0);
      return Optional.of(() -> out.decrementAndGet());
    }
  }

  /** Faulty: it reads its counter after it has let go of the lock. */
  static final class OrderIdGenerator {
    private long last;

    String nextId() {
      long id;
      synchronized (this) {
        id = ++last;
      }
      Gate.pass();
      return "order-" + (faulty ? last : id);
    }
  }

  /** Faulty: it checks and then takes. */
  static final class KeyedLock {
    private final Set<String> held = ConcurrentHashMap.newKeySet();

    boolean tryLock(String key) {
      boolean free = !held.contains(key);
      Gate.pass();
      return held.add(key) || (faulty && free);
    }

    void unlock(String key) {
      held.remove(key);
    }
  }

  public static void main(String[] args) throws Exception {
    faulty = args[0].equals("faulty");
    shapes();
    futures();
    services();
    if (!faulty) {
      jdk();
    }
  }

  private static void shapes() throws Exception {
    PairMap pairs = new PairMap();
    pairs.put(1, 2, 3, 4);
    pairs.put(2, 1, 5, 6);
    pairs.put(1, 2, 7, 8);
    List.of(pairs.get(2, 1), pairs.get(1, 2));

    Grid grid = new Grid();
    grid.place(1, 1, "a");
    grid.place(1, 0, "b");
    grid.at(1, 1);

    Meter meter = new Meter();
    meter.count();
    Gate.during(() -> meter.increment(0.5), () -> meter.increment(faulty ? 2.25 : 0));
    meter.count();

    SweptMap map = new SweptMap();
    map.put(1, "old");
    map.put(2, "old");
    map.entrySet().removeIf(entry -> entry.getKey() == 2);
    Gate.during(
        () -> map.entrySet().removeIf(entry -> entry.getValue().equals("old")),
        () -> map.put(1, "new"));
    map.get(2);
    map.get(1);

    BlockingQueue<Integer> queue = new DrainedQueue();
    List.of(1, 2, 3).forEach(queue::offer);
    queue.drainTo(new ArrayList<>(List.of(0)));
    queue.poll();

    LoadingCache cache = new LoadingCache();
    cache.get(1, () -> "first");
    Lookups lookups = new Lookups();
    lookups.get(1, () -> "first");
    lookups.get(1, () -> "second");
    cache.invalidate(1);
    cache.get(1, () -> "second");
    cache.get(1, () -> "second");
  }

  private static void futures() {
    AsyncStore store = new AsyncStore();
    store.put(0, "a");
    AsyncStore.work();
    store.put(0, "b");
    AsyncStore.work();
    CompletableFuture<String> read = store.get(0);
    AsyncStore.work();
    System.out.println("read " + read.join());
    if (faulty) {
      return;
    }
    // A cancelled removal takes effect after a later read has returned, and one read never ends.
    store.remove(0).toCompletableFuture().cancel(false);
    Runnable late = AsyncStore.WORK.remove();
    store.get(1);
    AsyncStore.WORK.remove();
    for (int i = 0; i < 40; i++) {
      store.get(0);
      AsyncStore.work();
      if (i == 20) {
        late.run();
      }
    }
  }

  private static void services() throws Exception {
    Throttle throttle = new Throttle();
    throttle.acquire().orElseThrow().close();
    throttle.acquire().orElseThrow().close();
    Gate.during(throttle::acquire, throttle::acquire);

    OrderIdGenerator ids = new OrderIdGenerator();
    for (int i = 0; i < 2_000; i++) {
      ids.nextId();
    }
    Gate.during(ids::nextId, ids::nextId);

    KeyedLock lock = new KeyedLock();
    lock.tryLock("a");
    Gate.during(() -> lock.tryLock("b"), () -> lock.tryLock("b"));
    lock.unlock("a");
  }

  private static void jdk() throws InterruptedException {
    Threads.run(
        3,
        1_000,
        (thread, round) -> {
          int n = ThreadLocalRandom.current().nextInt(1_000_000);
          for (BlockingQueue<Integer> queue : List.of(drained, drainedDeque, drainedByRank)) {
            if (n % 5 == 0) {
              queue.drainTo(new ArrayList<>(), 1 + n % 9);
            } else {
              queue.offer(3 * round + thread);
            }
          }
          for (Map<Integer, Integer> map : List.of(swept, sweptInOrder)) {
            switch (n % 8) {
              case 0 -> map.entrySet().removeIf(entry -> entry.getValue() % 2 == 0);
              case 1 -> map.values().removeIf(value -> value % 3 == 0);
              case 2 -> map.keySet().removeIf(key -> key == 3);
              case 3, 4 -> map.get(n / 8 % 5);
              default -> map.put(n / 8 % 5, n / 40);
            }
          }
          boolean unused =
              n % 4 == 0 ? sweptSet.removeIf(each -> each % 2 == 0) : sweptSet.add(n / 4 % 5);
        });
  }
}
