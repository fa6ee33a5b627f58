package io.linwatch.internal.format;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a bare word means in EDN, or in what Clojure prints. */
final class Atoms {
  private static final Pattern NUMERIC = Pattern.compile("[-+]?\\d");
  private static final Pattern DECIMAL =
      Pattern.compile("[-+]?\\d++(N|(\\.\\d*+)?([eE][-+]?\\d++)?M?)");
  private static final Pattern HEX = Pattern.compile("[-+]?0[xX]\\p{XDigit}++");
  private static final Pattern RATIO = Pattern.compile("[-+]?\\d++/[1-9]\\d*+");
  private static final Pattern UNICODE = Pattern.compile("u\\p{XDigit}{4}");

  private Atoms() {}

  /** Throws an IllegalArgumentException, with the cause, for a word that means nothing. */
  static @Nullable Object of(String word) {
    return switch (word) {
      case "nil" -> null;
      case "true" -> true;
      case "false" -> false;
      case "##Inf" -> Double.POSITIVE_INFINITY;
      case "##-Inf" -> Double.NEGATIVE_INFINITY;
      case "##NaN" -> Double.NaN;
      default -> {
        if (word.startsWith("\\")) {
          yield character(word.substring(1));
        }
        yield NUMERIC.matcher(word).lookingAt() ? number(word) : new Symbol(word);
      }
    };
  }

  private static Object number(String word) {
    if (word.length() > Entries.LONGEST_NUMBER) {
      throw new IllegalArgumentException(Entries.TOO_MANY_DIGITS);
    }
    try {
      if (DECIMAL.matcher(word).matches()) {
        return FileValues.canonical(new BigDecimal(word.replace("N", "").replace("M", "")));
      } else if (HEX.matcher(word).matches()) {
        return FileValues.canonical(new BigInteger(word.replaceFirst("0[xX]", ""), 16));
      } else if (RATIO.matcher(word).matches()) {
        return ratio(word);
      }
    } catch (NumberFormatException | ArithmeticException e) {
      throw new IllegalArgumentException("a number is out of range", e);
    }
    throw new IllegalArgumentException(
        "malformed EDN: " + FileValues.cut(word) + " is not a number");
  }

  /** Clojure prints a ratio in lowest terms, so one with no decimal form can stay a word. */
  private static Object ratio(String word) {
    String[] terms = word.split("/", 2);
    try {
      return FileValues.canonical(new BigDecimal(terms[0]).divide(new BigDecimal(terms[1])));
    } catch (ArithmeticException endless) {
      return new Symbol(word);
    }
  }

  private static Object character(String name) {
    return switch (name) {
      case "newline" -> '\n';
      case "return" -> '\r';
      case "space" -> ' ';
      case "tab" -> '\t';
      case "backspace" -> '\b';
      case "formfeed" -> '\f';
      default -> {
        if (UNICODE.matcher(name).matches()) {
          yield (char) Integer.parseInt(name.substring(1), 16);
        } else if (name.length() != 1) {
          throw new IllegalArgumentException(
              "malformed EDN: \\" + FileValues.cut(name) + " is not a character");
        }
        yield name.charAt(0);
      }
    };
  }
}
