package io.linwatch.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.locks.LockSupport;

/**
 * An application: four threads make 500,000 calls a second in all, in one of the ways that keep a
 * collection's order open. The arguments: {@code FULL}, {@code RETRY} or {@code POOL}, and seconds.
 */
public final class PacedLoad {
  static final BlockingQueue<Long> FULL = new ArrayBlockingQueue<>(64);
  static final BlockingDeque<Long> RETRY = new LinkedBlockingDeque<>();
  static final BlockingDeque<Object> POOL = new LinkedBlockingDeque<>();

  private static final int THREADS = 4;
  private static final long NANOS_PER_CALL = THREADS * 2_000;
  private static final int BATCH = 100;

  private PacedLoad() {}

  public static void main(String[] args) throws Exception {
    for (int i = 0; i < 3 && args[0].equals("POOL"); i++) {
      POOL.put(new Object());
    }
    long start = System.nanoTime();
    long end = start + 1_000_000_000L * Long.parseLong(args[1]);
    List<FutureTask<Long>> workers = new ArrayList<>();
    for (int i = 0; i < THREADS; i++) {
      int id = i;
      workers.add(new FutureTask<>(() -> work(args[0], id, start, end)));
      new Thread(workers.get(i)).start();
    }
    long calls = 0;
    for (FutureTask<Long> worker : workers) {
      calls += worker.get();
    }
    System.out.println("rate " + calls * 1e9 / (System.nanoTime() - start));
  }

  private static long work(String load, int id, long start, long end) throws InterruptedException {
    SplittableRandom random = new SplittableRandom(id);
    long calls = 0;
    for (long now = start; now < end; now = System.nanoTime()) {
      LockSupport.parkNanos(start + calls * NANOS_PER_CALL - now);
      for (long stop = calls + BATCH; calls < stop; ) {
        long job = ((long) id << 40) + calls;
        calls +=
            switch (load) {
              case "FULL" -> fill(job, random);
              case "RETRY" -> retry(job, random);
              default -> borrow(random);
            };
      }
    }
    return calls;
  }

  /** Offers outnumber polls, so that the queue runs full. */
  private static int fill(long job, SplittableRandom random) {
    if (random.nextInt(5) < 3) {
      boolean unused = FULL.offer(job);
    } else {
      FULL.poll();
    }
    return 1;
  }

  /** One job in ten fails, and goes back to the front. */
  private static int retry(long job, SplittableRandom random) {
    if (random.nextInt(100) < (RETRY.size() < 100 ? 60 : 30)) {
      RETRY.addLast(job);
      return 1;
    }
    Long taken = RETRY.pollFirst();
    if (taken == null || random.nextInt(10) > 0) {
      return 1;
    }
    RETRY.addFirst(taken);
    return 2;
  }

  private static int borrow(SplittableRandom random) throws InterruptedException {
    Object object = POOL.takeFirst();
    if (random.nextBoolean()) {
      POOL.addFirst(object);
    } else {
      POOL.put(object);
    }
    return 2;
  }
}
