package io.linwatch.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAdder;

/**
 * An application: four threads call a queue that holds 1,000 elements, or a map of 1,000 keys, as
 * fast as they can. It prints the operations per second after a warm-up.
 */
public final class LiveLoad {
  static final Queue<Long> QUEUE = new ConcurrentLinkedQueue<>();
  static final Map<Integer, Long> MAP = new ConcurrentHashMap<>();

  private static final int THREADS = 4;
  private static final int SIZE = 1_000;
  private static final int BATCH = 1_000;
  private static final LongAdder DONE = new LongAdder();
  private static volatile boolean stop;

  private LiveLoad() {}

  /** The arguments: {@code queue} or {@code map}, seconds to warm up, and seconds to measure. */
  public static void main(String[] args) throws InterruptedException {
    boolean queue = args[0].equals("queue");
    for (long i = 0; queue && i < SIZE; i++) {
      QUEUE.offer(-1 - i);
    }
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int id = i;
      threads.add(new Thread(() -> work(queue, id)));
    }
    threads.forEach(Thread::start);
    Thread.sleep(1_000 * Long.parseLong(args[1]));
    System.out.println("warm");
    long before = DONE.sum();
    long start = System.nanoTime();
    Thread.sleep(1_000 * Long.parseLong(args[2]));
    System.out.println("rate " + (DONE.sum() - before) * 1e9 / (System.nanoTime() - start));
    stop = true;
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private static void work(boolean queue, int id) {
    SplittableRandom random = new SplittableRandom(id);
    for (long next = (long) id << 40; !stop; next += BATCH) {
      if (queue) {
        cycle(next);
      } else {
        getAndPut(next, random);
      }
      DONE.add(BATCH);
    }
  }

  private static void cycle(long first) {
    for (int i = 0; i < BATCH / 2; i++) {
      QUEUE.offer(first + i);
      QUEUE.poll();
    }
  }

  private static void getAndPut(long first, SplittableRandom random) {
    for (int i = 0; i < BATCH / 2; i++) {
      MAP.put(random.nextInt(SIZE), first + i);
      Long unused = MAP.get(random.nextInt(SIZE));
    }
  }
}
