package io.linwatch.system.watching;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.locks.LockSupport;

/** A service that is busy before any agent comes. Each line of input moves it on a step. */
public final class Running {
  private final Map<Integer, Integer> stock = new ConcurrentHashMap<>();

  private Running() {}

  /** A queue that is correct until it is told to lose an element. */
  static final class Lossy {
    private final Queue<Integer> items = new ArrayDeque<>();
    static volatile boolean lose;

    synchronized void offer(int item) {
      items.add(item);
    }

    synchronized Integer poll() {
      if (lose) {
        lose = false;
        items.poll();
      }
      return items.poll();
    }

    synchronized int size() {
      return items.size();
    }
  }

  /** A queue with a way in that is not one of its methods. */
  static final class Batching {
    private final Queue<Integer> items = new ArrayDeque<>();

    synchronized void offer(int item) {
      items.add(item);
    }

    synchronized Integer poll() {
      return items.poll();
    }

    synchronized int size() {
      return items.size();
    }

    static void takeAfter(CountDownLatch latch, Batching queue) throws InterruptedException {
      latch.await();
      synchronized (queue) {
        queue.items.poll();
      }
    }
  }

  private interface Blocking {
    void run() throws InterruptedException;
  }

  public static void main(String[] args) throws Exception {
    BlockingQueue<Integer> platform = new LinkedBlockingQueue<>();
    BlockingQueue<Integer> virtual = new ArrayBlockingQueue<>(10);
    List<Thread> takers = new ArrayList<>();
    for (int i = 0; i < 3; i++) {
      takers.add(parked(Thread::new, platform::take));
      takers.add(parked(virtualIfAny(), virtual::take));
    }
    parked(Thread::new, new LinkedBlockingQueue<Integer>()::take);
    Map<Integer, Integer> slow = new ConcurrentSkipListMap<>();
    CountDownLatch release = new CountDownLatch(1);
    Thread writer = parked(Thread::new, () -> slow.computeIfAbsent(1, key -> after(release)));
    Batching batching = new Batching();
    takers.add(parked(Thread::new, () -> Batching.takeAfter(release, batching)));
    Lossy lossy = new Lossy();
    for (int i = 0; i < 99; i++) {
      lossy.offer(i % 3);
    }
    Thread churn = new Thread(new Running().churning(lossy));
    churn.setDaemon(true);
    churn.start();

    BufferedReader input =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    System.out.println("ready");
    input.readLine();
    for (BlockingQueue<Integer> queue : List.of(platform, virtual)) {
      for (int i = 0; i < 20; i++) {
        queue.poll();
        slow.get(1);
        batching.poll();
        Thread.sleep(5);
      }
      for (int i = 0; i < 3; i++) {
        queue.put(i);
      }
    }
    batching.offer(1);
    release.countDown();
    writer.join();
    for (Thread taker : takers) {
      taker.join();
    }
    Thread user =
        virtualIfAny()
            .newThread(
                () -> {
                  for (int i = 0; !Lossy.lose; i++) {
                    for (BlockingQueue<Integer> queue : List.of(platform, virtual)) {
                      queue.poll();
                      queue.offer(i);
                      queue.poll();
                    }
                    slow.get(1);
                    batching.poll();
                    pause();
                  }
                });
    user.setDaemon(true);
    user.start();
    System.out.println("released");
    input.readLine();
    Lossy.lose = true;
    input.readLine();
  }

  /** One long method, which keeps its old bytecode and so never shows its field to the agent. */
  private Runnable churning(Lossy lossy) {
    return () -> {
      for (int i = 0; ; i++) {
        lossy.offer(i % 3);
        lossy.poll();
        stock.put(i % 10, i);
        if (i % 50 == 0) {
          pause();
        }
      }
    };
  }

  private static void pause() {
    LockSupport.parkNanos(2_000_000);
  }

  private static Integer after(CountDownLatch latch) {
    try {
      latch.await();
      return 5;
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private static ThreadFactory virtualIfAny() throws ReflectiveOperationException {
    if (Runtime.version().feature() < 21) {
      return Thread::new;
    }
    Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
    return (ThreadFactory)
        Class.forName("java.lang.Thread$Builder").getMethod("factory").invoke(builder);
  }

  private static Thread parked(ThreadFactory factory, Blocking call) throws InterruptedException {
    Thread thread =
        factory.newThread(
            () -> {
              try {
                call.run();
              } catch (InterruptedException e) {
                throw new AssertionError(e);
              }
            });
    thread.setDaemon(true);
    thread.start();
    while (thread.getState() != Thread.State.WAITING) {
      Thread.sleep(1);
    }
    return thread;
  }
}
