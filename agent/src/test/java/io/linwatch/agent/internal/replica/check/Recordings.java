package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.boundary.Boundary;
import io.linwatch.agent.internal.replica.boundary.Neighbours;
import io.linwatch.agent.internal.replica.calls.Activity;
import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.internal.mapping.Declined;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.objectweb.asm.Type;

/**
 * Makes real calls on one object and records them as the agent does, but with no hooks at sites.
 */
public final class Recordings {
  final ReplayedClass type;
  final List<Method> methods;
  private final Object object;
  private final Activity activity = new Activity(null);

  public Recordings(Object object) throws Declined {
    this.object = object;
    methods =
        Stream.of(object.getClass().getDeclaredMethods())
            .filter(
                method ->
                    (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0
                        && !method.isSynthetic())
            .sorted(Comparator.comparing(Method::getName))
            .toList();
    Program program = new Program();
    ClassInfo info = program.info(object.getClass());
    Map<Integer, Body> bodies = new HashMap<>();
    methods.forEach(
        method ->
            bodies.put(
                bodies.size(), info.method(method.getName(), Type.getMethodDescriptor(method))));
    Boundary boundary = new Boundary(program, info, bodies.values());
    type =
        new ReplayedClass(
            program,
            info,
            boundary,
            new Neighbours(info, boundary, () -> new Class<?>[0]),
            bodies,
            Set.of());
    activity.copiesWanted = 0;
  }

  ObjectCopy copy() {
    return new ObjectCopy(type.program, object, type.boundary.state, Long.MAX_VALUE);
  }

  /** Records a call that is not made, as if it had returned null. */
  CallRecord pretend(String name, Object... arguments) {
    CallRecord call = begin(method(name), arguments);
    call.end(null, null);
    return call;
  }

  CallRecord call(Method method, Object... arguments) throws IllegalAccessException {
    CallRecord call = begin(method, arguments);
    try {
      call.end(method.invoke(object, arguments), null);
    } catch (InvocationTargetException e) {
      call.end(null, e.getCause());
    }
    return call;
  }

  public Method method(String name) {
    return methods.stream().filter(method -> method.getName().equals(name)).findAny().orElseThrow();
  }

  public CallRecord begin(Method method, Object... arguments) {
    Object[] three =
        arguments.length > 3 ? new Object[] {arguments, null, null} : Arrays.copyOf(arguments, 3);
    CallRecord call =
        new CallRecord(type, activity, methods.indexOf(method), three[0], three[1], three[2], null);
    call.begin(new WeakReference<>(object));
    return call;
  }
}
