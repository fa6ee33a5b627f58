package io.linwatch.internal.specs;

import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.RecordComponent;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Copies the graph of a plain class. It makes each object empty and fills it later, so that cycles
 * and long chains need no recursion. Collections are filled last, when their keys can be hashed.
 */
final class DeepCopy {
  private static final List<String> UNMODIFIABLE =
      List.of(
          "java.util.ImmutableCollections$",
          "java.util.Collections$Empty",
          "java.util.Collections$Singleton");

  private static final ClassValue<Constructor<?>> BARE_CONSTRUCTORS =
      new ClassValue<>() {
        @Override
        protected Constructor<?> computeValue(Class<?> type) {
          return bareConstructor(type);
        }
      };

  private final IdentityHashMap<Object, Object> tokens;
  private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();
  private final Queue<Object> unfilled = new ArrayDeque<>();
  private final Deque<Runnable> collections = new ArrayDeque<>();

  DeepCopy(IdentityHashMap<Object, Object> tokens) {
    this.tokens = tokens;
  }

  Object of(Object root) {
    Object copy = Objects.requireNonNull(copy(root));
    while (!unfilled.isEmpty()) {
      Object original = unfilled.remove();
      try {
        fill(Objects.requireNonNull(copies.get(original)), copiedContents(original));
      } catch (IllegalAccessException e) {
        throw ClassFields.unsupported(original.getClass());
      }
    }
    collections.forEach(Runnable::run);
    return copy;
  }

  private @Nullable Object copy(@Nullable Object original) {
    if (original == null || tokens.containsKey(original) || ClassFields.isShared(original)) {
      return original;
    }
    Object copy = copies.get(original);
    if (copy == null) {
      try {
        copy = whole(original);
        if (copy == null) {
          copy = empty(original);
          unfilled.add(original);
        }
      } catch (ReflectiveOperationException e) {
        throw ClassFields.unsupported(original.getClass());
      }
      copies.put(original, copy);
    }
    return copy;
  }

  private List<@Nullable Object> copiedContents(Object original) {
    List<@Nullable Object> contents = Contents.of(original);
    contents.replaceAll(this::copy);
    return contents;
  }

  /** A finished copy of an object that cannot be filled later, or need not be; else null. */
  private @Nullable Object whole(Object original) throws ReflectiveOperationException {
    Class<?> type = original.getClass();
    if (type.isRecord()) {
      return newRecord(type, copiedContents(original));
    } else if (!ClassFields.inJdk(type)) {
      return null;
    } else if (isUnmodifiable(type)) {
      return unmodifiable(original);
    } else if (original instanceof Optional<?> optional) {
      return optional.map(this::copy);
    } else if (original instanceof BitSet bits) {
      return bits.clone();
    } else if (original instanceof StringBuilder text) {
      return new StringBuilder(text.length()).insert(0, text);
    } else if (original instanceof AtomicInteger number) {
      return new AtomicInteger(number.get());
    } else if (original instanceof AtomicLong number) {
      return new AtomicLong(number.get());
    }
    return original instanceof AtomicBoolean flag ? new AtomicBoolean(flag.get()) : null;
  }

  static Object newRecord(Class<?> type, List<@Nullable Object> components)
      throws ReflectiveOperationException {
    Constructor<?> canonical =
        type.getDeclaredConstructor(
            Stream.of(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new));
    canonical.setAccessible(true);
    return canonical.newInstance(components.toArray());
  }

  /** An object whose constructor has not run. */
  static Object newBare(Class<?> type) throws ReflectiveOperationException {
    return BARE_CONSTRUCTORS.get(type).newInstance();
  }

  static boolean isUnmodifiable(Class<?> type) {
    return UNMODIFIABLE.stream().anyMatch(type.getName()::startsWith);
  }

  /** An unmodifiable collection is shared if all in it is; otherwise only a list can be copied. */
  private Object unmodifiable(Object original) {
    if (Contents.of(original).stream().allMatch(item -> copy(item) == item)) {
      return original;
    } else if (original instanceof List<?>) {
      return copiedContents(original).stream().toList();
    }
    throw ClassFields.unsupported(original.getClass());
  }

  private Object empty(Object original) throws ReflectiveOperationException {
    Class<?> type = original.getClass();
    if (type.isArray()) {
      return Array.newInstance(type.getComponentType(), Array.getLength(original));
    } else if (!ClassFields.inJdk(type)) {
      return newBare(type);
    } else if (original instanceof PriorityQueue<?> queue) {
      return new PriorityQueue<>((Comparator<?>) copy(queue.comparator()));
    } else if (original instanceof TreeMap<?, ?> map) {
      return new TreeMap<>((Comparator<?>) copy(map.comparator()));
    } else if (original instanceof TreeSet<?> set) {
      return new TreeSet<>((Comparator<?>) copy(set.comparator()));
    } else if (original instanceof Cloneable) {
      // A clone keeps settings that no method shows, such as a LinkedHashMap's access order.
      return (original instanceof EnumSet<?> ? EnumSet.class : type)
          .getMethod("clone")
          .invoke(original);
    } else if (original instanceof BlockingQueue<?>) {
      throw ClassFields.unsupported(type);
    }
    return type.getConstructor().newInstance();
  }

  @SuppressWarnings("unchecked") // Each copy gets copies of what its original holds.
  private void fill(Object copy, List<@Nullable Object> contents) throws IllegalAccessException {
    if (copy.getClass().isArray()) {
      for (int i = 0; i < contents.size(); i++) {
        Array.set(copy, i, contents.get(i));
      }
    } else if (!ClassFields.inJdk(copy.getClass())) {
      List<Field> fields = ClassFields.of(copy.getClass());
      for (int i = 0; i < contents.size(); i++) {
        fields.get(i).set(copy, contents.get(i));
      }
    } else if (copy instanceof Map<?, ?> map) {
      map.clear();
      collections.push(
          () -> {
            for (int i = 0; i < contents.size(); i += 2) {
              ((Map<Object, Object>) map).put(contents.get(i), contents.get(i + 1));
            }
          });
    } else if (copy instanceof Collection<?> collection) {
      collection.clear();
      Runnable refill = () -> ((Collection<Object>) collection).addAll(contents);
      if (copy instanceof List<?>) {
        refill.run();
      } else {
        collections.push(refill);
      }
    } else {
      ((AtomicReference<Object>) copy).set(contents.get(0));
    }
  }

  /** A constructor that runs none of the class's code, as serialization uses. */
  private static Constructor<?> bareConstructor(Class<?> type) {
    if (type.isHidden()) {
      throw new IllegalArgumentException("cannot copy a lambda that captures a variable");
    }
    try {
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory");
      return (Constructor<?>)
          factory
              .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  factory.getMethod("getReflectionFactory").invoke(null),
                  type,
                  Object.class.getConstructor());
    } catch (ReflectiveOperationException e) {
      throw new IllegalArgumentException(
          "a plain class as a spec needs the module jdk.unsupported", e);
    }
  }
}
