package io.linwatch.internal.mapping;

import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Calls an object's public getters by name. That runs application code. */
public final class Getter {
  private static final ClassValue<Map<String, Method>> METHODS =
      new ClassValue<>() {
        @Override
        protected Map<String, Method> computeValue(Class<?> type) {
          Map<String, Method> methods = new HashMap<>();
          for (Class<?> owner : ClassDescription.hierarchy(type)) {
            for (Method method : owner.getDeclaredMethods()) {
              if (method.getParameterCount() == 0
                  && owner != Object.class
                  && method.trySetAccessible()) {
                methods.putIfAbsent(method.getName(), method);
              }
            }
          }
          return methods;
        }
      };

  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields = Fields.ofInstances(type);
          return fields.stream().allMatch(Field::trySetAccessible) ? fields : List.of();
        }
      };

  private final String[] names;

  /** The getter that these methods, joined by dots, lead to. */
  public Getter(String path) {
    names = path.split("\\.", -1);
  }

  /** What it returns, or null if there is none or it throws. */
  public @Nullable Object read(@Nullable Object object) {
    try {
      for (int i = 0; i < names.length && object != null; i++) {
        Method method = METHODS.get(object.getClass()).get(names[i]);
        object = method == null ? null : method.invoke(object);
      }
      return object;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
      return null;
    }
  }

  /**
   * The values of an object's fields, in the order of their declarations; null if they are closed.
   */
  public static @Nullable List<@Nullable Object> fields(Object object) {
    List<@Nullable Object> values = new ArrayList<>(2);
    try {
      for (Field field : FIELDS.get(object.getClass())) {
        values.add(field.get(object));
      }
    } catch (IllegalAccessException e) {
      return null;
    }
    return values.isEmpty() ? null : values;
  }
}
