package io.linwatch.internal.mapping;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TransferQueue;
import org.jspecify.annotations.Nullable;

/** Asks a container how much it holds. */
public final class Sizes {
  /** The answer when the container cannot say. */
  public static final long UNKNOWN = Long.MAX_VALUE;

  private Sizes() {}

  /** What its {@code size()} says. This runs application code. */
  public static long of(Object container) {
    try {
      long size;
      if (container instanceof Collection<?> collection) {
        size = collection.size();
      } else if (container instanceof Map<?, ?> map) {
        size = map.size();
      } else {
        size = call(container, "size") instanceof Number number ? number.longValue() : UNKNOWN;
      }
      return size < 0 ? UNKNOWN : size;
    } catch (ReflectiveOperationException | RuntimeException | LinkageError | AssertionError e) {
      return UNKNOWN;
    }
  }

  /** Whether a class has a {@code size()} at all. */
  public static boolean measurable(Class<?> type) {
    return Collection.class.isAssignableFrom(type)
        || Map.class.isAssignableFrom(type)
        || find(type, "size") != null;
  }

  /** The size of one of the JDK's concurrent queues, unless that takes a longer walk. */
  public static long quickly(Object queue, int longestWalk) {
    if (queue instanceof BlockingQueue<?> counted && !(queue instanceof TransferQueue)) {
      return counted.size();
    }
    if (!(queue instanceof Collection<?> linked)) {
      return UNKNOWN;
    }
    int size = 0;
    for (Iterator<?> elements = linked.iterator(); elements.hasNext(); elements.next()) {
      if (++size > longestWalk) {
        return UNKNOWN;
      }
    }
    return size;
  }

  static @Nullable Object call(Object object, String name) throws ReflectiveOperationException {
    Method method = find(object.getClass(), name);
    if (method == null || !method.trySetAccessible()) {
      throw new NoSuchMethodException(name);
    }
    return method.invoke(object);
  }

  private static @Nullable Method find(Class<?> subclass, String name) {
    for (Class<?> type = subclass; type != null; type = type.getSuperclass()) {
      for (Method method : type.getDeclaredMethods()) {
        if (method.getName().equals(name)
            && method.getParameterCount() == 0
            && !Modifier.isPrivate(method.getModifiers())) {
          return method;
        }
      }
    }
    return null;
  }
}
