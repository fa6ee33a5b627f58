package io.linwatch.internal.mapping;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The classes whose spec is known, because the tests hold each of them to it. */
public final class KnownClasses {
  /** Those of the JDK, and those of libraries that have one name. */
  public static final Set<String> NAMES =
      Stream.of(
              in(
                  "java.util.",
                  "ArrayDeque LinkedList PriorityQueue Stack HashMap LinkedHashMap TreeMap Hashtable HashSet LinkedHashSet TreeSet"),
              in(
                  "java.util.concurrent.",
                  "ConcurrentLinkedQueue LinkedBlockingQueue ArrayBlockingQueue LinkedTransferQueue"
                      + " PriorityBlockingQueue ConcurrentLinkedDeque LinkedBlockingDeque"
                      + " ConcurrentHashMap ConcurrentHashMap$KeySetView ConcurrentSkipListMap"
                      + " ConcurrentSkipListSet CopyOnWriteArraySet Semaphore"),
              in(
                  "java.util.concurrent.atomic.Atomic",
                  "Integer Long Boolean Reference IntegerArray LongArray ReferenceArray"),
              in(
                  "org.jctools.",
                  "maps.NonBlockingHashMap maps.NonBlockingHashMapLong queues.MpmcArrayQueue"),
              in("org.agrona.concurrent.", "ManyToManyConcurrentArrayQueue"),
              in(Libraries.CAFFEINE, "UnboundedLocalCache"))
          .flatMap(names -> names)
          .collect(Collectors.toUnmodifiableSet());

  /** Caffeine generates a class for each choice of features, named by their initials. */
  private static final Pattern BOUNDED_CAFFEINE =
      Pattern.compile(Pattern.quote(Libraries.CAFFEINE) + "[SW][SI][A-Z]*");

  private KnownClasses() {}

  private static Stream<String> in(String prefix, String names) {
    return Stream.of(names.split(" ")).map(prefix::concat);
  }

  /**
   * The names of the methods that a class adds to the known class that it is or extends. Null if
   * there is none, or if it overrides a method of that class.
   */
  static @Nullable Set<String> additions(Class<?> type) {
    Class<?> known = type;
    while (!NAMES.contains(known.getName())
        && !Contract.isKnown(known.getName())
        && !known.getName().equals(Caches.GUAVA_MAP)
        && !BOUNDED_CAFFEINE.matcher(known.getName()).matches()) {
      known = known.getSuperclass();
      if (known == null) {
        return null;
      }
    }
    Set<String> added = new HashSet<>();
    for (Class<?> subclass = type; subclass != known; subclass = subclass.getSuperclass()) {
      methodNames(subclass).forEach(added::add);
    }
    added.remove("toString");
    boolean overrides =
        !added.isEmpty()
            && ClassDescription.hierarchy(known).stream()
                .flatMap(KnownClasses::methodNames)
                .anyMatch(added::contains);
    return overrides ? null : Set.copyOf(added);
  }

  private static Stream<String> methodNames(Class<?> type) {
    return Stream.of(type.getDeclaredMethods())
        .filter(method -> (method.getModifiers() & (Modifier.STATIC | Modifier.PRIVATE)) == 0)
        .map(Method::getName);
  }
}
