package io.linwatch.agent.internal.replica.code;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Locale;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JDK's immutable values, which the replica shares with the application. */
public final class JdkValues {
  private static final Set<Class<?>> CLASSES =
      Set.of(
          String.class,
          Integer.class,
          Long.class,
          Boolean.class,
          Double.class,
          Float.class,
          Short.class,
          Byte.class,
          Character.class,
          BigDecimal.class,
          BigInteger.class,
          UUID.class);

  private static final Pattern TIME =
      Pattern.compile(
          "java\\.time\\.(Instant|Duration|Period|Year|YearMonth|MonthDay|Zone(Id|Offset|Region)"
              + "|(Local|Offset|Zoned)(Date|Time|DateTime))");

  /** The methods whose results do not follow from their arguments. */
  private static final Pattern INPUTS =
      Pattern.compile(
          "now|random.*|systemDefault|getAvailableZoneIds|get(Integer|Long|Boolean)|.*ProbablePrime"
              + "|parallelMultiply");

  private static final Long ZERO_LONG = 0L;
  private static final Double ZERO_DOUBLE = 0.0;
  private static final Float ZERO_FLOAT = 0f;

  private JdkValues() {}

  public static boolean is(@Nullable Object value) {
    return value instanceof String
        || value instanceof Long
        || value instanceof Integer
        || (value != null && isClass(value.getClass()));
  }

  public static boolean isClass(Class<?> type) {
    return type.getClassLoader() == null
        && (CLASSES.contains(type)
            || (type.getName().startsWith("java.time.") && TIME.matcher(type.getName()).matches()));
  }

  /** Whether a class holds only values, or only functions of them. */
  public static boolean computes(Class<?> type) {
    return isClass(type) || type == Math.class || type == StrictMath.class;
  }

  /** Whether a method of such a class reads a clock, a random number or a setting. */
  public static boolean isInput(String method) {
    return INPUTS.matcher(method).matches();
  }

  /** Whether an object may be given to a method of a value, as a rounding mode or a locale is. */
  public static boolean isSetting(Object value) {
    return Jdk.has(value.getClass())
        && (value instanceof Enum
            || value instanceof Locale
            || value instanceof MathContext
            || value instanceof java.nio.charset.Charset);
  }

  /** A boxed primitive as bytecode computes with it: all that are smaller than an int are ints. */
  public static @Nullable Object toStack(@Nullable Object boxed) {
    if (boxed instanceof Boolean truth) {
      return truth ? 1 : 0;
    } else if (boxed instanceof Character letter) {
      return (int) letter;
    }
    return boxed instanceof Byte || boxed instanceof Short
        ? (Object) ((Number) boxed).intValue()
        : boxed;
  }

  /** The reverse of {@link #toStack}, for a type of the given sort. */
  public static @Nullable Object toBox(@Nullable Object value, char sort) {
    if (!(value instanceof Integer number)) {
      return value;
    }
    return switch (sort) {
      case 'Z' -> (Object) ((number & 1) != 0);
      case 'C' -> (Object) (char) number.intValue();
      case 'B' -> (Object) number.byteValue();
      case 'S' -> (Object) number.shortValue();
      case 'J' -> (Object) number.longValue();
      default -> value;
    };
  }

  /** What a new field of this sort holds. */
  public static @Nullable Object zero(char sort) {
    return switch (sort) {
      case 'L' -> null;
      case 'J' -> (Object) ZERO_LONG;
      case 'D' -> (Object) ZERO_DOUBLE;
      case 'F' -> (Object) ZERO_FLOAT;
      default -> (Object) 0;
    };
  }
}
