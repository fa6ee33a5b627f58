package io.linwatch.system.pattern;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;

/** A busy application for patterns to search. It ends when its input does. */
@SuppressWarnings("ThreadPriorityCheck") // Yields make calls overlap.
public final class Shop {
  private static final Numbers NUMBERS = new Numbers();
  private static volatile boolean faulty;

  private Shop() {}

  /** A singleton with no guard, and racy. */
  static final class Numbers {
    private long last;

    long next() {
      long mine = last + 1;
      Thread.yield();
      last = mine;
      return mine;
    }
  }

  /** Racy, and never older than a few calls. */
  static final class Batch {
    private volatile int count;

    int add() {
      int mine = count + 1;
      Thread.yield();
      count = mine;
      return mine;
    }
  }

  /** Racy too, but the tests exclude it. */
  static final class Excluded {
    private volatile long hits;

    long hit() {
      long mine = hits + 1;
      Thread.yield();
      hits = mine;
      return mine;
    }
  }

  /** Correct, with calls that overlap. */
  static final class Totals {
    private final Map<Integer, Long> totals = new ConcurrentHashMap<>();

    long add(int key) {
      Thread.yield();
      return totals.merge(key, 1L, Long::sum);
    }
  }

  /** Thread-safe, but each has one thread. */
  static final class Diary {
    private long entries;

    synchronized long write() {
      return ++entries;
    }
  }

  /** Mutable, with no guard, and made all the time. */
  static final class Cursor {
    private int at;

    int advance() {
      return ++at;
    }
  }

  /** A queue that hands out an element twice when it is told to. */
  static final class JobQueue {
    private final Queue<Long> jobs = new ArrayDeque<>();
    private final Set<Long> twice = new HashSet<>();

    void offer(Long job) {
      synchronized (jobs) {
        jobs.add(job);
      }
    }

    Long poll() {
      synchronized (jobs) {
        return faulty && jobs.size() == 1 && jobs.peek() % 7 == 0 && twice.add(jobs.peek())
            ? jobs.peek()
            : jobs.poll();
      }
    }
  }

  /** With "once" it makes three calls on a queue, with "queue" it uses only that, and else all. */
  public static void main(String[] arguments) throws IOException {
    JobQueue queue = new JobQueue();
    String mode = arguments.length == 0 ? "all" : arguments[0];
    if (mode.equals("once")) {
      queue.offer(1L);
      System.out.println(queue.poll() + " " + queue.poll());
      return;
    }
    Runnable others = mode.equals("all") ? others() : () -> {};
    AtomicLong ids = new AtomicLong();
    for (int i = 0; i < 3; i++) {
      Thread worker = new Thread(() -> work(queue, ids, others));
      worker.setDaemon(true);
      worker.start();
    }
    System.out.println("ready");
    while (System.in.read() >= 0) {
      faulty = true;
    }
  }

  private static Runnable others() {
    Totals totals = new Totals();
    Excluded excluded = new Excluded();
    AtomicReference<Batch> batch = new AtomicReference<>(new Batch());
    return () -> {
      totals.add((int) (NUMBERS.next() + excluded.hit()) % 5);
      if (batch.get().add() > 20) {
        batch.set(new Batch());
      }
    };
  }

  private static void work(JobQueue queue, AtomicLong ids, Runnable others) {
    Diary diary = new Diary();
    while (diary.write() + new Cursor().advance() > 0) {
      for (int i = 0; i < 200; i++) {
        queue.offer(ids.incrementAndGet());
        queue.poll();
        queue.poll();
      }
      for (int i = 0; i < 10; i++) {
        others.run();
      }
      LockSupport.parkNanos(1_000_000);
    }
  }
}
