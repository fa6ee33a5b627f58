package io.linwatch.agent.internal.config;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A setting as the user wrote it.
 *
 * @param text the value
 * @param origin its key and source, to start a message with
 * @param base the folder that a relative path starts from
 */
record Value(String text, String origin, Path base) {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,12}(?:\\.\\d{1,6})?) ?(?:([kmg])i?)?b?");
  private static final Pattern SHARE =
      Pattern.compile("(\\d{1,6}(?:\\.\\d{1,9})?|\\.\\d{1,9}) ?(%)?");
  private static final Pattern INTEGER = Pattern.compile("\\d{1,18}|\\d{1,3}(_\\d{3}){1,5}");

  Value {
    text = text.strip();
  }

  /** Another text from the same place. */
  Value with(String part) {
    return new Value(part, origin, base);
  }

  BadSetting fault(String fault) {
    return new BadSetting(origin, fault);
  }

  private BadSetting expected(String what) {
    return fault("expected " + what + ", not " + Choices.quote(text));
  }

  String nonEmpty() {
    if (text.isEmpty()) {
      throw fault("needs a value");
    }
    return text;
  }

  boolean isOff() {
    return text.matches("(?i)off|false|no|none");
  }

  boolean bool() {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw expected("true or false");
    };
  }

  int integer(int least, int most) {
    long number = INTEGER.matcher(text).matches() ? Long.parseLong(text.replace("_", "")) : -1;
    if (number < least || number > most) {
      throw expected("a whole number from " + least + " to " + most);
    }
    return (int) number;
  }

  /** A size of at least a megabyte, with the suffixes of {@code -Xmx}. */
  long bytes() {
    Matcher size = SIZE.matcher(text.toLowerCase(Locale.ROOT));
    if (size.matches()) {
      int shift = size.group(2) == null ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)));
      double bytes = Double.parseDouble(size.group(1)) * (1L << shift);
      if (bytes >= 1 << 20) {
        return (long) bytes;
      }
    }
    throw expected("a size of 1m or more, such as 64m");
  }

  /** A share of one core, as a fraction or a percentage; infinite if unlimited. */
  double cores() {
    if (text.equalsIgnoreCase("unlimited")) {
      return Double.POSITIVE_INFINITY;
    }
    Matcher share = SHARE.matcher(text);
    if (share.matches()) {
      double cores = Double.parseDouble(share.group(1)) / (share.group(2) == null ? 1 : 100);
      if (cores >= 0.01) {
        return cores;
      }
    }
    throw expected("a share of one core from 1% up, such as 0.25 or 25%, or unlimited");
  }

  /** A share of all the processors, as a percentage or a fraction; infinite if unlimited. */
  double shareOfAll() {
    if (text.equalsIgnoreCase("unlimited") || isOff()) {
      return Double.POSITIVE_INFINITY;
    }
    Matcher share = SHARE.matcher(text);
    if (share.matches()) {
      double fraction = Double.parseDouble(share.group(1)) / (share.group(2) == null ? 1 : 100);
      if (fraction >= 0.005 && fraction <= 1) {
        return fraction;
      }
    }
    throw expected("a share of the processors from 0.5% to 100%, such as 5%, or unlimited");
  }

  Path path() {
    try {
      return base.resolve(nonEmpty());
    } catch (InvalidPathException e) {
      throw fault(Choices.quote(text) + " is not a path: " + e.getReason());
    }
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    return Choices.constant(type, "value", text, origin);
  }

  /** Leaves out the text, which may be a token. */
  @Override
  public String toString() {
    return origin;
  }
}
