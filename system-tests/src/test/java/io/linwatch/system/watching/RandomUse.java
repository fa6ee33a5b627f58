package io.linwatch.system.watching;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Scanner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Makes a collection or an atomic from its class's name, and calls its methods at random. */
public final class RandomUse {
  private static final String METHODS =
      "(offer|add|poll|peek|remove)(First|Last)?|push|pop|element|contains(Key)?|replace|putIfAbsent"
          + "|get|set|getOrDefault|getAnd(Set|Add|Increment)|(add|decrement)AndGet|compareAndSet"
          + "|tryAcquire|release|availablePermits|drainPermits";

  private RandomUse() {}

  public static Object make(String name) {
    try {
      return construct(name);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(name, e);
    }
  }

  private static Object construct(String name) throws ReflectiveOperationException {
    if (name.contains("caffeine")) {
      return Caffeine.newBuilder().build().asMap();
    } else if (name.endsWith("KeySetView")) {
      return ConcurrentHashMap.newKeySet();
    }
    Class<?> type = Class.forName(name);
    return name.matches(".*(Array|Array(Blocking)?Queue|Semaphore)")
        ? type.getConstructor(int.class).newInstance(4)
        : type.getConstructor().newInstance();
  }

  public static void useUntilInputEnds(Object... objects) throws Exception {
    Thread waiter = new Thread(() -> new Scanner(System.in, StandardCharsets.UTF_8).hasNextLine());
    waiter.start();
    Random random = new Random(1);
    while (waiter.isAlive()) {
      for (Object object : objects) {
        List<Method> methods = methodsOf(object);
        for (int i = 0; i < 500; i++) {
          call(object, methods.get(random.nextInt(methods.size())), random);
        }
      }
      Thread.sleep(20);
    }
  }

  private static List<Method> methodsOf(Object object) {
    Class<?> type =
        Modifier.isPublic(object.getClass().getModifiers()) ? object.getClass() : Map.class;
    return Stream.of(type.getMethods())
        .filter(
            method -> method.getName().matches(object instanceof Map ? METHODS + "|put" : METHODS))
        .filter(
            method ->
                Stream.of(method.getParameterTypes())
                    .allMatch(each -> each.isPrimitive() || each.isInstance(1L)))
        .sorted(Comparator.comparing(Method::toString))
        .toList();
  }

  private static void call(Object object, Method method, Random random) throws Exception {
    Object[] arguments =
        Stream.of(method.getParameterTypes())
            .map(
                type ->
                    type == boolean.class
                        ? (Object) random.nextBoolean()
                        : type == int.class
                            ? (Object) random.nextInt(4)
                            : (Object) (1L + random.nextInt(4)))
            .toArray();
    try {
      method.invoke(object, arguments);
    } catch (InvocationTargetException refused) {
      // Empty, full or out of range: the agent has seen that too.
    }
  }
}
