package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.values.Fields;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the JDK does not export: any field, and the list of virtual threads. The packages are
 * exported to the agent's own loader alone, and no class is initialised by being looked at.
 */
final class JdkInternals implements Fields {
  private final Object unsafe;
  private final Method objectFieldOffset;
  private final Method staticFieldOffset;
  private final Method staticFieldBase;
  private final Method getReference;
  private final Method getInt;
  private final Method shouldBeInitialized;

  JdkInternals(Instrumentation instrumentation) throws ReflectiveOperationException {
    Set<Module> agent = Set.of(JdkInternals.class.getModule());
    instrumentation.redefineModule(
        Object.class.getModule(),
        Set.of(),
        Map.of("jdk.internal.misc", agent, "jdk.internal.vm", agent, "jdk.internal.reflect", agent),
        Map.of(),
        Set.of(),
        Map.of());
    Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
    unsafe = type.getMethod("getUnsafe").invoke(null);
    objectFieldOffset = type.getMethod("objectFieldOffset", Field.class);
    staticFieldOffset = type.getMethod("staticFieldOffset", Field.class);
    staticFieldBase = type.getMethod("staticFieldBase", Field.class);
    getReference = type.getMethod("getReferenceVolatile", Object.class, long.class);
    getInt = type.getMethod("getInt", Object.class, long.class);
    shouldBeInitialized = type.getMethod("shouldBeInitialized", Class.class);
  }

  @Override
  public @Nullable Object read(@Nullable Object holder, Field field)
      throws ReflectiveOperationException {
    boolean isStatic = Modifier.isStatic(field.getModifiers());
    boolean readable = !field.getType().isPrimitive() || field.getType() == int.class;
    if (!readable || (!isStatic && !field.getDeclaringClass().isInstance(holder))) {
      throw new IllegalAccessException(field.toString());
    }
    Object base = isStatic ? staticFieldBase.invoke(unsafe, field) : holder;
    Object offset = (isStatic ? staticFieldOffset : objectFieldOffset).invoke(unsafe, field);
    return (field.getType() == int.class ? getInt : getReference).invoke(unsafe, base, offset);
  }

  boolean initialised(Class<?> type) {
    try {
      return !(Boolean) shouldBeInitialized.invoke(unsafe, type);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** The virtual threads, which {@link Thread#getAllStackTraces} leaves out. */
  List<Thread> virtualThreads() {
    List<Thread> threads = new ArrayList<>();
    if (Runtime.version().feature() >= 21) {
      try {
        Class<?> containers = Class.forName("jdk.internal.vm.ThreadContainers");
        collect(containers.getMethod("root").invoke(null), threads);
      } catch (ReflectiveOperationException e) {
        throw new IllegalStateException("Cannot list this JDK's virtual threads", e);
      }
    }
    return threads;
  }

  private static void collect(Object container, List<Thread> threads)
      throws ReflectiveOperationException {
    Class<?> type = Class.forName("jdk.internal.vm.ThreadContainer");
    ((Stream<?>) type.getMethod("threads").invoke(container))
        .filter(thread -> thread.getClass().getName().endsWith("VirtualThread"))
        .forEach(thread -> threads.add((Thread) thread));
    for (Object child : ((Stream<?>) type.getMethod("children").invoke(container)).toList()) {
      collect(child, threads);
    }
  }
}
