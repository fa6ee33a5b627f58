package io.linwatch.system.own;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

/**
 * A service's request threads, for each class that is named. With {@code -Dracy=true} the classes
 * that have a race show it. It runs for {@code -Dsecs}, or else until its input ends.
 */
public final class Traffic {
  static final boolean RACY = Boolean.getBoolean("racy");

  private static final int THREADS = Integer.getInteger("threads", 6);
  private static final int RATE = Integer.getInteger("rate", 600);
  private static final LongAdder FOREIGN = new LongAdder();
  private static volatile boolean stopping;

  /** The load for one class. */
  interface Requests {
    void next(ThreadLocalRandom random) throws Exception;

    /** How many more side effects there were than the requests caused. */
    default long repeatedEffects() throws Exception {
      return 0;
    }
  }

  private Traffic() {}

  /** A side effect that sometimes takes a while. Only the service's own threads may cause it. */
  static void effect() {
    if (Thread.currentThread().getName().startsWith("linwatch")) {
      FOREIGN.increment();
    }
    if (ThreadLocalRandom.current().nextInt(4) == 0) {
      LockSupport.parkNanos(500_000);
    }
  }

  static Thread background(Runnable work) {
    Thread thread = new Thread(work);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Does something every few milliseconds, on a thread of its own. */
  static void regularly(Runnable work) {
    background(
        () -> {
          while (!stopping) {
            LockSupport.parkNanos(5_000_000);
            work.run();
          }
        });
  }

  public static void main(String[] names) throws Exception {
    List<Requests> loads = new ArrayList<>();
    for (String name : names) {
      Class<?> type = Class.forName(Traffic.class.getPackageName() + "." + name + "$Load");
      loads.add((Requests) type.getDeclaredConstructor().newInstance());
    }
    List<Thread> threads = new ArrayList<>();
    for (int i = 0; i < THREADS * loads.size(); i++) {
      Requests load = loads.get(i / THREADS);
      threads.add(background(() -> serve(load)));
    }
    System.out.println("started");
    Integer seconds = Integer.getInteger("secs");
    if (seconds == null) {
      System.in.read();
    } else {
      Thread.sleep(seconds * 1_000L);
    }
    stopping = true;
    long deadline = System.currentTimeMillis() + 5_000;
    for (Thread thread : threads) {
      thread.join(Math.max(1, deadline - System.currentTimeMillis()));
    }
    Thread.sleep(200);
    long repeated = FOREIGN.sum();
    for (Requests load : loads) {
      repeated += Math.abs(load.repeatedEffects());
    }
    System.out.println("repeated effects: " + repeated);
  }

  private static void serve(Requests load) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    while (!stopping) {
      LockSupport.parkNanos((long) (random.nextExponential() * 1e9 * THREADS / RATE));
      try {
        load.next(random);
      } catch (Exception refused) {
        // An exception is one of the answers.
      }
    }
  }
}
