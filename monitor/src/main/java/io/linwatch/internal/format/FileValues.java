package io.linwatch.internal.format;

import io.linwatch.internal.history.Opaque;
import java.math.BigDecimal;
import java.util.Collection;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** How values are read from files and shown to people. */
public final class FileValues {
  private static final int BRIEF = 120;

  private FileValues() {}

  /**
   * The one form that a number has in a file, so that 5, 5.0 and 5e0 are equal: a Long if it fits,
   * else a Double if that prints the same, else a BigDecimal.
   */
  public static Number canonical(Number number) {
    boolean floating = number instanceof Double || number instanceof Float;
    if (number instanceof Long || (floating && !Double.isFinite(number.doubleValue()))) {
      return number;
    }
    BigDecimal exact = new BigDecimal(number.toString()).stripTrailingZeros();
    if (exact.scale() <= 0
        && exact.precision() - (long) exact.scale() <= 19
        && exact.toBigInteger().bitLength() < Long.SIZE) {
      return exact.longValue();
    }
    double near = exact.doubleValue();
    if (Double.isFinite(near) && BigDecimal.valueOf(near).compareTo(exact) == 0) {
      return near;
    }
    return exact;
  }

  /** A value on one short line, with a string in quotes. */
  public static String brief(@Nullable Object value) {
    if (value instanceof Collection<?> items) {
      StringJoiner list = new StringJoiner(", ", "[", "]");
      items.stream().limit(BRIEF).forEach(item -> list.add(brief(item)));
      return cut(list.toString());
    }
    // Escapes make it longer again.
    String text = cut(printable(cut(value instanceof Opaque token ? token.label() : "" + value)));
    return value instanceof String && !text.matches("[\\w$]+#\\d+") ? '"' + text + '"' : text;
  }

  /** The head of a long text. */
  public static String cut(String text) {
    if (text.length() <= BRIEF) {
      return text;
    }
    return text.substring(0, text.offsetByCodePoints(BRIEF, -3)) + "...";
  }

  /** The text with an escape for each character that could break a line or steer a terminal. */
  public static String printable(String text) {
    StringBuilder safe = new StringBuilder();
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      switch (Character.getType(c)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.SURROGATE,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            safe.append(c == '\n' ? "\\n" : "\\u%04x".formatted(c));
        default -> safe.appendCodePoint(c);
      }
    }
    return safe.toString();
  }
}
