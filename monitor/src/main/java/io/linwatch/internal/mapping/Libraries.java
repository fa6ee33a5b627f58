package io.linwatch.internal.mapping;

import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the JDK and some common libraries do that their interfaces do not say. */
public final class Libraries {
  static final String CAFFEINE = "com.github.benmanes.caffeine.cache.";
  private static final String SPRING_MAP = "org.springframework.util.ConcurrentReferenceHashMap";
  private static final String HASH_MAP = "java.util.concurrent.ConcurrentHashMap";

  private static final List<String> REMOTE =
      List.of(
          "org.redisson.",
          "com.hazelcast.",
          "org.infinispan.",
          "org.apache.ignite.",
          "org.apache.geode.",
          "org.springframework.data.redis.",
          "net.openhft.chronicle.");

  private static final Pattern VIEW =
      Pattern.compile(
          "java\\.util\\.(Collections\\$Unmodifiable.*|ReverseOrder.*|(concurrent\\.)?\\w*(Map|Set|List|table)\\$(?!KeySetView).*)");

  private Libraries() {}

  /** Whether a class is known to be changed through its public methods and its views alone. */
  public static boolean known(String type) {
    return type.startsWith("java.")
        || type.startsWith(CAFFEINE)
        || type.startsWith(SPRING_MAP)
        || type.startsWith("com.google.common.")
        || type.contains("jctools.")
        || type.startsWith("org.agrona.");
  }

  /** Whether a class's views are known to change it only through methods that are intercepted. */
  public static boolean viewsAreSeen(String type) {
    return type.startsWith("java.util.concurrent.")
        || type.startsWith(CAFFEINE)
        || type.equals(Caches.GUAVA_MAP)
        || type.contains("jctools.");
  }

  /** Whether a method that is not public is nonetheless a way into a known class. */
  public static boolean hiddenEntry(String type, String method) {
    return (type.equals(HASH_MAP) && (method.equals("putVal") || method.equals("replaceNode")))
        || (type.startsWith(CAFFEINE) && method.equals("put"))
        || (type.equals(Caches.GUAVA_MAP)
            && (method.equals("get") || method.equals("getIfPresent") || method.equals("refresh")))
        || (type.equals("java.util.concurrent.Semaphore") && method.equals("reducePermits"));
  }

  /** Why no built-in spec can be assumed for a class, or null if one can. */
  static @Nullable String objection(ClassDescription subject) {
    if (subject.is("java.util.concurrent.DelayQueue")
        || subject.is("java.util.concurrent.ScheduledThreadPoolExecutor$DelayedWorkQueue")) {
      return "it gives out elements by the clock, not in the order they came";
    }
    if (subject.is("java.util.concurrent.SynchronousQueue")) {
      return "it holds nothing: two calls meet, which no sequential spec describes";
    }
    if (VIEW.matcher(subject.name()).matches()) {
      return "it is a view of another collection, which can change unseen; watch that one instead";
    }
    if (subject.named("MpscCompound")) {
      return "it is several queues side by side, with no order between them";
    }
    if (subject.is("java.util.concurrent.atomic.Striped64")) {
      return "its sum is not an atomic snapshot";
    }
    if (subject.descendsFrom("com.google.common.cache.") && !subject.is(Caches.GUAVA_MAP)) {
      return "it is a front for a map that cannot be reached through it; watch com.google.common.cache.Cache instead";
    }

    if (subject.is(CAFFEINE + "Cache")) {
      return "it is a front for a map; watch the class or field of its asMap() instead";
    }
    if (REMOTE.stream().anyMatch(subject::descendsFrom)) {
      return "it is a client of a store that other processes can change unseen";
    }
    return null;
  }

  /** Whether entries may vanish from a map. */
  static boolean evicts(ClassDescription subject) {
    return (subject.descendsFrom(CAFFEINE) && !subject.is(CAFFEINE + "UnboundedLocalCache"))
        || subject.is(SPRING_MAP)
        || subject.is("com.google.common.collect.MapMakerInternalMap")
        || subject.is(Caches.GUAVA_MAP)
        || subject.is("java.util.WeakHashMap")
        || (subject.is("java.util.LinkedHashMap") && !subject.fromJdk())
        || (!known(subject.name())
            && List.of("Cache", "Lru", "LRU", "Expir", "Weak", "Soft", "Evict").stream()
                .anyMatch(subject::named));
  }

  /** Whether a map compares keys by identity. Caffeine's generated class names say so with a W. */
  static boolean identityKeys(ClassDescription subject) {
    return namedForIdentity(subject) || subject.name().startsWith(CAFFEINE + "W");
  }

  /** Whether a map may compare even boxes and strings by identity, in its conditional updates. */
  static boolean identityValues(ClassDescription subject) {
    return namedForIdentity(subject)
        || subject.is(Caches.GUAVA_MAP)
        || subject.name().matches(Pattern.quote(CAFFEINE) + "[SW]I[A-Z]*");
  }

  private static boolean namedForIdentity(ClassDescription subject) {
    return List.of("IdentityHash", "IdentityMap", "IdentitySet").stream().anyMatch(subject::named);
  }

  /** Whether a container may hold null, so that holding a value and returning one differ. */
  public static boolean holdsNull(ClassDescription subject) {
    return subject.is(SPRING_MAP)
        || subject.is("java.util.LinkedList")
        || (subject.is("java.util.Map") && !subject.is("java.util.concurrent.ConcurrentMap"));
  }

  /** The mapping of a method that is a library's own, or null. */
  static @Nullable Mapping map(ClassDescription subject, Signature method) {
    String name = method.name();
    if (subject.is(HASH_MAP) && !subject.proxied()) {
      // Bulk calls and views all go through two methods that name their key.
      if (hiddenEntry(HASH_MAP, name)) {
        return name.equals("putVal")
            ? Shapes.onKey("put", List.of(1), Mapping.Result.VALUE)
            : Shapes.forgetKey();
      }
      if (subject.fromJdk() && changesKeyByKey(subject) && name.matches("putAll|replaceAll")) {
        return Mapping.TRANSPARENT;
      }
    }
    if (subject.is(CAFFEINE + "LocalCache") && subject.name().startsWith(CAFFEINE)) {
      if (name.matches("put|replace|compute|computeIfAbsent") && method.arity() > 2) {
        return Shapes.forgetKey();
      }
      if (name.equals("getIfPresent")) {
        return Shapes.onKey("get", List.of(), Mapping.Result.VALUE);
      }
      return name.matches(
              "get|keySet|values|entrySet|(put|replace|compute|merge|remove|clear|invalidate).*")
          ? null
          : Mapping.TRANSPARENT;
    }
    if (subject.is(Caches.GUAVA_MAP)) {
      return Caches.ofGuava(method);
    }
    if (subject.types().stream().anyMatch(type -> type.contains("jctools."))
        && name.matches("lv[A-Z].*|reprobes|print")) {
      return Mapping.TRANSPARENT;
    }
    return null;
  }

  /**
   * What a method means instead for some arguments. For {@code putVal}, that is when its third is
   * true. For {@code replaceNode}, it is when its second is null, with the third null and with it
   * not.
   */
  public static List<Mapping> variants(ClassDescription subject, Signature method) {
    return switch (subject.is(HASH_MAP) ? method.name() : "") {
      case "putVal" -> List.of(Shapes.onKey("put-if-absent", List.of(1), Mapping.Result.VALUE));
      case "replaceNode" ->
          List.of(
              Shapes.onKey("remove", List.of(), Mapping.Result.VALUE),
              Shapes.onKey("remove-if", List.of(2), Mapping.Result.PRESENT));
      default -> List.of();
    };
  }

  /**
   * The name of the one method through which an operation acts, or null if it may use any. Whatever
   * else it calls on its object is a call of its own: Caffeine refreshes an entry inside a read,
   * and may run a listener inside a write.
   */
  public static @Nullable String actsThrough(ClassDescription subject, Signature method) {
    if (subject.is(Caches.GUAVA_MAP) && !subject.proxied()) {
      return method.name().matches("compute.+|merge") ? "compute" : "";
    }
    if (!subject.is(CAFFEINE + "LocalCache") || subject.proxied()) {
      return null;
    }
    return switch (method.name()) {
      case "putIfAbsent" -> "put";
      case "get" -> "getIfPresent";
      default -> method.name();
    };
  }

  /** Whether a method does nothing but call a hidden entry, so that one hook serves for both. */
  public static boolean onlyCallsHiddenEntry(String type, String method) {
    return type.equals(HASH_MAP) && (method.equals("put") || method.equals("putIfAbsent"));
  }

  /** Whether every change to a map, through views too, passes a method that names the key. */
  public static boolean changesKeyByKey(ClassDescription subject) {
    return subject.is(HASH_MAP)
        && subject.methods().stream().filter(m -> hiddenEntry(HASH_MAP, m.name())).count() == 2;
  }
}
