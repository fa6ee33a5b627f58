package io.linwatch.system.watching;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** Drives each of the JDK's concurrent objects through its whole API, on four threads. */
@SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue"})
public final class Exercise {
  /** One call in this many is a bulk or iterator change. */
  private static int rare;

  /** How many calls a thread makes beside a bulk change, before it waits for that to end. */
  private static int mostOverlap;

  private static volatile int bulkChanges;

  private static final int KEYS = 32;

  static final Queue<Integer> LINKED = new ConcurrentLinkedQueue<>();
  static final Queue<Integer> BLOCKING = new LinkedBlockingQueue<>(12);
  static final Queue<Integer> ARRAY = new ArrayBlockingQueue<>(8);
  static final Queue<Integer> PRIORITY = new PriorityBlockingQueue<>(8, Comparator.reverseOrder());
  static final Deque<Integer> DEQUE = new LinkedBlockingDeque<>(6);
  static final Map<Object, Integer> HASH_MAP = new ConcurrentHashMap<>();
  static final NavigableMap<Object, Integer> SKIP_MAP = new ConcurrentSkipListMap<>();
  static final NavigableSet<Integer> SKIP_SET = new ConcurrentSkipListSet<>();
  static final Set<Integer> KEY_SET = ConcurrentHashMap.newKeySet();
  static final Set<Integer> COPYING_SET = new CopyOnWriteArraySet<>();
  static final AtomicInteger INT = new AtomicInteger(Integer.MAX_VALUE - 100);
  static final AtomicLong LONG = new AtomicLong();
  static final AtomicBoolean FLAG = new AtomicBoolean();
  static final AtomicReference<String> REFERENCE = new AtomicReference<>();
  static final AtomicIntegerArray CELLS = new AtomicIntegerArray(4);
  static final Semaphore PERMITS = new Semaphore(2);

  private record Key(int id) {}

  private interface Step {
    void take(SplittableRandom random) throws InterruptedException;
  }

  private Exercise() {}

  /** The arguments: the calls for each thread, and the most overlap. */
  public static void main(String[] args) throws InterruptedException {
    int calls = Integer.parseInt(args[0]);
    mostOverlap = Integer.parseInt(args[1]);
    for (Step step :
        List.<Step>of(
            random -> queue(LINKED, random),
            random -> queue(BLOCKING, random),
            random -> queue(ARRAY, random),
            random -> queue(PRIORITY, random),
            random -> deque(DEQUE, random),
            random -> map(HASH_MAP, random, true),
            random -> map(SKIP_MAP, random, false),
            random -> set(SKIP_SET, random),
            random -> set(KEY_SET, random),
            random -> set(COPYING_SET, random),
            Exercise::atomics)) {
      // Each kind alone first, since a call that loads classes would overlap thousands of others.
      rare = 1;
      repeat(100, step, new SplittableRandom(0));
      rare = 4_000;
      List<Thread> threads = new ArrayList<>();
      for (int seed = 0; seed < 4; seed++) {
        SplittableRandom random = new SplittableRandom(seed);
        threads.add(new Thread(() -> repeat(calls, step, random)));
      }
      threads.forEach(Thread::start);
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }

  private static void repeat(int calls, Step step, SplittableRandom random) {
    int overlap = 0;
    for (int i = 0; i < calls; i++) {
      try {
        overlap = bulkChanges > 0 ? overlap + 1 : 0;
        while (overlap > mostOverlap && bulkChanges > 0) {
          Thread.sleep(1);
        }
        step.take(random);
      } catch (NoSuchElementException | IllegalStateException emptyOrFull) {
        // Part of the API.
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }
  }

  private static void inBulk(Runnable change) {
    countBulk(1);
    try {
      change.run();
    } finally {
      countBulk(-1);
    }
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // An atomic would be watched.
  private static synchronized void countBulk(int more) {
    bulkChanges += more;
  }

  private static void queue(Queue<Integer> queue, SplittableRandom random)
      throws InterruptedException {
    int value = random.nextInt(1_000);
    if (random.nextInt(rare) == 0) {
      if (queue instanceof BlockingQueue<Integer> blocking && random.nextInt(4) == 0) {
        inBulk(() -> blocking.drainTo(new ArrayList<>(), 3));
      } else {
        inBulk(() -> bulk(queue, random));
      }
      return;
    }
    switch (random.nextInt(13)) {
      case 0, 1, 2 -> queue.offer(value);
      case 3 -> queue.add(value);
      case 4, 5, 6, 7 -> queue.poll();
      case 8 -> queue.remove();
      case 9 -> queue.peek();
      case 10 -> queue.element();
      case 11 -> look(queue, random);
      default -> {
        if (queue instanceof BlockingQueue<Integer> blocking) {
          blocking.offer(value, 1, TimeUnit.NANOSECONDS);
          blocking.poll(1, TimeUnit.NANOSECONDS);
        }
      }
    }
  }

  private static void deque(Deque<Integer> deque, SplittableRandom random)
      throws InterruptedException {
    int value = random.nextInt(1_000);
    switch (random.nextInt(16)) {
      case 0 -> deque.offerFirst(value);
      case 1 -> deque.addLast(value);
      case 2 -> deque.push(value);
      case 3 -> deque.pollFirst();
      case 4 -> deque.pollLast();
      case 5 -> deque.removeLast();
      case 6 -> deque.pop();
      case 7 -> deque.peekLast();
      case 8 -> deque.getFirst();
      default -> queue(deque, random);
    }
  }

  private static void set(Set<Integer> set, SplittableRandom random) {
    int value = random.nextInt(KEYS);
    if (random.nextInt(rare) == 0) {
      if (set instanceof NavigableSet<Integer> sorted && random.nextBoolean()) {
        inBulk(sorted::pollFirst);
        inBulk(() -> sorted.tailSet(value).remove(value));
      } else {
        inBulk(() -> bulk(set, random));
      }
      return;
    }
    switch (random.nextInt(10)) {
      case 0, 1, 2 -> set.add(value);
      case 3, 4, 5 -> set.remove(value);
      case 6 -> set.size();
      default -> set.contains(value);
    }
  }

  private static void look(Collection<Integer> collection, SplittableRandom random) {
    switch (random.nextInt(4)) {
      case 0 -> collection.size();
      case 1 -> collection.isEmpty();
      case 2 -> collection.contains(1);
      default -> collection.toArray();
    }
  }

  private static void bulk(Collection<Integer> collection, SplittableRandom random) {
    int value = random.nextInt(KEYS);
    switch (random.nextInt(7)) {
      case 0 -> collection.clear();
      case 1 -> collection.addAll(List.of(value, value + 1));
      case 2 -> collection.removeIf(element -> element % 2 == 0);
      case 3 -> collection.removeAll(List.of(value));
      case 4 -> collection.retainAll(List.of(value));
      case 5 -> collection.remove(collection.stream().findFirst().orElse(0));
      default -> removeFirst(collection);
    }
  }

  private static void removeFirst(Collection<?> collection) {
    Iterator<?> elements = collection.iterator();
    if (elements.hasNext() && !(collection instanceof CopyOnWriteArraySet)) {
      elements.next();
      elements.remove();
    }
  }

  private static void map(Map<Object, Integer> map, SplittableRandom random, boolean hashed) {
    int id = random.nextInt(KEYS);
    Object key = hashed && id % 2 == 0 ? new Key(id) : id;
    int value = random.nextInt(4);
    if (random.nextInt(rare) == 0) {
      inBulk(() -> bulk(map, key, random));
      return;
    }
    switch (random.nextInt(15)) {
      case 0, 1 -> map.put(key, value);
      case 2 -> map.remove(key);
      case 3 -> map.putIfAbsent(key, value);
      case 4 -> map.replace(key, value);
      case 5 -> map.replace(key, value, value + 1);
      case 6 -> map.remove(key, value);
      case 7 -> map.compute(key, (unused, old) -> old == null ? value : old + 1);
      case 8 -> map.computeIfAbsent(key, unused -> value == 0 ? null : value);
      case 9 -> map.computeIfPresent(key, (unused, old) -> old == 0 ? null : old - 1);
      case 10 -> map.merge(key, value, Integer::sum);
      case 11 -> map.containsKey(key);
      case 12 -> map.getOrDefault(key, value);
      default -> map.get(key);
    }
  }

  private static void bulk(Map<Object, Integer> map, Object key, SplittableRandom random) {
    switch (random.nextInt(9)) {
      case 0 -> map.clear();
      case 1 -> map.putAll(Map.of(key, 9));
      case 2 -> map.replaceAll((unused, old) -> old + 1);
      case 3 -> removeFirst(map.keySet());
      case 4 -> removeFirst(map.entrySet());
      case 5 -> map.values().removeIf(value -> value == 1);
      case 6 -> map.keySet().remove(key);
      case 7 -> map.keySet().retainAll(Set.of(key));
      default -> {
        if (map instanceof NavigableMap<Object, Integer> sorted) {
          sorted.pollFirstEntry();
          sorted.tailMap(key, true).pollLastEntry();
        } else {
          map.entrySet().stream().findFirst().ifPresent(entry -> entry.setValue(7));
        }
      }
    }
  }

  private static void atomics(SplittableRandom random) {
    int value = random.nextInt(4);
    switch (random.nextInt(18)) {
      case 0 -> INT.incrementAndGet();
      case 1 -> INT.getAndAdd(value);
      case 2 -> INT.updateAndGet(old -> old + 1);
      case 3 -> LONG.getAndDecrement();
      case 4 -> LONG.compareAndSet(value, 2);
      case 5 -> LONG.getAndSet(value);
      case 6 -> LONG.accumulateAndGet(value, Math::max);
      case 7 -> FLAG.compareAndSet(false, true);
      case 8 -> FLAG.lazySet(false);
      case 9 -> FLAG.get();
      // Equal strings that are not the same object, which an AtomicReference tells apart.
      case 10 -> REFERENCE.set(String.valueOf(value));
      case 11 -> REFERENCE.compareAndSet(String.valueOf(value), "other");
      case 12 -> REFERENCE.compareAndExchange(REFERENCE.get(), null);
      case 13 -> CELLS.addAndGet(value, 2);
      case 14 -> CELLS.compareAndSet(value, CELLS.get(value), 0);
      case 15 -> PERMITS.availablePermits();
      default -> {
        if (PERMITS.tryAcquire()) {
          PERMITS.release();
        }
      }
    }
  }
}
