package io.linwatch.internal.specs;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Gives a plain class the application's objects in the classes of its own loader.
 *
 * <p>The agent loads a second copy of a plain class, and of each class that it uses, so that it can
 * change nothing of the application's. An {@code Order} of the application is then no {@code Order}
 * to it, and is copied field by field. An object with no {@code equals} always has the same copy.
 */
final class ArgumentCopies {
  private static final int DEEPEST = 64;

  private final @Nullable ClassLoader loader;
  private final Map<Object, Object> byIdentity = new WeakHashMap<>();

  ArgumentCopies(@Nullable ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * The object itself if it needs no copy.
   *
   * @param originals is given each copy that has an identity, with the object that it stands for
   * @throws IllegalArgumentException if it cannot be copied
   */
  Object of(Object original, IdentityHashMap<Object, Object> originals) {
    if (loader == null) {
      return original;
    }
    try {
      return copy(original, originals, new IdentityHashMap<>(), 0);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IllegalArgumentException(
          "cannot copy a %s for the plain class: %s"
              .formatted(original.getClass().getName(), e.getClass().getName()),
          e);
    }
  }

  private Object copy(
      Object original,
      IdentityHashMap<Object, Object> originals,
      IdentityHashMap<Object, Object> done,
      int depth)
      throws ReflectiveOperationException {
    Class<?> type =
        original instanceof Enum<?> constant ? constant.getDeclaringClass() : original.getClass();
    boolean container =
        original instanceof Object[]
            || (Fields.inJdk(type)
                && (original instanceof Collection<?>
                    || original instanceof Map<?, ?>
                    || original instanceof Optional<?>));
    Class<?> own = ownClass(type);
    Object earlier = done.get(original);
    if (earlier != null || (own == type && !container)) {
      return earlier != null ? earlier : original;
    }
    if (original instanceof Enum<?> constant) {
      return Stream.of(own.getEnumConstants())
          .filter(each -> ((Enum<?>) each).name().equals(constant.name()))
          .map(Object.class::cast)
          .findAny()
          .orElse(original);
    }
    if (depth > DEEPEST) {
      throw new IllegalArgumentException("an argument is nested too deeply to copy");
    }
    Object copy = container || type.isRecord() ? null : empty(original, own, originals);
    done.put(original, copy);
    List<@Nullable Object> contents = Contents.of(original);
    List<@Nullable Object> parts = new ArrayList<>();
    for (Object part : contents) {
      parts.add(part == null ? null : copy(part, originals, done, depth + 1));
    }
    if (copy != null) {
      List<Field> fields = Fields.of(own);
      for (int i = 0; i < parts.size(); i++) {
        fields.get(i).set(copy, parts.get(i));
      }
      return copy;
    }
    if (own == type
        && IntStream.range(0, parts.size()).allMatch(i -> parts.get(i) == contents.get(i))) {
      return original;
    }
    return container ? container(original, own, parts) : DeepCopy.newRecord(own, parts);
  }

  private Class<?> ownClass(Class<?> type) {
    try {
      return Fields.inJdk(type) || type.getClassLoader() == loader
          ? type
          : Class.forName(type.getName(), false, loader);
    } catch (ClassNotFoundException unknownToThePlainClass) {
      return type;
    }
  }

  private Object empty(Object original, Class<?> own, IdentityHashMap<Object, Object> originals)
      throws ReflectiveOperationException {
    if (Fields.hasEquals(own)) {
      return DeepCopy.newBare(own);
    }
    synchronized (byIdentity) {
      Object copy = byIdentity.get(original);
      if (copy == null) {
        copy = DeepCopy.newBare(own);
        byIdentity.put(original, copy);
      }
      originals.put(copy, original);
      return copy;
    }
  }

  private Object container(Object original, Class<?> own, List<@Nullable Object> parts) {
    if (own.isArray()) {
      return parts.toArray((Object[]) Array.newInstance(own.getComponentType(), 0));
    } else if (original instanceof Optional<?>) {
      return Optional.ofNullable(parts.get(0));
    } else if (original instanceof Map<?, ?>) {
      Map<@Nullable Object, @Nullable Object> map =
          original instanceof SortedMap<?, ?> sorted
              ? new TreeMap<>(order(sorted.comparator()))
              : new LinkedHashMap<>();
      for (int i = 0; i < parts.size(); i += 2) {
        map.put(parts.get(i), parts.get(i + 1));
      }
      return map;
    } else if (original instanceof SortedSet<?> sorted) {
      Set<@Nullable Object> set = new TreeSet<>(order(sorted.comparator()));
      set.addAll(parts);
      return set;
    }
    return original instanceof Set<?>
        ? new LinkedHashSet<>(parts)
        : original instanceof Queue<?> && !(original instanceof List<?>)
            ? new ArrayDeque<>(parts)
            : parts;
  }

  @SuppressWarnings("unchecked") // It gets copies of what it compared.
  private @Nullable Comparator<Object> order(@Nullable Comparator<?> comparator) {
    return comparator == null ? null : (Comparator<Object>) of(comparator, new IdentityHashMap<>());
  }
}
