package io.linwatch.internal.specs;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Stands in for the application's listeners and functions, which must not run a second time. */
final class Callbacks {
  private static final InvocationHandler DOES_NOTHING =
      (proxy, method, arguments) -> {
        if (method.getDeclaringClass() == Object.class) {
          return switch (method.getName()) {
            case "equals" -> proxy == arguments[0];
            case "hashCode" -> System.identityHashCode(proxy);
            default -> "a callback";
          };
        }
        if (method.getReturnType() == void.class) {
          return null;
        }
        // An exception would count as the method's result.
        throw new AssertionError(
            "the plain class needs the answer of a function that it was passed, which is never run twice; map that method to forget");
      };

  private Callbacks() {}

  /**
   * Whether an object is a lambda, or has an interface with nothing but methods to be told things.
   */
  static boolean is(Object object) {
    Class<?> type = object.getClass();
    return !ClassFields.inJdk(type)
        && !ClassFields.hasEquals(type)
        && (type.isHidden() || interfacesOf(type).stream().anyMatch(Callbacks::onlyListens));
  }

  private static boolean onlyListens(Class<?> type) {
    List<Method> methods =
        Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .toList();
    return !type.isSealed()
        && !AutoCloseable.class.isAssignableFrom(type)
        && !methods.isEmpty()
        && methods.stream().allMatch(method -> method.getReturnType() == void.class);
  }

  /** An object with the same interfaces, as a loader sees them, which does nothing. */
  static Object standIn(
      Object callback, @Nullable ClassLoader loader, UnaryOperator<Class<?>> own) {
    Class<?>[] types =
        interfacesOf(callback.getClass()).stream().map(own).distinct().toArray(Class<?>[]::new);
    return Proxy.newProxyInstance(loader, types, DOES_NOTHING);
  }

  private static List<Class<?>> interfacesOf(Class<?> type) {
    List<Class<?>> all = new ArrayList<>();
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      all.addAll(List.of(each.getInterfaces()));
    }
    return all;
  }
}
