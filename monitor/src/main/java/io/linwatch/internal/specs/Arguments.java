package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.spec.Invocation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the arguments and results of calls, with a clear error for one of the wrong shape. */
final class Arguments {
  private Arguments() {}

  /** The same value with every small whole number as a Long, so that 1 and 1L are equal. */
  static @Nullable Object widened(@Nullable Object value) {
    if (value instanceof Integer || value instanceof Short || value instanceof Byte) {
      return ((Number) value).longValue();
    }
    return value instanceof List<?> list ? list.stream().map(Arguments::widened).toList() : value;
  }

  static boolean isFraction(@Nullable Object value) {
    return value instanceof Double number && number != Math.rint(number);
  }

  static long number(Invocation call, @Nullable Object value) {
    if (value instanceof Number number) {
      return number.longValue();
    }
    throw new IllegalArgumentException("'%s' needs a number".formatted(call.name()));
  }

  static @Nullable Object first(Invocation call, @Nullable Object pair) {
    return pair(call, pair).get(0);
  }

  static @Nullable Object second(Invocation call, @Nullable Object pair) {
    return pair(call, pair).get(1);
  }

  static boolean isTrue(@Nullable Object result) {
    return result instanceof Boolean flag && flag;
  }

  /** Whether the call is known to complete normally. */
  static boolean succeeds(Invocation call) {
    return call instanceof Operation operation && operation.status() == Status.OK;
  }

  private static List<?> pair(Invocation call, @Nullable Object value) {
    if (value instanceof List<?> list && list.size() == 2) {
      return list;
    }
    throw new IllegalArgumentException("'%s' needs a list of two values".formatted(call.name()));
  }
}
