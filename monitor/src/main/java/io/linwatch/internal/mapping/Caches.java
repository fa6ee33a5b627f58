package io.linwatch.internal.mapping;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.CacheSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.values.Fields;
import io.linwatch.spec.Spec;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The caches of Guava and Caffeine. Each is a front for a map that every call goes through, so that
 * map is what is watched.
 */
public final class Caches {
  static final String GUAVA_MAP = "com.google.common.cache.LocalCache";
  private static final String CAFFEINE = Libraries.CAFFEINE;

  /** The field in which a front holds its map; none for any other class. */
  private static final ClassValue<List<Field>> MAP_FIELD =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          String name = type.getName();
          boolean front =
              name.startsWith(CAFFEINE)
                  ? name.matches(".*Local(Manual|Loading)Cache")
                  : mapBehind(name) != null;
          return front
              ? Fields.ofInstances(type).stream()
                  .filter(field -> field.getName().matches("cache|localCache"))
                  .toList()
              : List.of();
        }
      };

  private Caches() {}

  /**
   * The class of the map behind a cache of this class or interface, or null if it is no such cache.
   */
  public static @Nullable String mapBehind(String type) {
    return switch (type) {
      case "com.google.common.cache.Cache",
          "com.google.common.cache.LoadingCache",
          GUAVA_MAP + "$LocalManualCache",
          GUAVA_MAP + "$LocalLoadingCache" ->
          GUAVA_MAP;
      case CAFFEINE + "Cache", CAFFEINE + "LoadingCache" -> CAFFEINE + "LocalCache";
      default -> null;
    };
  }

  /** The map behind an object if that is such a cache, or else the object. */
  public static Object behind(Object object, Fields fields) {
    try {
      List<Field> held = MAP_FIELD.get(object.getClass());
      return held.isEmpty()
          ? object
          : Objects.requireNonNullElse(fields.read(object, held.get(0)), object);
    } catch (ReflectiveOperationException unreadable) {
      // The front itself is then declined, with the reason.
      return object;
    }
  }

  /** Whether a method of a nested class is the one through which a cache runs a loader. */
  public static boolean runsLoader(String type, String method) {
    return type.equals(GUAVA_MAP + "$Segment") && method.equals("loadSync");
  }

  public static boolean showsLoads(ClassDescription subject) {
    return subject.is(GUAVA_MAP) && !subject.proxied();
  }

  /** Whether one of Guava's was built to keep every entry. */
  static boolean keepsAll(Object guava) {
    Fields fields = Fields.OPEN_ONLY;
    return fields.read(guava, "maxWeight") instanceof Long weight
        && weight < 0
        && Stream.of("expireAfterAccessNanos", "expireAfterWriteNanos")
            .allMatch(name -> isZero(fields.read(guava, name)))
        && Stream.of("keyStrength", "valueStrength")
            .allMatch(name -> String.valueOf(fields.read(guava, name)).equals("STRONG"));
  }

  /** Whether an object is one of Guava's that reloads entries by itself, which cannot be seen. */
  public static boolean refreshesUnseen(Plan plan, Object object) {
    return plan.subject().is(GUAVA_MAP) && !isZero(Fields.OPEN_ONLY.read(object, "refreshNanos"));
  }

  private static boolean isZero(@Nullable Object nanos) {
    return nanos instanceof Long number && number == 0;
  }

  /**
   * Whether a method takes a key and a loader, or takes a key in a cache that was given a loader.
   */
  static boolean loads(ClassDescription subject, Signature method) {
    if (Libraries.known(subject.name()) || method.returnsNothing() || method.returnsBoolean()) {
      return false;
    }
    String name = subject.plainName(method);
    if (method.arity() == 2) {
      return name.matches("get|getOr(Load|Compute|Create|Put)|computeIfAbsent|load")
          && method.computeFunction() < 0
          && subject.isFunction(method.parameters().get(1));
    }
    return method.arity() == 1
        && subject.declarations().holdsLoader()
        && subject.named("Cache")
        && name.matches("get|getUnchecked|getOrLoad");
  }

  /** The mapping of one of the methods of Guava's map, or null if it has the usual one. */
  static @Nullable Mapping ofGuava(Signature method) {
    return switch (method.name()) {
      case "get" -> method.arity() == 2 ? Shapes.load() : null;
      // The new value is stored later, by ways that are not intercepted.
      case "refresh" -> Mapping.ESCAPES;
      case "putAll", "getOrDefault" -> Mapping.TRANSPARENT;
      default -> null;
    };
  }

  /**
   * Whether a history has a load whose value Guava may rightly have returned without keeping it. A
   * write that overlaps a load wins, and in a cache that evicts, nobody can tell when it was
   * stored.
   */
  public static boolean mayNotHaveKeptLoad(Plan plan, Spec<?> spec, History history) {
    if (!plan.subject().is(GUAVA_MAP) || !(spec instanceof MapSpec map)) {
      return false;
    }
    Predicate<Operation> disturbs =
        call -> isLoad(call) ? spec instanceof CacheSpec : !map.typeOf(call).reads();
    return history.operations().stream()
        .filter(load -> isLoad(load) && !map.typeOf(load).reads())
        .anyMatch(
            load ->
                history.operations().stream()
                    .filter(disturbs)
                    .anyMatch(other -> other != load && overlap(load, other)));
  }

  /**
   * Whether a history has a miss that overlaps a change, in a cache whose entries may expire. The
   * reader may find an entry expired that the writer had found alive, and both are right.
   */
  public static boolean mayHaveExpiredMeanwhile(Plan plan, Spec<?> spec, History history) {
    // Caffeine names a class by its features: A and W are for expiry, and MW is for a weight.
    boolean expires =
        plan.subject().is(GUAVA_MAP)
            || plan.subject()
                .name()
                .replace("MW", "")
                .matches(Pattern.quote(CAFFEINE) + "[SW][SI][A-Z]*[AW]R?");
    if (!expires || !(spec instanceof CacheSpec cache)) {
      return false;
    }
    return history.operations().stream()
        .filter(
            miss ->
                cache.typeOf(miss).reads()
                    && miss.status() == Status.OK
                    && (miss.result() == null || miss.result().equals(false)))
        .anyMatch(
            miss ->
                history.operations().stream()
                    .anyMatch(change -> !cache.typeOf(change).reads() && overlap(miss, change)));
  }

  private static boolean overlap(Operation a, Operation b) {
    return a.invokedAt() < b.respondedAt() && b.invokedAt() < a.respondedAt();
  }

  private static boolean isLoad(Operation call) {
    return String.valueOf(call.method()).endsWith("CacheLoader)");
  }
}
