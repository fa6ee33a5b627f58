package io.linwatch.internal.specs;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Threw;
import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A method of a plain class, with a call's arguments made fit for its parameters. */
final class Overload {
  private static final Object UNFIT = new Object();

  private final Method method;
  private final ArgumentCopies copies;
  private final List<@Nullable Object> arguments = new ArrayList<>();
  private final IdentityHashMap<Object, Object> tokens = new IdentityHashMap<>();

  /** How far the arguments are from the parameters' types. The nearest overload is chosen. */
  private int distance;

  private Overload(Method method, @Nullable Object argument, ArgumentCopies copies) {
    this.copies = copies;
    this.method = method;
    Class<?>[] types = method.getParameterTypes();
    List<?> given =
        types.length > 1 && argument instanceof List<?> several
            ? several
            : types.length == 0 && argument == null
                ? List.of()
                : Collections.singletonList(argument);
    if (given.size() != types.length) {
      arguments.add(UNFIT);
      return;
    }
    for (int i = 0; i < types.length; i++) {
      arguments.add(convert(given.get(i), types[i]));
    }
  }

  /** Picks the overload that fits, and adds to {@code tokens} the objects that it will be given. */
  static Overload choose(
      List<Method> overloads,
      @Nullable Object argument,
      IdentityHashMap<Object, Object> tokens,
      ArgumentCopies copies) {
    Overload best =
        overloads.stream()
            .map(method -> new Overload(method, argument, copies))
            .filter(binding -> !binding.arguments.contains(UNFIT))
            .min(Comparator.comparingInt(binding -> binding.distance))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "the arguments fit none of %s, or have been garbage-collected"
                            .formatted(overloads)));
    tokens.putAll(best.tokens);
    return best;
  }

  boolean returnsValue() {
    return method.getReturnType() != void.class;
  }

  /** Runs the method. An exception is a result, but an error is a fault in the spec. */
  @Nullable Object invoke(Object target) {
    try {
      return method.invoke(target, arguments.toArray());
    } catch (InvocationTargetException e) {
      if (e.getCause() instanceof Exception thrown) {
        return new Threw(thrown.getClass().getName());
      }
      throw new IllegalStateException("it threw " + e.getCause(), e);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException("cannot call " + method, e);
    }
  }

  private @Nullable Object convert(@Nullable Object given, Class<?> declared) {
    if (given == null) {
      distance++;
      return declared.isPrimitive() ? UNFIT : null;
    }
    Class<?> type = MethodType.methodType(declared).wrap().returnType();
    Object referent = given instanceof Opaque token ? token.referent() : null;
    boolean unwrap =
        referent != null
            && (given instanceof CapturedArgument
                || ClassFields.isValue(referent)
                || !type.isInstance(given));
    Object original = referent != null && unwrap ? referent : given;
    if (original instanceof Opaque.Named hidden && type == String.class) {
      // A report hides its strings. Their names are equal just where they were.
      tokens.put(hidden.label(), hidden);
      return hidden.label();
    }
    // A parameter of any type is an element, which the class only holds.
    boolean asItIs =
        original instanceof Opaque || (type == Object.class && !(original instanceof Enum<?>));
    Object value =
        asItIs
            ? original
            : copies.of(
                given instanceof CapturedArgument captured
                    ? captured
                    : new CapturedArgument(original),
                type,
                tokens);
    if (!type.isInstance(value)) {
      distance += 2;
      return coerce(value, type);
    }
    distance += type == value.getClass() ? 0 : 1;
    if (!ClassFields.isValue(value)
        && (asItIs || !(CapturedArgument.isContainer(value) || CapturedArgument.isLeaf(value)))) {
      tokens.put(value, given instanceof CapturedArgument ? original : given);
    }
    return value;
  }

  /** A file has only longs, doubles and strings to stand for the other plain types. */
  private static Object coerce(Object value, Class<?> type) {
    if (value instanceof Long whole) {
      for (Number narrow :
          List.<Number>of(
              whole.intValue(),
              whole.shortValue(),
              whole.byteValue(),
              whole.doubleValue(),
              whole.floatValue())) {
        if (type.isInstance(narrow) && narrow.longValue() == whole) {
          return narrow;
        }
      }
    } else if (value instanceof Integer whole) {
      return type == Long.class ? (Object) whole.longValue() : coerce(whole.longValue(), type);
    } else if (value instanceof String name && type.isEnum()) {
      for (Object constant : type.getEnumConstants()) {
        if (((Enum<?>) constant).name().equals(name)) {
          return constant;
        }
      }
    }
    return UNFIT;
  }
}
