package io.linwatch.internal.mapping;

import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Tells the mocks and spies of a test from real objects. A mock answers what it was told to, and
 * counts every call, so it is neither judged nor asked for its size. This initialises no framework.
 */
public final class Mocks {
  private static final Pattern FRAMEWORK =
      Pattern.compile("(org\\.(mockito|easymock|jmock|spockframework)|io\\.mockk)\\..*");

  /**
   * An inline mock has the very class that it mocks. Its framework puts one of these on the boot
   * class path, with a static map of objects that know which instances are mocks.
   */
  private static final List<String> DISPATCHERS =
      List.of(
          "org.mockito.internal.creation.bytebuddy.inject.MockMethodDispatcher",
          "io.mockk.proxy.jvm.dispatcher.JvmMockKDispatcher");

  private record Registry(Map<?, ?> dispatchers, Method isMock) {}

  private static final int WRAPPERS = 3;

  /** A framework takes far longer than this from loading its dispatcher to making a mock. */
  private static final long LOOK_INTERVAL = 5_000_000;

  private static volatile long lookedAt = System.nanoTime() - 2 * LOOK_INTERVAL;
  private static final BootPackages BOOT = new BootPackages();
  private static volatile List<Registry> registries = List.of();

  private static final ClassValue<Boolean> GENERATED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return type.getClassLoader() != null && isGenerated(type);
        }
      };

  private static final ClassValue<Boolean> HOLDS_STATE =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return Sizes.measurable(type)
              || ClassDescription.hierarchy(type).stream()
                  .anyMatch(each -> each.getName().startsWith("java.util.concurrent.atomic."));
        }
      };

  private static final ClassValue<List<Field>> CONTAINERS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          return Fields.ofInstances(type).stream()
              .filter(
                  field ->
                      holdsState(field.getType())
                          || (field.getType() == Object.class
                              && field.getDeclaringClass().getClassLoader() != null))
              .toList();
        }
      };

  private Mocks() {}

  /** Whether any framework has begun to make inline mocks. */
  private static boolean inlineMocks() {
    if (registries.isEmpty() && System.nanoTime() - lookedAt > LOOK_INTERVAL) {
      lookedAt = System.nanoTime();
      // Looking for a package costs far less than failing to find a class.
      for (String name : DISPATCHERS) {
        if (BOOT.has(name.substring(0, name.lastIndexOf('.')))) {
          registries = Stream.concat(registries.stream(), registriesIn(name)).toList();
        }
      }
    }
    return !registries.isEmpty();
  }

  private static Stream<Registry> registriesIn(String dispatcher) {
    List<Registry> found = new ArrayList<>();
    try {
      Class<?> type = Class.forName(dispatcher, false, null);
      for (Field field : type.getDeclaredFields()) {
        if (Modifier.isStatic(field.getModifiers())
            && field.trySetAccessible()
            && field.get(null) instanceof Map<?, ?> dispatchers) {
          found.add(new Registry(dispatchers, type.getMethod("isMock", Object.class)));
        }
      }
    } catch (ReflectiveOperationException | LinkageError notLoadedYet) {
      // It is looked for again with the next object.
    }
    return found.stream();
  }

  /** The packages of which the boot loader has loaded a class. */
  private static final class BootPackages extends ClassLoader {
    BootPackages() {
      super(null);
    }

    @SuppressWarnings("deprecation") // Its successor does not ask the boot loader.
    boolean has(String name) {
      return getPackage(name) != null;
    }
  }

  /** Whether a class is a subclass that a framework has generated. */
  public static boolean isMockClass(Class<?> type) {
    return GENERATED.get(type);
  }

  private static boolean isGenerated(Class<?> type) {
    try {
      return Stream.concat(
              Stream.of(type.getInterfaces()),
              Stream.of(type.getDeclaredFields()).map(Field::getType))
          .anyMatch(Mocks::inFramework);
    } catch (LinkageError missingType) {
      return false;
    }
  }

  /** Whether an object is a mock, or keeps its contents in one. */
  public static boolean involves(Object object, Fields fields) {
    return involves(object, fields, WRAPPERS);
  }

  private static boolean involves(Object object, Fields fields, int wrappers) {
    if (isMock(object)) {
      return true;
    }
    try {
      for (Field field : CONTAINERS.get(object.getClass())) {
        Object held = wrappers == 0 ? null : fields.read(object, field);
        if (held != null && holdsState(held.getClass()) && involves(held, fields, wrappers - 1)) {
          return true;
        }
      }
    } catch (ReflectiveOperationException | LinkageError unreadable) {
      // A class whose fields are closed to us is taken for real.
    }
    return false;
  }

  /** Whether a framework is making an object on this thread, which it has yet to call a mock. */
  public static boolean beingMade() {
    return inlineMocks()
        && StackWalker.getInstance()
            .walk(
                frames ->
                    frames
                        .limit(16)
                        .anyMatch(frame -> FRAMEWORK.matcher(frame.getClassName()).matches()));
  }

  /** Whether the object itself is a mock. */
  public static boolean isMock(@Nullable Object object) {
    if (object == null) {
      return false;
    }
    if (Proxy.isProxyClass(object.getClass())) {
      return inFramework(Proxy.getInvocationHandler(object).getClass());
    }
    for (Registry registry : inlineMocks() ? registries : List.<Registry>of()) {
      for (Object dispatcher : registry.dispatchers().values()) {
        try {
          if (Boolean.TRUE.equals(registry.isMock().invoke(dispatcher, object))) {
            return true;
          }
        } catch (ReflectiveOperationException e) {
          return true;
        }
      }
    }
    return isMockClass(object.getClass());
  }

  private static boolean holdsState(Class<?> type) {
    return HOLDS_STATE.get(type);
  }

  private static boolean inFramework(Class<?> type) {
    return FRAMEWORK.matcher(type.getName()).matches();
  }
}
