package io.linwatch.internal.mapping;

import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a class's declarations say beyond the names in its signatures. It too holds only names.
 *
 * @param functions the types of its parameters that are functions with a result
 * @param futures for each method that returns a future, the type that the future gives
 * @param fields for each class that a method returns, the types of its fields if all are final
 * @param holdsLoader whether a constructor is given a function from one value to another
 */
public record Declarations(
    Set<String> functions,
    Map<String, String> futures,
    Map<String, List<String>> fields,
    boolean holdsLoader) {
  static final Declarations NONE = new Declarations(Set.of(), Map.of(), Map.of(), false);

  static Declarations of(Class<?> type) {
    if (type.getClassLoader() == null) {
      return NONE;
    }
    Set<String> functions = new HashSet<>();
    Map<String, String> futures = new HashMap<>();
    Map<String, List<String>> fields = new HashMap<>();
    try {
      for (Class<?> owner : ClassDescription.hierarchy(type)) {
        for (Method method :
            owner.getClassLoader() == null ? new Method[0] : owner.getDeclaredMethods()) {
          Stream.of(method.getParameterTypes())
              .filter(each -> inputsOf(each) >= 0)
              .map(Class::getName)
              .forEach(functions::add);
          Class<?> result = method.getReturnType();
          if (!method.isBridge()
              && (Future.class.isAssignableFrom(result)
                  || CompletionStage.class.isAssignableFrom(result))) {
            futures.putIfAbsent(Signature.of(method).toString(), eventual(method));
          } else if (method.getName().equals("get") && result.getClassLoader() != null) {
            fields.put(result.getName(), finalFields(result));
          }
        }
      }
      boolean holdsLoader =
          Stream.of(type.getDeclaredConstructors())
              .flatMap(each -> Stream.of(each.getParameterTypes()))
              .anyMatch(Declarations::isLoader);
      return new Declarations(functions, futures, fields, holdsLoader);
    } catch (LinkageError | TypeNotPresentException missingType) {
      return NONE;
    }
  }

  /** How many parameters a functional interface takes; -1 if it is none, or gives no result. */
  private static int inputsOf(Class<?> type) {
    Method only = onlyMethod(type);
    return only == null
            || only.getReturnType() == void.class
            || only.getReturnType() == boolean.class
            || type == Iterable.class
            || type == Comparator.class
            || type == Comparable.class
        ? -1
        : only.getParameterCount();
  }

  private static boolean isLoader(Class<?> type) {
    Method only = onlyMethod(type);
    return inputsOf(type) == 1 && only != null && !only.getReturnType().isPrimitive();
  }

  private static @Nullable Method onlyMethod(Class<?> type) {
    if (!Modifier.isAbstract(type.getModifiers()) || type.isPrimitive() || type.isArray()) {
      return null;
    }
    List<Method> open =
        Stream.of(type.getMethods())
            .filter(method -> Modifier.isAbstract(method.getModifiers()))
            .toList();
    return open.size() == 1 ? open.get(0) : null;
  }

  private static String eventual(Method method) {
    if (!(method.getGenericReturnType() instanceof ParameterizedType future)) {
      return Object.class.getName();
    }
    Type given = future.getActualTypeArguments()[0];
    given = given instanceof ParameterizedType generic ? generic.getRawType() : given;
    if (given == Void.class
        || (given instanceof WildcardType wildcard
            && wildcard.getUpperBounds()[0] == Object.class)) {
      return "void";
    }
    return given == Boolean.class
        ? "boolean"
        : given instanceof Class<?> plain ? plain.getName() : Object.class.getName();
  }

  private static List<String> finalFields(Class<?> type) {
    List<Field> all = Fields.ofInstances(type);
    return all.stream().allMatch(field -> Modifier.isFinal(field.getModifiers()))
        ? all.stream().map(field -> field.getType().getName()).toList()
        : List.of();
  }
}
