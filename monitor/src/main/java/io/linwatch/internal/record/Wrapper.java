package io.linwatch.internal.record;

import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.mapping.Planner;
import io.linwatch.internal.mapping.Signature;
import io.linwatch.internal.mapping.Traits;
import io.linwatch.internal.mapping.WatchOptions;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes proxies that record the calls on objects of one class, through one interface. */
public final class Wrapper {
  private record Entry(Method method, int number, int function) {}

  private final Recorder recorder;
  private final Targets targets;
  private final Class<?> type;
  private final Binding binding;
  private final Map<Method, Entry> entries = new HashMap<>();

  /**
   * @param watches gives the watch, once the spec's name is known
   */
  public Wrapper(
      Recorder recorder,
      Targets targets,
      Class<?> type,
      Class<?> implementation,
      WatchOptions options,
      Function<String, Watch> watches)
      throws Declined {
    this.recorder = recorder;
    this.targets = targets;
    this.type = type;
    List<Method> methods =
        Stream.of(type.getMethods()).filter(m -> !Modifier.isStatic(m.getModifiers())).toList();
    List<Signature> signatures = methods.stream().map(Signature::of).toList();
    ToIntFunction<Signature> numbers = method -> signatures.indexOf(method) + Binding.FIRST_METHOD;
    Plan plan = Planner.plan(ClassDescription.of(implementation, signatures, true), options);
    Watch watch = watches.apply(plan.spec().name());
    watch.map(plan.spec().name(), plan.describe());
    binding = new Binding(watch, plan, numbers, view -> false, (target, object) -> {});
    for (Method method : methods) {
      Signature signature = Signature.of(method);
      method.trySetAccessible();
      entries.put(
          method, new Entry(method, numbers.applyAsInt(signature), signature.wrappedFunction()));
    }
  }

  /** A proxy for an object that no one is using yet. */
  public Object wrap(Object object) {
    if (targets.find(object) != null) {
      throw new IllegalArgumentException("This object is wrapped already; share that wrapper");
    }
    recorder.adopt(object, binding, Traits.Origin.NEW, null);
    InvocationHandler handler =
        (proxy, method, arguments) -> call(object, proxy, method, arguments);
    return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler);
  }

  private @Nullable Object call(
      Object object, Object proxy, Method method, @Nullable Object @Nullable [] arguments)
      throws Throwable {
    Entry entry = entries.get(method);
    if (entry == null) {
      boolean sameProxy = arguments != null && arguments[0] == proxy;
      return sameProxy ? true : invoke(method, object, arguments);
    }
    Target target = targets.find(object);
    Frame frame =
        target != null
            ? recorder.enter(target, entry.number(), arguments, null, null)
            : recorder.enterUnknown(
                object, binding.watch, binding, entry.number(), arguments, null, null);
    if (frame == null) {
      return invoke(entry.method(), object, arguments);
    }
    Object returned = null;
    Throwable thrown = null;
    try {
      int function = entry.function();
      if (function > 0 && arguments != null) {
        arguments[function] =
            FunctionWrapper.wrap(frame, arguments[function], function == 2 ? arguments[1] : null);
      }
      returned = invoke(entry.method(), object, arguments);
      return returned;
    } catch (Throwable failure) {
      thrown = failure;
      throw failure;
    } finally {
      try {
        recorder.exit(frame, returned, thrown);
      } catch (Throwable failure) {
        // The call stays pending, which is sound, until this thread's next one.
        frame.ticket[1] = failure;
      }
    }
  }

  private static @Nullable Object invoke(
      Method method, Object object, @Nullable Object @Nullable [] arguments) throws Throwable {
    try {
      return method.invoke(object, arguments);
    } catch (InvocationTargetException e) {
      throw e.getCause() == null ? e : e.getCause();
    }
  }
}
