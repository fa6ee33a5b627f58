package io.linwatch.system.watching;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.net.Socket;
import java.util.AbstractQueue;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.DelayQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Small classes, each with one habit that could mislead a monitor, and a few calls on each. */
@SuppressWarnings({"UnusedVariable", "ReturnValueIgnored"})
public final class Scenes {
  private Scenes() {}

  public static void main(String[] args) throws Exception {
    Copied.play();
    Deserialized.play();
    Prefilled.play();
    OwnMethod.play();
    OwnIterator.play();
    Delegating.play();
    Nesting.play();
    Recursive.play();
    Sentinel.play();
    Wrapping.play();
    Backwards.play();
    Inheriting.play();
    Pile.play();
    Work.play();
    Holder.play();
    Interrupted.play();
    Unhashable.play();
    Remote.play();
    Loading.play();
    Smallest.play();
    Careless.play();
    Strict.play();
    Lru.play();
    new DelayQueue<>().poll();
    new SynchronousQueue<>().poll();
  }

  static final class Copied extends LinkedBlockingQueue<Integer> {
    Copied() {
      super(List.of(1, 2));
    }

    static void play() {
      Queue<Integer> queue = new Copied();
      queue.offer(1);
      drain(queue);
      Queue<Integer> chained = new LinkedBlockingQueue<>(List.of(1, 2));
      chained.offer(3);
      drain(chained);
    }
  }

  private static void drain(Queue<Integer> queue) {
    while (queue.poll() != null) {}
    queue.offer(9);
    queue.poll();
  }

  static final class Deserialized extends ConcurrentLinkedQueue<Integer> {
    @SuppressWarnings({"unchecked", "BanSerializableRead"})
    static void play() throws Exception {
      Queue<Integer> original = new Deserialized();
      original.offer(1);
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
        out.writeObject(original);
      }
      try (ObjectInputStream in =
          new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
        drain((Queue<Integer>) in.readObject());
      }
    }
  }

  /** It has no size(), so nothing shows that it starts full. */
  static final class Prefilled {
    private final Deque<Object> free = new ArrayDeque<>();

    Prefilled(int count) {
      for (int i = 0; i < count; i++) {
        free.add(new Object());
      }
    }

    void offer(Object item) {
      free.add(item);
    }

    Object poll() {
      return free.poll();
    }

    static void play() {
      Prefilled pool = new Prefilled(3);
      for (int i = 0; i < 10; i++) {
        pool.offer(pool.poll());
      }
    }
  }

  /** A queue of its own making, for the scenes below. */
  abstract static class Simple extends AbstractQueue<Integer> {
    final List<Integer> items = new ArrayList<>();

    @Override
    public boolean offer(Integer item) {
      return items.add(item);
    }

    @Override
    public Integer poll() {
      return items.isEmpty() ? null : items.remove(0);
    }

    @Override
    public Integer peek() {
      return items.isEmpty() ? null : items.get(0);
    }

    @Override
    public int size() {
      return count();
    }

    int count() {
      return items.size();
    }

    @Override
    public Iterator<Integer> iterator() {
      return items.iterator();
    }
  }

  static final class OwnMethod extends Simple {
    void jumpTheQueue(int item) {
      items.add(0, item);
    }

    static void play() {
      OwnMethod queue = new OwnMethod();
      queue.offer(1);
      queue.jumpTheQueue(2);
      drain(queue);
    }
  }

  static final class OwnIterator extends Simple {
    @Override
    public Iterator<Integer> iterator() {
      return new Iterator<>() {
        @Override
        public boolean hasNext() {
          return !items.isEmpty();
        }

        @Override
        public Integer next() {
          return items.get(0);
        }

        @Override
        public void remove() {
          items.remove(0);
        }
      };
    }

    static void play() {
      OwnIterator queue = new OwnIterator();
      queue.offer(1);
      queue.iterator().remove();
      drain(queue);
    }
  }

  static final class Delegating extends Simple {
    static void play() {
      Delegating queue = new Delegating();
      queue.offer(1);
      queue.removeIf(item -> true);
      queue.poll();
    }
  }

  /** Each call reaches offer or poll through a bridge, a helper and the superclass. */
  static final class Nesting extends Simple {
    @Override
    public boolean add(Integer item) {
      return offer(item);
    }

    @Override
    public boolean offer(Integer item) {
      return size() < 10 && super.offer(item);
    }

    static void play() {
      Queue<Integer> queue = new Nesting();
      queue.add(1);
      queue.size();
      queue.remove();
      queue.poll();
    }
  }

  static final class Recursive extends ConcurrentHashMap<Integer, Integer> {
    static void play() {
      Map<Integer, Integer> map = new Recursive();
      Map<Integer, Integer> other = new Recursive();
      map.put(2, 0);
      map.computeIfAbsent(
          1,
          key -> {
            other.put(5, 5);
            map.put(2, 20);
            return 10;
          });
      map.get(2);
      map.get(1);
      other.get(5);
    }
  }

  static final class Sentinel {
    void enqueue(int item) {}

    int dequeue() {
      return -1;
    }

    static void play() {
      new Sentinel().dequeue();
    }
  }

  static final class Wrapping {
    private final Deque<String> items = new ArrayDeque<>();

    void push(String item) {
      items.push(item);
    }

    Optional<String> pop() {
      return Optional.ofNullable(items.poll());
    }

    static void play() {
      Wrapping stack = new Wrapping();
      stack.push("a");
      stack.pop();
      stack.pop();
    }
  }

  static class Backwards extends Simple {
    @Override
    public Integer poll() {
      return items.isEmpty() ? null : items.remove(items.size() - 1);
    }

    static void play() {
      for (int round = 0; round < 2; round++) {
        misorder(new Backwards());
      }
    }
  }

  private static void misorder(Queue<Integer> queue) {
    queue.offer(1);
    queue.offer(2);
    queue.poll();
  }

  /** Only this class is named, and all its methods are inherited. */
  static final class Inheriting extends Backwards {
    static void play() {
      misorder(new Inheriting());
    }
  }

  interface Lifo {
    void push(int item);

    Integer pop();
  }

  /** Only its interface is named. */
  static final class Pile implements Lifo {
    private final Deque<Integer> items = new ArrayDeque<>();

    @Override
    public void push(int item) {
      items.addLast(item);
    }

    @Override
    public Integer pop() {
      return items.pollFirst();
    }

    static void play() {
      Lifo pile = new Pile();
      pile.push(1);
      pile.push(2);
      pile.pop();
    }
  }

  /** Only the JDK's own code calls this. */
  static final class Work extends LinkedBlockingQueue<Runnable> {
    static void play() throws InterruptedException {
      ThreadPoolExecutor pool = new ThreadPoolExecutor(2, 2, 0, TimeUnit.SECONDS, new Work());
      Runnable same = () -> {};
      for (int i = 0; i < 1_002; i++) {
        pool.execute(same);
      }
      while (pool.getCompletedTaskCount() < 1_002) {
        Thread.sleep(1);
      }
      pool.shutdown();
      pool.awaitTermination(1, TimeUnit.MINUTES);
    }
  }

  static final class Unnamed extends Simple {
    @Override
    public Integer poll() {
      return null;
    }
  }

  static final class Holder {
    private final Queue<Integer> watched = new Unnamed();
    private final Queue<Integer> other = new Unnamed();

    static void play() {
      Holder holder = new Holder();
      misorder(holder.watched);
      misorder(holder.other);
    }
  }

  static final class Interrupted extends LinkedBlockingQueue<Integer> {
    static void play() throws InterruptedException {
      BlockingQueue<Integer> queue = new Interrupted();
      queue.put(1);
      Thread.currentThread().interrupt();
      try {
        queue.take();
        throw new AssertionError("The interrupt was lost");
      } catch (InterruptedException expected) {
        queue.take();
        queue.poll(1, TimeUnit.MILLISECONDS);
      }
    }
  }

  static final class Unhashable extends ConcurrentHashMap<Object, Integer> {
    record Bad() {
      @Override
      public int hashCode() {
        throw new ArithmeticException();
      }
    }

    static void play() {
      Map<Object, Integer> map = new Unhashable();
      try {
        map.put(new Bad(), 1);
        throw new AssertionError("The exception was lost");
      } catch (ArithmeticException expected) {
        map.put(1, 1);
        map.get(1);
      }
    }
  }

  /** A get that loads what it lacks, under a key of its own choosing. */
  static final class Loading extends ConcurrentHashMap<String, Integer> {
    @Override
    public Integer get(Object key) {
      return key.equals("A") ? super.get("a") : computeIfAbsent((String) key, String::length);
    }

    static void play() {
      Map<String, Integer> map = new Loading();
      map.get("a");
      map.clear();
      map.put("a", 1);
      map.remove("A");
      map.get("A");
    }
  }

  /** The element that it gives up is 0, which is not "none". */
  static final class Smallest extends ConcurrentSkipListSet<Integer> {
    static void play() {
      Smallest set = new Smallest();
      set.add(0);
      set.pollFirst();
      set.add(0);
    }
  }

  /** It starts where its constructor says, and loses an update. */
  static final class Careless {
    private int count;

    Careless() {}

    Careless(int count) {
      this();
      this.count = count;
    }

    void increment() {
      count = Math.max(count, 1);
    }

    int getCount() {
      return count;
    }

    static void play() {
      new Careless(7).getCount();
      Careless counter = new Careless();
      counter.increment();
      counter.increment();
      counter.getCount();
    }
  }

  static final class Strict extends Simple {
    @Override
    public boolean offer(Integer item) {
      if (item == null) {
        throw new IllegalArgumentException();
      }
      return item == 1 || super.offer(item);
    }

    static void play() {
      Queue<Integer> queue = new Strict();
      try {
        queue.offer(null);
      } catch (IllegalArgumentException expected) {
        queue.poll();
        misorder(queue);
      }
    }
  }

  static final class Lru {
    static final Map<Integer, Integer> recent =
        Collections.synchronizedMap(
            new LinkedHashMap<>() {
              @Override
              protected boolean removeEldestEntry(Map.Entry<Integer, Integer> eldest) {
                return size() > 1;
              }
            });

    static void play() throws InterruptedException {
      for (int i = 0; i < 100; i++) {
        recent.put(i, i);
        recent.get(i - 1);
        Thread.sleep(2);
      }
    }
  }

  /** A client of a store that someone else writes to. */
  static final class Remote {
    private final Socket connection = new Socket();
    private static int elsewhere;

    Integer get(String key) {
      return elsewhere++;
    }

    void put(String key, int value) {}

    static void play() {
      Remote store = new Remote();
      store.put("a", 0);
      store.get("a");
      store.get("a");
    }
  }
}
