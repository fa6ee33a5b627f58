package io.linwatch.internal.mapping;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import java.util.Arrays;

/** Chooses the built-in spec that a class's interfaces, or else its method names, imply. */
final class ImpliedSpec {
  private static final String ATOMIC = "java.util.concurrent.atomic.Atomic";

  private ImpliedSpec() {}

  static String of(ClassDescription subject) throws Declined {
    String objection = Libraries.objection(subject);
    if (objection != null) {
      throw new Declined(objection);
    }
    Contract known = Contract.ofKnown(subject);
    if (known != null) {
      return known.spec();
    }
    if (subject.is("java.util.Map")) {
      return map(subject);
    }
    if (subject.is("java.util.Set")) {
      return "set";
    }
    if (subject.is("java.util.Deque")) {
      return "deque";
    }
    if (subject.is("java.util.Queue")) {
      return queue(subject);
    }
    if (subject.is("java.util.concurrent.Semaphore")) {
      return "semaphore";
    }
    if (isAny(subject, "Integer", "Long", "IntegerArray", "LongArray")) {
      return "counter";
    }
    if (isAny(subject, "Boolean", "Reference", "ReferenceArray")) {
      return "register";
    }
    if (subject.descendsFrom(ATOMIC)) {
      throw new Declined("no built-in spec describes this kind of atomic");
    }
    return byMethodNames(subject);
  }

  private static String byMethodNames(ClassDescription subject) throws Declined {
    String contract = Contract.guess(subject);
    if (contract != null && (contract.equals("ids") || contract.equals("pool"))) {
      return contract;
    }
    boolean stack =
        declares(subject, "push") && declares(subject, "pop") && !subject.named("Queue");
    // What a list's methods suggest depends on the JDK, which has since given it addFirst.
    if (subject.is("java.util.List") && !stack) {
      throw new Declined(
          "it is a list, which no built-in spec describes; if it is used as a queue or a set, name that spec");
    }
    if (!subject.is("java.util.List")
        && has(subject, "deque", "poll-last")
        && has(subject, "deque", "add-first")) {
      return "deque";
    }
    if (stack) {
      return "stack";
    }
    if (has(subject, "queue", "enqueue")
        && (has(subject, "queue", "dequeue") || has(subject, "queue", "take"))) {
      return queue(subject);
    }
    if (has(subject, "map", "get", 1) && has(subject, "map", "put", 2)) {
      return map(subject);
    }
    if ((subject.named("Map") || subject.named("Table") || subject.named("Cache"))
        && WideShapes.of(subject, Family.MAP) != null) {
      return map(subject);
    }
    if (subject.named("Set") && WideShapes.of(subject, Family.SET) != null) {
      return "set";
    }
    if (subject.named("Cache")
        && subject.methods().stream().anyMatch(method -> Caches.loads(subject, method))) {
      return "cache";
    }
    if (has(subject, "multiset", "add", 1) && has(subject, "multiset", "count", 1)) {
      return "multiset";
    }
    if (has(subject, "multiset", "add", 1)
        && has(subject, "multiset", "contains", 1)
        && !subject.is("java.util.Collection")) {
      return "set";
    }
    if (has(subject, "counter", "add", 0)
        || (subject.named("Counter")
            && has(subject, "counter", "add", 1)
            && has(subject, "counter", "read", 0))
        || has(subject, "counter", "add-and-get")
        || has(subject, "counter", "get-and-add")) {
      return "counter";
    }
    if (has(subject, "counter", "read", 0) && has(subject, "counter", "write", 1)) {
      return "register";
    }
    if (contract != null) {
      return contract;
    }
    throw new Declined(
        "neither its interfaces nor its method names imply a spec; name one, as in watch="
            + subject.name()
            + ":queue, and map its methods in YAML if they have other names");
  }

  private static String map(ClassDescription subject) {
    return Libraries.evicts(subject) ? "cache" : "map";
  }

  private static String queue(ClassDescription subject) {
    if (subject.is("java.util.PriorityQueue")
        || subject.is("java.util.concurrent.PriorityBlockingQueue")
        || subject.named("Priority")
        || subject.named("Heap")
        || subject.methods().stream()
            .anyMatch(method -> method.name().matches("comparator|.*Min"))) {
      return "priority-queue";
    }
    return subject.named("Stack") || subject.named("LIFO") || subject.named("Lifo")
        ? "stack"
        : "queue";
  }

  private static boolean isAny(ClassDescription subject, String... atomics) {
    return Arrays.stream(atomics).anyMatch(kind -> subject.is(ATOMIC + kind));
  }

  private static boolean declares(ClassDescription subject, String name) {
    return subject.methods().stream().anyMatch(method -> method.name().equals(name));
  }

  private static boolean has(ClassDescription subject, String spec, String operation) {
    return has(subject, spec, operation, 0) || has(subject, spec, operation, 1);
  }

  private static boolean has(ClassDescription subject, String spec, String operation, int arity) {
    BuiltIn<?> builtIn = BuiltIns.named(spec);
    OperationType wanted = builtIn.type(operation);
    return subject.methods().stream()
        .filter(method -> method.arity() == arity)
        .anyMatch(method -> wanted.equals(builtIn.forMethod(subject.plainName(method), arity)));
  }
}
