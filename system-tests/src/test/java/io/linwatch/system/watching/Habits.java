package io.linwatch.system.watching;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.Stack;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/** Correct objects whose spec is named or known, and which need more than the spec to be read. */
@SuppressWarnings({"ReturnValueIgnored", "JdkObsolete", "UnusedMethod"})
public final class Habits {
  private static final int[] RANKS = {0, 1};

  static final Queue<Integer> byTable =
      new PriorityBlockingQueue<>(4, (a, b) -> RANKS[a] - RANKS[b]);
  static final Queue<Ranked> byOwnTable = new PriorityBlockingQueue<>();
  static final Queue<Job> steady = new PriorityBlockingQueue<>();
  static final List<Integer> list = new CopyOnWriteArrayList<>();
  static final Stack<Integer> stack = new Stack<>();

  private Habits() {}

  record Ranked(int index) implements Comparable<Ranked> {
    @Override
    public int compareTo(Ranked other) {
      return RANKS[index] - RANKS[other.index];
    }
  }

  record Job(int number) implements Comparable<Job> {
    private static final Comparator<Job> ORDER = Comparator.comparingInt(Job::number);

    @Override
    public int compareTo(Job other) {
      return ORDER.compare(this, other);
    }
  }

  static final class Meter {
    private double total;

    void increment() {
      total++;
    }

    void add(double amount) {
      total += amount;
    }

    double count() {
      return total;
    }
  }

  static class Orders {
    private final Queue<Integer> items = new ArrayDeque<>();
    private final String name = "orders";
    private final Lock lock = new ReentrantLock();

    void offer(Integer item) {
      items.add(item);
    }

    Integer poll() {
      return items.poll();
    }

    int size() {
      return items.size();
    }

    synchronized String getName() {
      return name;
    }

    String describe() {
      return getName() + ": " + items.size();
    }

    Integer getNext() {
      return take();
    }

    Queue<Integer> getItems() {
      return items;
    }

    private Integer take() {
      return items.poll();
    }

    void skip() {
      items.poll();
    }

    boolean unlock() {
      lock.unlock();
      return true;
    }

    String total() {
      return name;
    }

    void tally(String what) {}
  }

  static final class Exposed extends Orders {}

  static final class Mismapped extends Orders {}

  static final class Miscounted extends Orders {}

  public static void main(String[] args) {
    byTable.offer(0);
    byTable.offer(1);
    byTable.poll();
    byOwnTable.offer(new Ranked(0));
    byOwnTable.offer(new Ranked(1));
    byOwnTable.poll();
    RANKS[0] = 2;
    steady.offer(new Job(2));
    steady.offer(new Job(1));
    steady.poll();
    list.add(1);
    stack.push(1);
    stack.pop();

    Meter meter = new Meter();
    meter.increment();
    meter.count();
    meter.add(0.5);
    meter.count();
    meter.add(0.5);
    meter.count();
    meter.add(2);
    meter.count();

    Orders orders = new Orders();
    for (int i = 0; i < 10; i++) {
      orders.offer(i);
      orders.getName();
      orders.describe();
    }
    orders.poll();
    orders.getNext();
    orders.poll();

    Orders exposed = new Exposed();
    Queue<Integer> items = exposed.getItems();
    exposed.poll();
    items.add(1);
    exposed.poll();

    new Mismapped().skip();
    new Miscounted().tally("one");
  }
}
