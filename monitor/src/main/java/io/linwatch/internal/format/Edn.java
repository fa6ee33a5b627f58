package io.linwatch.internal.format;

import static io.linwatch.internal.format.Entries.DEEPEST;
import static io.linwatch.internal.format.Entries.TOO_DEEP;
import static io.linwatch.internal.format.Entries.TRUNCATED;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads values as Clojure prints them. That is more than EDN, and so more than an EDN library
 * accepts: {@code #object[Conn 0x1a2b "c"]}, {@code 3/2}, {@code ##Inf}, {@code Pool$$Lambda/0x7f}.
 * A tag is dropped, and its value kept.
 */
final class Edn {
  /** Indexed by a byte plus one, so that the end of the text has a place. */
  private static final boolean[] ENDS_WORD = new boolean[257];

  static {
    Arrays.fill(ENDS_WORD, 0, ' ' + 2, true);
    ",;\"()[]{}".chars().forEach(c -> ENDS_WORD[c + 1] = true);
  }

  private final Text text;
  private final byte[] bytes;
  private final byte[][] spellings = new byte[1_024][0];
  private final @Nullable Object[] meanings = new Object[1_024];
  private @Nullable String flaw;

  Edn(Text text) {
    this.text = text;
    this.bytes = text.buffer();
  }

  /**
   * What was wrong with a value since the last call, if reading could go on past it. The caller may
   * have no use for that value.
   */
  @Nullable String takeFlaw() {
    String taken = flaw;
    flaw = null;
    return taken;
  }

  /** Passes blanks, comments, tags and discarded values. Returns the next byte, or -1. */
  int next(int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException(TOO_DEEP);
    }
    while (true) {
      int first = text.peek(0);
      if (first == ' ' || first == ',' || (first >= '\t' && first <= '\r')) {
        text.read();
      } else if (first == ';') {
        text.skipLine();
      } else if (first != '#' || "{\"#<'".indexOf(text.peek(1)) >= 0) {
        return first;
      } else if (text.peek(1) == '_') {
        text.skip(2);
        skip(depth + 1);
      } else {
        text.skip(wordLength());
      }
    }
  }

  @Nullable Object value(int depth) throws IOException {
    return read(depth, true);
  }

  /** Passes a value. Only its brackets and quotes must make sense. */
  void skip(int depth) throws IOException {
    read(depth, false);
  }

  private @Nullable Object read(int depth, boolean keep) throws IOException {
    int first = next(depth);
    if (first == '#' && text.peek(1) != '#' && text.peek(1) != '\'') {
      text.skip(1);
      return switch (text.peek(0)) {
        case '{' -> new LinkedHashSet<>(items('}', depth + 1, keep));
        case '"' -> string(false);
        default -> unreadable();
      };
    }
    return switch (first) {
      case -1 -> throw new IOException(TRUNCATED);
      case '"' -> string(keep);
      case '[' -> items(']', depth + 1, keep);
      case '(' -> items(')', depth + 1, keep);
      case '{' -> map(items('}', depth + 1, keep));
      case ']', ')', '}' ->
          throw new IOException("malformed EDN: a closing bracket matches no opening one");
      default -> word(keep);
    };
  }

  private List<@Nullable Object> items(char end, int depth, boolean keep) throws IOException {
    text.skip(1);
    List<@Nullable Object> items = new ArrayList<>(2);
    while (next(depth) != end) {
      Object item = read(depth, keep);
      if (keep) {
        items.add(item);
      }
    }
    text.skip(1);
    return items;
  }

  private Map<@Nullable Object, @Nullable Object> map(List<@Nullable Object> items) {
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      if (i + 1 == items.size()) {
        flaw = "malformed EDN: a map has a key with no value";
      } else if (map.containsKey(items.get(i))) {
        flaw = "the key " + FileValues.brief(items.get(i)) + " appears twice";
      } else {
        map.put(items.get(i), items.get(i + 1));
      }
    }
    return map;
  }

  /** Without {@code unescape}, it is as written: a regular expression has escapes of its own. */
  private String string(boolean unescape) throws IOException {
    text.skip(1);
    StringBuilder string = new StringBuilder();
    for (char c = character(); c != '"'; c = character()) {
      if (c != '\\') {
        string.append(c);
      } else if (unescape) {
        string.append(escaped(character()));
      } else {
        string.append(c).append(character());
      }
    }
    return string.toString();
  }

  private char escaped(char letter) throws IOException {
    int known = "\"\\/'ntrbf".indexOf(letter);
    if (known >= 0) {
      return "\"\\/'\n\t\r\b\f".charAt(known);
    }
    int code = letter == 'u' ? 0 : -1;
    for (int i = 0; i < 4 && code >= 0; i++) {
      int digit = Character.digit(text.peek(0), 16);
      code = digit < 0 ? -1 : 16 * code + digit;
      text.skip(digit < 0 ? 0 : 1);
    }
    if (code < 0) {
      flaw = "malformed EDN: a string has the unknown escape \\" + letter;
    }
    return (char) code;
  }

  /** Clojure before 1.7 prints an object as {@code #<Class text>}. */
  private Symbol unreadable() throws IOException {
    StringBuilder written = new StringBuilder("#");
    int open = 0;
    do {
      char c = character();
      char before = written.charAt(written.length() - 1);
      open += c == '<' && before == '#' ? 1 : c == '>' && before != '-' ? -1 : 0;
      written.append(c);
    } while (open > 0);
    return new Symbol(written.toString());
  }

  private char character() throws IOException {
    int c = text.readChar();
    if (c < 0) {
      throw new IOException(TRUNCATED);
    }
    return (char) c;
  }

  private int wordLength() throws IOException {
    // A character such as \( is not a bracket.
    int length = text.peek(0) == '\\' && text.peek(1) > ' ' ? 2 : 0;
    while (!ENDS_WORD[text.peek(length) + 1]) {
      length++;
    }
    if (length == 0) {
      throw new IOException("malformed EDN: the character U+%04X".formatted(text.peek(0)));
    } else if (length >= Text.CAPACITY) {
      boolean digits = Character.isDigit(text.peek(0));
      throw new IOException(digits ? Entries.TOO_MANY_DIGITS : "a word is longer than 64 KiB");
    }
    return length;
  }

  private @Nullable Object word(boolean keep) throws IOException {
    int length = wordLength();
    int start = text.buffered(length);
    text.skip(length);
    if (!keep) {
      return null;
    }
    int end = start + length;
    long number = 0;
    int at = start;
    while (at < end && bytes[at] >= '0' && bytes[at] <= '9') {
      number = 10 * number + (bytes[at++] - '0');
    }
    return at == end && length <= 18 ? Long.valueOf(number) : meaning(start, end);
  }

  /** A history uses the same few words on every line, so each is worked out once. */
  private @Nullable Object meaning(int start, int end) throws IOException {
    int hash = 0;
    for (int at = start; at < end; at++) {
      hash = 31 * hash + bytes[at];
    }
    int slot = (hash * 0x9e3779b9) >>> 22;
    if (Arrays.equals(spellings[slot], 0, spellings[slot].length, bytes, start, end)) {
      return meanings[slot];
    }
    byte[] spelling = Arrays.copyOfRange(bytes, start, end);
    try {
      meanings[slot] = Atoms.of(UTF_8.newDecoder().decode(ByteBuffer.wrap(spelling)).toString());
      spellings[slot] = spelling;
      return meanings[slot];
    } catch (CharacterCodingException e) {
      throw new IOException(Text.NOT_UTF_8, e);
    } catch (IllegalArgumentException e) {
      flaw = e.getMessage();
      return null;
    }
  }
}
