package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Memory;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Calls a method of a string, a number or a time for real. That is safe because all that it is
 * given is immutable or a copy, and so is all that it gives back.
 */
final class ValueCalls implements Intrinsics.Plan {
  /** The methods that can make something huge out of a small number. */
  private static final Pattern GROWS =
      Pattern.compile(
          "repeat|indent|pow|shift(Left|Right)|(set|flip|clear)Bit|setScale|movePoint.*|scaleBy.*|divide");

  private static final int LARGEST_COUNT = 10_000;

  private final Executable method;
  private final char[] sorts;
  private final boolean grows;
  private final boolean formats;
  private final boolean fills;
  private final boolean primitive;

  private ValueCalls(Body body, Executable method) {
    this.method = method;
    int first = body.isStatic() ? 0 : 1;
    sorts = new char[first + body.parameters.length];
    for (int i = first; i < sorts.length; i++) {
      sorts[i] = body.parameters[i - first].getDescriptor().charAt(0);
    }
    grows = GROWS.matcher(body.name).matches() && body.owner.type != Math.class;
    fills = body.name.matches("getChars|getBytes|toChars");
    formats = body.name.startsWith("format") && body.owner.type == String.class;
    primitive = method instanceof Method found && found.getReturnType().isPrimitive();
  }

  /** Null if the method is to be interpreted, because it makes a stream or is not open. */
  static Intrinsics.@Nullable Plan of(Body body) {
    if (JdkValues.isInput(body.name)) {
      return (run, method, caller, arguments) -> {
        throw new Stop("it reaches " + method + " where no answer was recorded");
      };
    }
    Intrinsics.Plan direct = direct(body);
    if (direct != null) {
      return direct;
    }
    Executable method = body.reflected();
    Class<?> returns = method instanceof Method found ? found.getReturnType() : void.class;
    boolean container = Jdk.inside(returns) && returns != Object.class;
    boolean open =
        Modifier.isPublic(method.getModifiers())
            || (body.owner.type == String.class && body.name.equals("join"));
    return container || !open || !method.trySetAccessible() ? null : new ValueCalls(body, method);
  }

  /** The commonest calls need no reflection. A boxed number is just as the interpreter holds it. */
  private static Intrinsics.@Nullable Plan direct(Body body) {
    return switch (body + body.node.desc) {
      case "Long.valueOf(J)Ljava/lang/Long;",
          "Integer.valueOf(I)Ljava/lang/Integer;",
          "Long.longValue()J",
          "Integer.intValue()I" ->
          (run, method, caller, arguments) -> arguments[0];
      case "String.hashCode()I", "Long.hashCode()I", "Integer.hashCode()I" ->
          (run, method, caller, arguments) -> Objects.hashCode(arguments[0]);
      case "String.equals(Ljava/lang/Object;)Z",
          "Long.equals(Ljava/lang/Object;)Z",
          "Integer.equals(Ljava/lang/Object;)Z" ->
          (run, method, caller, arguments) ->
              Objects.equals(arguments[0], run.needed(arguments[1])) ? 1 : 0;
      default -> null;
    };
  }

  /** Whether it is a value, or an array of them. */
  static boolean isPlain(@Nullable Object argument) {
    if (argument instanceof Obj object) {
      return object.type.isArray()
          && object.type.jdk
          && !object.shared
          && Stream.of(object.slots).allMatch(each -> each == null || JdkValues.is(each));
    }
    return argument == null || JdkValues.is(argument) || JdkValues.isSetting(argument);
  }

  @Override
  public @Nullable Object call(
      Run run, Body body, @Nullable Site caller, @Nullable Object[] arguments) {
    int first = body.isStatic() ? 0 : 1;
    for (Object argument : arguments) {
      if (argument == Run.UNKNOWN) {
        return argument;
      }
    }
    if (first == 1 && !body.isConstructor() && !JdkValues.is(arguments[0])) {
      return run.invoker.interpret(body, caller, arguments);
    }
    @Nullable Object[] real = new Object[arguments.length - first];
    for (int i = first; i < arguments.length; i++) {
      Object argument = arguments[i];
      if (argument == null
          || JdkValues.is(argument)
          || (!(argument instanceof Obj) && JdkValues.isSetting(argument))) {
        real[i - first] = JdkValues.toBox(argument, sorts[i]);
      } else if (run.slots.typeOf(argument).isArray()) {
        real[i - first] = copyOut(run, argument);
      } else if (!body.isConstructor()) {
        return run.invoker.interpret(body, caller, arguments);
      } else {
        throw new Stop("it makes a " + body.owner.type.getName() + " of an object");
      }
      if (grows && argument instanceof Integer count && Math.abs((long) count) > LARGEST_COUNT) {
        throw new Stop("it calls " + body + " with a large count");
      }
    }
    Object result = invoke(body.isStatic() ? null : arguments[0], real);
    for (int i = first; fills && i < arguments.length; i++) {
      if (real[i - first] instanceof char[] || real[i - first] instanceof byte[]) {
        copyInto(run, Objects.requireNonNull(real[i - first]), arguments[i]);
      }
    }
    return primitive ? JdkValues.toStack(result) : copyIn(run, result);
  }

  private @Nullable Object invoke(@Nullable Object receiver, @Nullable Object[] arguments) {
    try {
      return method instanceof Method found
          ? found.invoke(receiver, arguments)
          : ((Constructor<?>) method).newInstance(arguments);
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Exception thrown) {
        throw new Thrown(thrown);
      }
      throw new Stop("it met " + e.getCause());
    } catch (ReflectiveOperationException e) {
      throw new Stop("it cannot call " + method);
    }
  }

  private Object copyOut(Run run, Object array) {
    ClassInfo type = run.slots.typeOf(array);
    int length = run.slots.length(array);
    run.allocate(length);
    Object copy = Array.newInstance(type.jdk ? type.type.getComponentType() : Object.class, length);
    for (int i = 0; i < length; i++) {
      Object element = run.slots.read(array, i);
      if (element != null && !JdkValues.is(element) && !formats) {
        throw new Stop("it gives objects to " + method.getName());
      }
      Array.set(
          copy,
          i,
          element == null || JdkValues.is(element)
              ? JdkValues.toBox(element, type.elementSort)
              : run.invoker.text(element));
    }
    return copy;
  }

  private static @Nullable Object copyIn(Run run, @Nullable Object result) {
    if (result instanceof String text) {
      run.allocate(text.length() / 8);
    } else if (result instanceof BigInteger number) {
      run.allocate(number.bitLength());
    } else if (result instanceof BigDecimal number) {
      run.allocate(number.precision() + Math.abs((long) number.scale()));
    } else if (result != null && result.getClass().isArray()) {
      Obj array =
          run.slots.createArray(
              run.program.info(result.getClass()), Array.getLength(result), run.slots.handingOut);
      copyInto(run, result, array);
      return array;
    }
    return result;
  }

  private static void copyInto(Run run, Object real, @Nullable Object array) {
    for (int i = 0; i < Array.getLength(real); i++) {
      run.slots.write(array, i, Memory.element(real, i));
    }
  }
}
