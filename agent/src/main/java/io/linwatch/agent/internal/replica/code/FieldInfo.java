package io.linwatch.agent.internal.replica.code;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;

/**
 * One field.
 *
 * @param index its place among an object's fields, superclasses' first; -1 if it is static
 * @param sort the first letter of its descriptor
 * @param holdsWaiters whether the JDK keeps waiting threads in it
 */
public record FieldInfo(
    Field field, int index, char sort, long offset, boolean isFinal, boolean holdsWaiters) {
  public static FieldInfo of(Field field, int index) {
    return new FieldInfo(
        field,
        index,
        sortOf(field.getType()),
        Memory.offset(field),
        Modifier.isFinal(field.getModifiers()),
        Jdk.isLock(field.getDeclaringClass())
            ? field.getType().getName().endsWith("Node")
            : Jdk.has(field.getDeclaringClass()) && field.getType() == Thread.class);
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
