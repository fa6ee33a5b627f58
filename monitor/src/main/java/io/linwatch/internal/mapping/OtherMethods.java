package io.linwatch.internal.mapping;

import java.util.Set;

/** What is known, by name, of the methods that are no operation of a spec. */
public final class OtherMethods {
  private static final Set<String> READ_ONLY =
      words(
          "size isEmpty empty isFull length capacity remainingCapacity mappingCount estimatedSize"
              + " toString hashCode equals clone comparator containsAll containsValue toArray"
              + " forEach stream parallelStream spliterator keys elements hasWaitingConsumer"
              + " getWaitingConsumerCount getMap getMappedValue relaxedPeek currentProducerIndex"
              + " currentConsumerIndex addedCount removedCount intValue longValue floatValue"
              + " doubleValue byteValue shortValue getPlain isFair hasQueuedThreads getQueueLength"
              + " first last floor ceiling lower higher firstEntry lastEntry floorEntry"
              + " ceilingEntry lowerEntry higherEntry indexOf lastIndexOf");

  /** Read-only too, but an operation of some specs. */
  private static final Set<String> QUERIES =
      words(
          "contains containsKey firstKey lastKey floorKey ceilingKey lowerKey higherKey getFirst"
              + " getLast");

  private static final Set<String> VIEWS =
      words(
          "iterator descendingIterator listIterator keySet values entrySet navigableKeySet"
              + " descendingKeySet descendingMap descendingSet subMap headMap tailMap subSet"
              + " headSet tailSet subList reversed asMap sequencedKeySet"
              + " sequencedValues sequencedEntrySet");

  private static final Set<String> SAY_IF_CHANGED =
      words(
          "remove removeFirstOccurrence removeLastOccurrence removeAll retainAll removeIf addAll"
              + " drainTo drain fill tryTransfer pollFirst pollLast pollFirstEntry pollLastEntry");

  private static final Set<String> BULK_READS = words("forEach search reduce");
  private static final Set<String> MUTATING =
      words(
          "remove retain clear add put set poll offer push pop take replace compute merge drain"
              + " enqueue dequeue insert delete commit cancel");

  private static final Set<String> LOOKS =
      words("get is has next previous peek contains compare find estimate tryAdvance trySplit");

  private OtherMethods() {}

  private static Set<String> words(String text) {
    return Set.of(text.split(" "));
  }

  /** Whether a name in camel case begins with one of the words. */
  private static boolean startsWithAny(String name, Set<String> words) {
    for (int end = 1; end < name.length(); end++) {
      if (Character.isUpperCase(name.charAt(end)) && words.contains(name.substring(0, end))) {
        return true;
      }
    }
    return words.contains(name);
  }

  /** Whether a method of the JDK only reads, and is no operation of any spec. */
  public static boolean onlyReads(String name) {
    return READ_ONLY.contains(name) || startsWithAny(name, BULK_READS);
  }

  static boolean isQuery(String name) {
    return QUERIES.contains(name);
  }

  /** Whether a method of this name hands out a view. */
  public static boolean givesView(String name) {
    return VIEWS.contains(name);
  }

  /** Whether a method of a view or other nested class may, by its name, change its owner. */
  public static boolean mayMutate(String name) {
    return startsWithAny(name, MUTATING);
  }

  /** Whether such a method, by its name, only looks at its owner. */
  public static boolean onlyLooks(String name) {
    return onlyReads(name) || givesView(name) || startsWithAny(name, LOOKS);
  }

  static Mapping map(ClassDescription subject, Signature method) {
    String name = method.name();
    boolean jdkDefined =
        subject.descendsFrom("java.util.concurrent.ConcurrentHashMap") && onlyReads(name);
    if (READ_ONLY.contains(name) || QUERIES.contains(name) || jdkDefined) {
      // A callback may do anything, so what it calls must count.
      return method.takesFunction() || subject.fromJdk() ? Mapping.TRANSPARENT : Mapping.QUIET;
    }
    if (givesView(name)) {
      return Mapping.VIEW;
    }
    if (!subject.proxied() && (method.inInterface() || actsThroughOthers(subject, method))) {
      return Mapping.TRANSPARENT;
    }
    // A hash map's clear() can pass bins that a resize has yet to fill.
    if (name.equals("clear")
        && subject.name().startsWith("java.util.concurrent.")
        && !subject.name().contains("HashMap")) {
      return Mapping.CLEAR;
    }
    boolean standard = subject.is("java.util.Collection") || subject.is("java.util.Map");
    if (!standard || !SAY_IF_CHANGED.contains(name) || method.timed() || method.returnsNothing()) {
      return Mapping.FORGET;
    }
    if (method.returnsBoolean() || method.returnsPrimitiveNumber()) {
      return method.takesFunction() ? Mapping.FORGET_IF_CHANGED_ITSELF : Mapping.FORGET_IF_CHANGED;
    }
    return name.startsWith("poll") ? Mapping.FORGET_IF_PRESENT : Mapping.FORGET;
  }

  /** The atomics' update loops, which are made of a read and a compare-and-set. */
  private static boolean actsThroughOthers(ClassDescription subject, Signature method) {
    return subject.descendsFrom("java.util.concurrent.atomic.")
        && method.name().matches("getAnd(Update|Accumulate)|(update|accumulate)AndGet");
  }
}
