package io.linwatch.internal.specs;

import io.linwatch.internal.history.Numbers;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sorts the objects inside a plain class into kinds, and reaches the fields of the user's own. */
final class ClassFields {
  private static final Set<Class<?>> VALUES =
      Set.of(String.class, Boolean.class, Character.class, UUID.class);

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return find(type);
        }
      };

  /** The static final fields of a class and its superclasses that could hold one of its objects. */
  private static final ClassValue<List<Field>> CONSTANTS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Stream.<Class<?>>iterate(
                  type, each -> each != null && !inJdk(each), Class::getSuperclass)
              .flatMap(holder -> Stream.of(holder.getDeclaredFields()))
              .filter(
                  field ->
                      Modifier.isStatic(field.getModifiers())
                          && Modifier.isFinal(field.getModifiers()))
              .filter(field -> field.getType().isAssignableFrom(type) && field.trySetAccessible())
              .toList();
        }
      };

  private ClassFields() {}

  /** The constant of its own class that an object is, if it is one. */
  static @Nullable Field asConstant(Object object) {
    for (Field field :
        CONSTANTS.get(
            object instanceof Enum<?> constant
                ? constant.getDeclaringClass()
                : object.getClass())) {
      if (read(field, object) == object) {
        return field;
      }
    }
    return null;
  }

  static boolean inJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** Whether an object never changes, and is compared by {@code equals}. */
  static boolean isValue(Object object) {
    Class<?> type = object.getClass();
    return Numbers.isNumber(object)
        || VALUES.contains(type)
        || object instanceof Enum<?>
        || type.getPackageName().equals("java.time");
  }

  /** Whether a class's objects can be equal without being the same. */
  static boolean hasEquals(Class<?> type) {
    try {
      return type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
    } catch (NoSuchMethodException anInterfaceWithoutIt) {
      return false;
    }
  }

  /**
   * Whether copies may share an object: a value, a constant, a lock, or a function that holds
   * nothing.
   */
  static boolean isShared(Object object) {
    Class<?> type = object.getClass();
    return isValue(object)
        || type == Object.class
        || type == Class.class
        || asConstant(object) != null
        || type.getPackageName().equals("java.util.concurrent.locks")
        || (inJdk(type) ? object instanceof Comparator<?> : type.isHidden() && of(type).isEmpty());
  }

  /** The instance fields of one of the user's classes, made accessible. */
  static List<Field> of(Class<?> type) {
    return FIELDS.get(type);
  }

  static @Nullable Object read(Field field, Object object) {
    try {
      return field.get(object);
    } catch (IllegalAccessException e) {
      throw new IllegalArgumentException("cannot read " + field, e);
    }
  }

  /** The error for a class whose state cannot be copied. */
  static IllegalArgumentException unsupported(Class<?> type) {
    return new IllegalArgumentException(
        "cannot copy a %s. Keep the state in values, arrays, your own classes and java.util collections"
            .formatted(type.getName()));
  }

  private static List<Field> find(Class<?> type) {
    List<Field> fields = new ArrayList<>();
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      // The skeletons in java.util keep only caches in their fields.
      boolean skeleton = owner.getName().startsWith("java.util.Abstract");
      for (Field field : skeleton ? new Field[0] : owner.getDeclaredFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          if (inJdk(owner) || !field.trySetAccessible()) {
            throw unsupported(owner);
          }
          fields.add(field);
        }
      }
    }
    return List.copyOf(fields);
  }
}
