package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.values.Fields;
import java.lang.ref.Reference;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds existing objects by following references from threads and from the application's static
 * fields. It is for a holder that only long-running methods touch: those keep their old bytecode.
 */
final class HeapWalk {
  private static final int MOST_OBJECTS = 300_000;

  private final JdkInternals internals;
  private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
  private final Deque<Object> next = new ArrayDeque<>();
  private final Map<Class<?>, List<Field>> references = new HashMap<>();

  HeapWalk(JdkInternals internals) {
    this.internals = internals;
  }

  void visit(Class<?>[] loaded, Consumer<Object> visitor) {
    Thread.getAllStackTraces().keySet().forEach(this::add);
    internals.virtualThreads().forEach(this::add);
    for (Class<?> type : loaded) {
      ClassLoader loader = type.getClassLoader();
      if (loader != null
          && loader != HeapWalk.class.getClassLoader()
          && internals.initialised(type)) {
        fields(type, true).forEach(field -> follow(null, field));
      }
    }
    for (Object object = next.poll(); object != null; object = next.poll()) {
      visitor.accept(object);
      if (object instanceof Object[] array) {
        for (int i = 0; i < Math.min(array.length, 4096); i++) {
          add(array[i]);
        }
      } else {
        for (Field field : references.computeIfAbsent(object.getClass(), t -> fields(t, false))) {
          follow(object, field);
        }
      }
    }
  }

  private static List<Field> fields(Class<?> type, boolean statics) {
    try {
      return (statics ? Stream.of(type.getDeclaredFields()) : Fields.ofInstances(type).stream())
          .filter(field -> Modifier.isStatic(field.getModifiers()) == statics)
          .filter(field -> !field.getType().isPrimitive())
          .toList();
    } catch (LinkageError missingType) {
      return List.of();
    }
  }

  private void follow(@Nullable Object holder, Field field) {
    try {
      add(internals.read(holder, field));
    } catch (ReflectiveOperationException unreadable) {
      // What only this field refers to is found when the application next touches the field.
    }
  }

  private void add(@Nullable Object object) {
    boolean leadsNowhere =
        object == null
            || object instanceof String
            || object instanceof Number
            || object instanceof Class
            || object instanceof ClassLoader
            || object instanceof Reference
            || object.getClass().getClassLoader() == HeapWalk.class.getClassLoader()
            || object.getClass().getName().startsWith("jdk.internal.");
    if (object != null && !leadsNowhere && seen.size() < MOST_OBJECTS && seen.add(object)) {
      next.add(object);
    }
  }
}
