package io.linwatch.internal.values;

import io.linwatch.internal.history.Numbers;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.WeakHashMap;

/** Tells which objects cannot change between a call and the moment that it is checked. */
public final class Immutables {
  private static final Set<Class<?>> PLAIN =
      Set.of(
          String.class,
          Boolean.class,
          Character.class,
          UUID.class,
          Instant.class,
          Duration.class,
          LocalDate.class,
          LocalDateTime.class);
  private static final ClassLoader SYSTEM = ClassLoader.getSystemClassLoader();
  private static final int MAX_DEPTH = 6;

  /** What may happen to an object's equality. */
  enum Nature {
    /** Nothing: all its fields are final, and of types of which the same holds. */
    FROZEN,
    /** Nothing: it is equal only to itself. */
    ITSELF,
    /** It changes when the application changes the object. */
    MUTABLE,
    /** It changes by itself, when the collector clears a reference. */
    FADING
  }

  private final Map<Class<?>, Nature> judged = new WeakHashMap<>();
  private final Map<Class<?>, Boolean> steady = new WeakHashMap<>();

  /**
   * Whether an object is a plain value: one that is compared by {@code equals}, runs no application
   * code and keeps no class loader alive.
   */
  public static boolean plain(Object value) {
    Class<?> type = value.getClass();
    if (type == Integer.class || type == Long.class || type == String.class) {
      return true;
    }
    return value instanceof Enum<?>
        ? permanent(type)
        : type == Tuple.class || (type.getClassLoader() == null && plainClass(type));
  }

  /** Whether an object keeps its place in an order: it is frozen, and so is what it compares by. */
  public boolean keepsItsRank(Object value, CodeReader code) {
    return plain(value)
        || (frozen(value) && steady.computeIfAbsent(value.getClass(), code::comparesSteadily));
  }

  /** Whether a class is never unloaded. */
  public static boolean permanent(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == SYSTEM;
  }

  /** Whether all of an object's fields are final, and of types of which the same holds. */
  public boolean frozen(Object value) {
    return plain(value) || nature(value) == Nature.FROZEN;
  }

  static boolean frozenClass(Class<?> type) {
    return frozen(type, 1);
  }

  Nature nature(Object value) {
    return judged.computeIfAbsent(value.getClass(), Immutables::judge);
  }

  private static Nature judge(Class<?> type) {
    try {
      if (frozen(type, 0)) {
        return Nature.FROZEN;
      }
      if (type.getMethod("equals", Object.class).getDeclaringClass() == Object.class) {
        return Nature.ITSELF;
      }
      boolean fading =
          Reference.class.isAssignableFrom(type)
              || Fields.ofInstances(type).stream()
                  .anyMatch(field -> Reference.class.isAssignableFrom(field.getType()));
      return fading ? Nature.FADING : Nature.MUTABLE;
    } catch (NoSuchMethodException | LinkageError e) {
      return Nature.MUTABLE;
    }
  }

  private static boolean frozen(Class<?> type, int depth) {
    if (type.isPrimitive() || plainClass(type) || Enum.class.isAssignableFrom(type)) {
      return true;
    }
    if (type.isArray()
        || Reference.class.isAssignableFrom(type)
        || depth > MAX_DEPTH
        || (depth > 0 && !isFinal(type.getModifiers()))) {
      return false;
    }
    return Fields.ofInstances(type).stream()
        .allMatch(field -> isFinal(field.getModifiers()) && frozen(field.getType(), depth + 1));
  }

  /** Whether a comparator, with all that it captured, reads nothing that could change. */
  public static boolean stateless(Object comparator, Fields fields, CodeReader code) {
    try {
      return stateless(comparator, fields, code, 0);
    } catch (ReflectiveOperationException | LinkageError e) {
      return false;
    }
  }

  private static boolean stateless(Object value, Fields fields, CodeReader code, int depth)
      throws ReflectiveOperationException {
    if (!code.comparesSteadily(value.getClass())) {
      return false;
    }
    if (plain(value) || value instanceof Enum<?>) {
      return true;
    }
    if (value.getClass().isArray() || depth > MAX_DEPTH) {
      return false;
    }
    for (Field field : Fields.ofInstances(value.getClass())) {
      if (!isFinal(field.getModifiers())) {
        return false;
      }
      Object held = field.getType().isPrimitive() ? null : fields.read(value, field);
      if (held != null && !stateless(held, fields, code, depth + 1)) {
        return false;
      }
    }
    return true;
  }

  private static boolean plainClass(Class<?> type) {
    return Numbers.isNumberClass(type) || PLAIN.contains(type);
  }

  private static boolean isFinal(int modifiers) {
    return Modifier.isFinal(modifiers);
  }
}
