package io.linwatch.agent.internal.replica.code;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Set;

/**
 * One field.
 *
 * @param index its place among an object's fields, superclasses' first; -1 if it is static
 * @param sort the first letter of its descriptor
 * @param base for a static field, what its offset counts from
 * @param holdsWaiters whether the JDK keeps waiting threads in it
 * @param bookkeeping whether the JDK counts changes in it, or keeps a view in it for next time
 */
public record FieldInfo(
    Field field,
    int index,
    char sort,
    Object base,
    long offset,
    boolean isFinal,
    boolean holdsWaiters,
    boolean bookkeeping) {
  private static final Set<String> VIEWS =
      Set.of("keySet", "values", "entrySet", "navigableKeySet", "descendingMap");

  public static FieldInfo of(Field field, int index) {
    return new FieldInfo(
        field,
        index,
        sortOf(field.getType()),
        index < 0 ? Memory.base(field) : field,
        Memory.offset(field),
        Modifier.isFinal(field.getModifiers()),
        Jdk.isLock(field.getDeclaringClass())
            ? field.getType().getName().endsWith("Node")
            : Jdk.has(field.getDeclaringClass()) && field.getType() == Thread.class,
        Jdk.has(field.getDeclaringClass())
            && (field.getName().equals("modCount")
                || (Map.class.isAssignableFrom(field.getDeclaringClass())
                    && VIEWS.contains(field.getName()))));
  }

  /** {@code L} for every reference, or else a primitive's descriptor. */
  public static char sortOf(Class<?> type) {
    return type.isPrimitive() ? type.descriptorString().charAt(0) : 'L';
  }

  public String name() {
    return field.getName();
  }

  public Class<?> owner() {
    return field.getDeclaringClass();
  }

  @Override
  public String toString() {
    return ClassInfo.shortName(owner()) + "." + name();
  }
}
