package io.linwatch.system.watching;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MinMaxPriorityQueue;
import com.google.common.collect.Multimaps;
import com.google.common.collect.Queues;
import com.google.common.util.concurrent.AtomicLongMap;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Scanner;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.apache.commons.collections4.map.CaseInsensitiveMap;
import org.apache.commons.collections4.map.DefaultedMap;
import org.apache.commons.collections4.map.LRUMap;
import org.apache.commons.collections4.map.LazyMap;
import org.apache.commons.collections4.map.PassiveExpiringMap;
import org.apache.commons.collections4.map.TransformedMap;
import org.apache.commons.collections4.queue.CircularFifoQueue;
import org.apache.commons.collections4.queue.SynchronizedQueue;

/** Correct objects that are not what their interfaces or method names suggest. */
@SuppressWarnings({"ReturnValueIgnored", "CheckReturnValue", "FutureReturnValueIgnored"})
public final class LookAlikes {
  static final AtomicLongMap<Integer> zeroWhenAbsent = AtomicLongMap.create();
  static final ListMultimap<Integer, Integer> freshViews =
      Multimaps.synchronizedListMultimap(ArrayListMultimap.create());
  static final Checkpoint copies = new Checkpoint();
  static final Queue<Integer> wrappedPriority =
      Collections.checkedQueue(new PriorityBlockingQueue<>(), Integer.class);
  static final Queue<Integer> dropsOldest = new DropsOldest();
  static final Queue<Integer> evicting = Queues.synchronizedQueue(EvictingQueue.create(3));
  static final Queue<Integer> minMax =
      Queues.synchronizedQueue(MinMaxPriorityQueue.<Integer>create());
  static final Queue<Integer> circular =
      SynchronizedQueue.synchronizedQueue(new CircularFifoQueue<>(40));

  static final Map<Integer, Integer> smallLru = Collections.synchronizedMap(new LRUMap<>(10));
  static final Map<Integer, Integer> largeLru = Collections.synchronizedMap(new LRUMap<>(1_000));
  static final Map<Integer, Integer> expiring =
      Collections.synchronizedMap(new PassiveExpiringMap<>(2));
  static final Map<Integer, Integer> defaulted =
      Collections.synchronizedMap(new DefaultedMap<>(-1));
  static final Map<Integer, Integer> lazy =
      Collections.synchronizedMap(LazyMap.lazyMap(new HashMap<>(), (Integer key) -> key));
  static final Map<Integer, Integer> transformed =
      Collections.synchronizedMap(
          TransformedMap.transformingMap(
              new HashMap<Integer, Integer>(), null, value -> value + 1));
  static final Map<String, Integer> anyCase =
      Collections.synchronizedMap(new CaseInsensitiveMap<>());
  static final Set<Integer> byLastDigit =
      Collections.synchronizedSet(new TreeSet<>(Comparator.comparingInt(n -> n % 10)));
  static final Map<Integer, Integer> computed =
      Collections.synchronizedMap(
          Maps.asMap(new TreeSet<>(Set.of(1, 2)), key -> ThreadLocalRandom.current().nextInt()));

  // These have the right spec, and must be checked by it.
  private static final AtomicLong VERSION = new AtomicLong();
  private static final LoadingCache<Integer, Long> REFRESHING =
      Caffeine.newBuilder()
          .maximumSize(100)
          .refreshAfterWrite(Duration.ofMillis(1))
          .executor(Runnable::run)
          .build(key -> VERSION.incrementAndGet());
  private static final Cache<Integer, Integer> RESTORING =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .<Integer, Integer>removalListener((key, value, cause) -> restore(key))
          .build();
  static final Queue<Integer> lifo = Collections.asLifoQueue(new LinkedBlockingDeque<>());
  static final Map<Integer, Long> refreshed = REFRESHING.asMap();
  static final Map<Integer, Integer> restored = RESTORING.asMap();
  static final Map<Integer, CompletableFuture<Integer>> async =
      Caffeine.newBuilder().maximumSize(10).<Integer, Integer>buildAsync().asMap();

  private LookAlikes() {}

  /** Gives back a copy, as anything backed by a file does. */
  static final class Checkpoint {
    private List<Integer> saved = List.of();

    synchronized void write(List<Integer> lines) {
      saved = new ArrayList<>(lines);
    }

    synchronized List<Integer> read() {
      return new ArrayList<>(saved);
    }
  }

  static final class DropsOldest extends ArrayBlockingQueue<Integer> {
    DropsOldest() {
      super(2);
    }

    @Override
    public synchronized boolean offer(Integer item) {
      while (!super.offer(item)) {
        poll();
      }
      return true;
    }

    @Override
    public synchronized Integer poll() {
      return super.poll();
    }
  }

  private static void restore(int key) {
    restored.putIfAbsent(key, -1);
  }

  private static IntConsumer either(IntConsumer first, IntConsumer second) {
    return n -> (n % 2 == 0 ? first : second).accept(n / 2);
  }

  private static IntConsumer queue(Queue<Integer> queue) {
    return n -> {
      if (n % 9 < 5 && n % 64 != 0) {
        queue.offer(n);
      } else {
        queue.poll();
      }
    };
  }

  private static IntConsumer map(Map<Integer, Integer> map, int keys) {
    return either(n -> map.put(n % keys, n), n -> map.get(n % keys));
  }

  private static List<IntConsumer> loads() {
    return List.of(
        either(
            n -> zeroWhenAbsent.put(n % 5, n),
            either(n -> zeroWhenAbsent.remove(n % 5), n -> zeroWhenAbsent.get(n % 5))),
        either(n -> freshViews.put(n % 7, n), n -> freshViews.get(n % 7)),
        either(n -> copies.write(List.of(n)), n -> copies.read()),
        queue(wrappedPriority),
        queue(dropsOldest),
        queue(evicting),
        queue(minMax),
        queue(circular),
        queue(lifo),
        map(smallLru, 30),
        map(largeLru, 3_000),
        map(expiring, 500),
        either(map(defaulted, 9), n -> defaulted.remove(n % 9)),
        either(map(lazy, 9), n -> lazy.remove(n % 9)),
        map(transformed, 9),
        either(n -> anyCase.put(n % 2 == 0 ? "a" : "A", n), n -> anyCase.get("a")),
        either(n -> byLastDigit.add(n % 30), n -> byLastDigit.remove(n % 30)),
        n -> computed.get(1),
        either(
            n -> REFRESHING.get(n % 10),
            either(
                n -> refreshed.putIfAbsent(n % 10, 0L),
                n -> refreshed.compute(n % 10, (key, value) -> value))),
        either(map(restored, 5), n -> restored.remove(n % 5)),
        either(
            n -> async.put(n % 99, CompletableFuture.completedFuture(n)), n -> async.get(n % 99)));
  }

  /** Takes the number of threads and whether they pause. Runs rounds until its input ends. */
  public static void main(String[] args) throws InterruptedException {
    Thread waiter = new Thread(() -> new Scanner(System.in, StandardCharsets.UTF_8).hasNextLine());
    waiter.start();
    do {
      round(Integer.parseInt(args[0]), Boolean.parseBoolean(args[1]));
    } while (waiter.isAlive());
  }

  private static void round(int count, boolean pauses) throws InterruptedException {
    for (IntConsumer load : loads()) {
      List<Thread> threads = new ArrayList<>();
      for (int i = 0; i < count; i++) {
        threads.add(
            new Thread(
                () -> {
                  for (int call = 0; call < 4_000; call++) {
                    load.accept(ThreadLocalRandom.current().nextInt(1_000_000));
                    if (pauses && call % 100 == 0) {
                      LockSupport.parkNanos(200_000);
                    }
                  }
                }));
      }
      threads.forEach(Thread::start);
      for (Thread thread : threads) {
        thread.join();
      }
    }
  }
}
