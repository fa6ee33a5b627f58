package io.linwatch.demo.load;

import static io.linwatch.demo.load.Workloads.COMPONENTS;
import static io.linwatch.demo.load.Workloads.HEAP_CAPACITY;
import static io.linwatch.demo.load.Workloads.RELAXATION;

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
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * An object that the demo can run.
 *
 * @param name what {@code --object} calls it
 * @param type the class to watch
 * @param spec the spec that it should meet
 * @param parameters that spec's parameters
 * @param round the calls after which one thread replaces the object with a fresh one
 * @param workload makes an object and the roles of its threads
 */
public record Subject(
    String name,
    Class<?> type,
    String spec,
    Map<String, String> parameters,
    long round,
    Function<Workloads, List<Role>> workload) {
  /** One object for the whole run. A blocking one is never replaced: that would strand a take. */
  private static final long ENDLESS = Long.MAX_VALUE;

  /** Often enough that a fault which ruins an object is seen again. */
  private static final long LONG = 50_000;

  private static final Map<String, String> NONE = Map.of();
  private static final Map<String, String> DISTINCT = Map.of("distinct", "true");

  /** The papers' objects, each with a built-in spec. The first is the default. */
  public static final List<Subject> ALL =
      List.of(
          new Subject(
              "herlihy-wing-queue",
              HerlihyWingQueue.class,
              "queue",
              DISTINCT,
              ENDLESS,
              Workloads::herlihyWingQueue),
          new Subject(
              "bounded-queue",
              BoundedQueue.class,
              "queue",
              DISTINCT,
              ENDLESS,
              Workloads::boundedQueue),
          new Subject(
              "priority-queue",
              SkewHeap.class,
              "priority-queue",
              NONE,
              LONG,
              Workloads::priorityQueue),
          new Subject(
              "bounded-priority-queue",
              BoundedHeap.class,
              "priority-queue",
              Map.of("capacity", "" + HEAP_CAPACITY),
              LONG,
              Workloads::boundedPriorityQueue),
          new Subject(
              "semiqueue",
              Semiqueue.class,
              "semiqueue",
              Map.of("k", "" + RELAXATION),
              ENDLESS,
              Workloads::semiqueue),
          new Subject(
              "stuttering-queue",
              StutteringQueue.class,
              "stuttering-queue",
              Map.of("j", "" + RELAXATION),
              ENDLESS,
              Workloads::stutteringQueue),
          new Subject("set", LazySet.class, "set", NONE, LONG, Workloads::set),
          new Subject(
              "multiset", CountingMultiset.class, "multiset", NONE, LONG, Workloads::multiset),
          new Subject(
              "register",
              LamportRegister.class,
              "register",
              Map.of("initial", "0"),
              ENDLESS,
              Workloads::register),
          new Subject(
              "treiber-stack", TreiberStack.class, "stack", NONE, LONG, Workloads::treiberStack),
          new Subject(
              "michael-scott-queue",
              MichaelScottQueue.class,
              "queue",
              NONE,
              LONG,
              Workloads::michaelScottQueue),
          new Subject(
              "snapshot",
              JayantiSnapshot.class,
              "snapshot",
              Map.of("size", "" + COMPONENTS),
              ENDLESS,
              Workloads::snapshot),
          // These two race only while they grow, so their rounds are short.
          new Subject("b-tree", BLinkTree.class, "map", NONE, 300, Workloads::bTree),
          new Subject(
              "union-find", UnionFind.class, "union-find", NONE, 100, Workloads::unionFind));

  /** Those, and a service's class that is its own spec. */
  public static final List<Subject> WITH_SERVICE =
      Stream.concat(
              ALL.stream(),
              Stream.of(
                  new Subject("ledger", Ledger.class, "self", NONE, 2_000, Workloads::ledger)))
          .toList();

  /** The subject of that name, or an {@link IllegalArgumentException} that lists the names. */
  public static Subject named(String name) {
    return WITH_SERVICE.stream()
        .filter(subject -> subject.name.equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown object \"%s\"; the objects are %s".formatted(name, WITH_SERVICE)));
  }

  /** This subject as an item of the list of watches in the agent's configuration. */
  public String yaml() {
    return "  - {class: %s, spec: %s, parameters: %s}\n"
        .formatted(type.getName(), spec, parameters.toString().replace("=", ": "));
  }

  @Override
  public String toString() {
    return name;
  }
}
