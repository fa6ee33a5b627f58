package io.linwatch.system.watching;

import io.linwatch.system.watching.IndirectChanges.Store;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.IntSupplier;

/** Objects whose fields are used by lambdas, and by methods that are given the object. */
@SuppressWarnings({"UnusedVariable", "UnnecessaryLambda"})
public final class Reaching {
  private Reaching() {}

  public static void main(String[] args) throws InterruptedException {
    Lender.play();
    Accounts.play();
    Metered.play();
    Confined.play();
    Ranked.play();
  }

  /** Is changed by each kind of lambda that it can hand out. */
  static final class Lender {
    private final Deque<Integer> free = new ArrayDeque<>();

    void offer(Integer item) {
      free.add(item);
    }

    Integer poll() {
      return free.poll();
    }

    int size() {
      return free.size();
    }

    Consumer<Integer> getReturns() {
      return item -> free.add(item);
    }

    Consumer<Integer> byReference() {
      return this::takeBack;
    }

    private void takeBack(Integer item) {
      free.add(item);
    }

    static Consumer<Integer> fromOutside(Lender lender) {
      return item -> lender.free.add(item);
    }

    final class Desk {
      final Consumer<Integer> returns = item -> free.add(item);
    }

    static void play() {
      Lender lender = new Lender();
      for (Consumer<Integer> returns :
          List.of(
              lender.getReturns(),
              lender.byReference(),
              fromOutside(lender),
              lender.new Desk().returns)) {
        lender.poll();
        lender.offer(1);
        lender.poll();
        returns.accept(2);
        lender.poll();
        lender.poll();
      }
      // The one fault.
      lender.free.add(3);
      lender.poll();
    }
  }

  /** Is changed by methods that are given it. */
  static final class Accounts {
    private final Map<Integer, Integer> entries = new HashMap<>();

    Integer get(Integer key) {
      return entries.get(key);
    }

    Integer put(Integer key, Integer value) {
      return entries.put(key, value);
    }

    int size() {
      return entries.size();
    }

    static void move(long fee, Accounts from, Accounts to) {
      if (to != null) {
        to.entries.put(1, from.entries.remove(1));
      }
    }

    void robFrom(Accounts victim) {
      entries.put(1, victim.entries.remove(1));
    }

    void robIfPossible(long fee, Object victim) {
      if (victim instanceof Accounts accounts) {
        accounts.entries.put(1, 2);
      }
    }

    static final class Clerk {
      void close(Accounts accounts) {
        accounts.entries.clear();
      }
    }

    static void play() {
      Accounts a = new Accounts();
      Accounts b = new Accounts();
      Runnable look =
          () -> {
            a.get(1);
            b.get(1);
          };
      a.put(1, 1);
      look.run();
      move(0, a, b);
      look.run();
      a.robFrom(b);
      look.run();
      b.robIfPossible(0, a);
      look.run();
      new Clerk().close(a);
      look.run();
      move(0, a, null);
      look.run();
      // The one fault.
      b.entries.put(1, 9);
      look.run();
    }
  }

  /** Its lambdas only ask for the size, or run inside its calls. It loses each write. */
  static final class Metered extends Store {
    private final IntSupplier gauge = () -> entries.size();
    private final Runnable logger = () -> System.out.println(entries.size());

    @Override
    Integer put(Integer key, Integer value) {
      return Optional.of(key).map(found -> entries.remove(found)).orElse(null);
    }

    static void play() throws InterruptedException {
      Metered store = new Metered();
      IntSupplier gauge = store.gauge;
      Runnable logger = store.logger;
      use(
          store,
          () -> {
            System.out.println(gauge.getAsInt());
            logger.run();
          });
    }
  }

  /** Does the work of each call in a lambda, on another thread. It loses each write. */
  static final class Confined extends Store {
    @Override
    Integer put(Integer key, Integer value) {
      return CompletableFuture.supplyAsync(() -> entries.get(key)).join();
    }

    static void play() throws InterruptedException {
      use(new Confined(), () -> {});
    }
  }

  /** The monitor runs its comparator, which is a lambda that reads a field. */
  static final class Ranked {
    private final Comparator<Integer> order = Comparator.naturalOrder();
    private final PriorityQueue<Integer> items = new PriorityQueue<>((x, y) -> order.compare(y, x));

    Comparator<? super Integer> comparator() {
      return items.comparator();
    }

    void offer(Integer item) {
      items.add(item);
    }

    Integer poll() {
      return items.poll();
    }

    int size() {
      return items.size();
    }

    static void play() throws InterruptedException {
      Ranked ranked = new Ranked();
      for (int i = 0; i < 2_000; i++) {
        ranked.offer(i);
        ranked.offer(-i);
        ranked.poll();
        if (i % 100 == 0) {
          Thread.sleep(30); // Lets the checker compare while calls still come.
        }
      }
    }
  }
}
