package io.linwatch.demo.load;

import io.linwatch.demo.objects.BLinkTree;
import io.linwatch.demo.objects.BoundedHeap;
import io.linwatch.demo.objects.BoundedQueue;
import io.linwatch.demo.objects.CountingMultiset;
import io.linwatch.demo.objects.HerlihyWingQueue;
import io.linwatch.demo.objects.JayantiSnapshot;
import io.linwatch.demo.objects.LamportRegister;
import io.linwatch.demo.objects.LazySet;
import io.linwatch.demo.objects.Ledger;
import io.linwatch.demo.objects.MichaelScottQueue;
import io.linwatch.demo.objects.Semiqueue;
import io.linwatch.demo.objects.SkewHeap;
import io.linwatch.demo.objects.StutteringQueue;
import io.linwatch.demo.objects.TreiberStack;
import io.linwatch.demo.objects.UnionFind;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** For each kind of object: makes a fresh one, and the roles of the threads that call it. */
record Workloads(boolean faulty, boolean yields) {
  static final int THREADS = 4;
  static final int RELAXATION = 2;
  static final int HEAP_CAPACITY = 4;
  static final int COMPONENTS = 2;
  static final int ELEMENTS = 16;

  /** Multiplies a small number into both halves of a long, so that a torn read shows. */
  private static final long BOTH_HALVES = (1L << 32) + 1;

  List<Role> herlihyWingQueue() {
    var queue = new HerlihyWingQueue<Long>(faulty, yields);
    return new Pipeline(2, 2, 16).roles(queue::enqueue, queue::take);
  }

  List<Role> boundedQueue() {
    var queue = new BoundedQueue<Long>(16, faulty, yields);
    return new Pipeline(2, 2, 16).roles(queue::enqueue, queue::take);
  }

  List<Role> semiqueue() {
    var queue = new Semiqueue<Long>(RELAXATION, faulty, yields);
    return new Pipeline(2, 2, 4).roles(queue::enqueue, queue::take);
  }

  List<Role> stutteringQueue() {
    var queue = new StutteringQueue<Long>(RELAXATION, faulty, yields);
    return new Pipeline(2, RELAXATION + 1, 4).roles(queue::enqueue, queue::take);
  }

  List<Role> priorityQueue() {
    var heap = new SkewHeap<Long>(faulty, yields);
    return Churn.roles(heap::enqueue, heap::dequeue);
  }

  List<Role> boundedPriorityQueue() {
    var heap = new BoundedHeap<Long>(HEAP_CAPACITY, faulty, yields);
    return Churn.roles(heap::offer, heap::poll);
  }

  List<Role> treiberStack() {
    var stack = new TreiberStack<Long>(faulty, yields);
    return Churn.roles(stack::push, stack::pop);
  }

  List<Role> michaelScottQueue() {
    var queue = new MichaelScottQueue<Long>(faulty, yields);
    return Churn.roles(queue::enqueue, queue::dequeue);
  }

  List<Role> set() {
    var set = new LazySet(faulty, yields);
    return everyThread(
        random -> {
          int element = random.nextInt(ELEMENTS);
          switch (random.nextInt(3)) {
            case 0 -> set.add(element);
            case 1 -> set.remove(element);
            default -> set.contains(element);
          }
        });
  }

  List<Role> multiset() {
    var multiset = new CountingMultiset<Integer>(faulty, yields);
    return everyThread(
        random -> {
          int element = random.nextInt(ELEMENTS);
          // More removes than adds, so that counters keep dying.
          switch (random.nextInt(4)) {
            case 0 -> multiset.add(element);
            case 1 -> multiset.count(element);
            default -> multiset.remove(element);
          }
        });
  }

  List<Role> register() {
    var register = new LamportRegister(faulty, yields);
    Role reader = Role.always(random -> register.read());
    Role writer = Role.always(random -> register.write(random.nextInt(ELEMENTS) * BOTH_HALVES));
    return List.of(writer, reader, reader);
  }

  List<Role> bTree() {
    var tree = new BLinkTree(faulty, yields);
    return everyThread(
        random -> {
          int key = random.nextInt(64);
          switch (random.nextInt(4)) {
            case 0 -> tree.get(key);
            case 1 -> tree.remove(key);
            default -> tree.put(key, random.nextInt(100));
          }
        });
  }

  List<Role> snapshot() {
    var snapshot = new JayantiSnapshot<Integer>(COMPONENTS, faulty, yields);
    return List.of(
        Role.always(random -> snapshot.write(0, random.nextInt(ELEMENTS))),
        Role.always(random -> snapshot.write(1, random.nextInt(ELEMENTS))),
        Role.always(random -> snapshot.scan()));
  }

  List<Role> unionFind() {
    var sets = new UnionFind(ELEMENTS, faulty, yields);
    return everyThread(
        random -> {
          int a = random.nextInt(ELEMENTS);
          int b = random.nextInt(ELEMENTS);
          if (random.nextInt(4) == 0) {
            sets.unite(a, b);
          } else {
            sets.sameSet(a, b);
          }
        });
  }

  List<Role> ledger() {
    var ledger = new Ledger(faulty, yields);
    return everyThread(
        random -> {
          int account = random.nextInt(3);
          switch (random.nextInt(4)) {
            case 0 -> ledger.deposit(account, 10L * random.nextInt(1, 10));
            case 1 -> ledger.withdraw(account, 10L * random.nextInt(1, 10));
            case 2 -> ledger.transfer(account, random.nextInt(3), 10L * random.nextInt(1, 10));
            default -> ledger.balance(account);
          }
          // A service does other work between its calls.
          LockSupport.parkNanos(20_000);
        });
  }

  private static List<Role> everyThread(Consumer<RandomGenerator> call) {
    return Collections.nCopies(THREADS, Role.always(call));
  }
}
