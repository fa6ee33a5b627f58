package io.linwatch.internal.history;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The JDK's numbers that never change. Any other {@link Number} may, or may run foreign code. */
public final class Numbers {
  private static final Set<Class<?>> CLASSES =
      Set.of(
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class);

  private Numbers() {}

  public static boolean isNumber(@Nullable Object value) {
    return value != null && isNumberClass(value.getClass());
  }

  public static boolean isNumberClass(Class<?> type) {
    return CLASSES.contains(type);
  }
}
