package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A fast path for JSON Lines as programs write them, where parsing would otherwise take far longer
 * than checking: one flat object on each line, with integers, literals and plain ASCII strings.
 *
 * <p>It accepts a subset of JSON and judges nothing. A line is consumed only once it has matched to
 * its end, and at the first that does not, the rest of the file goes to {@link JsonEntries}. So
 * every result and error is the one that Jackson would have given.
 */
final class PlainLines implements Entries {
  private static final int LONGEST_LINE = 4_096;
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  /** Stands for text that is not plain. */
  private static final Object OTHER = new Object();

  private final Text text;
  private final byte[] bytes;
  private final String[] words = new String[256];
  private final long[] spellings = new long[2 * 256];
  private @Nullable JsonEntries rest;
  private int at;

  PlainLines(Text text) {
    this.text = text;
    this.bytes = text.buffer();
  }

  @Override
  public long line() {
    return rest == null ? text.line() : rest.line();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    if (rest == null) {
      at = text.buffered(LONGEST_LINE);
      if (bytes[at] == 0 && text.peek(0) < 0) {
        return false;
      }
      entry.clear(text.line());
      if (take('{')
          && fields(entry)
          && take('}')
          && (take('\n') || (take('\r') && bytes[at++] == '\n'))) {
        text.lineEndedBefore(at);
        return true;
      }
      rest = new JsonEntries(text);
    }
    return rest.read(entry);
  }

  private boolean fields(Entry entry) {
    do {
      if (!take('"') || !(string() instanceof String field) || !take(':')) {
        return false;
      }
      Object value = take('[') ? list() : scalar();
      if (value == OTHER || !entry.set(entry.meet(field), value)) {
        return false;
      }
    } while (take(','));
    // A header has no type.
    return entry.type != null;
  }

  private Object list() {
    List<@Nullable Object> items = new ArrayList<>(2);
    do {
      Object item = scalar();
      if (item == OTHER) {
        return OTHER;
      }
      items.add(item);
    } while (take(','));
    return take(']') ? items : OTHER;
  }

  private @Nullable Object scalar() {
    if (take('"')) {
      return string();
    }
    return switch (bytes[at]) {
      case 'n' -> literal("null", null);
      case 't' -> literal("true", true);
      case 'f' -> literal("false", false);
      default -> integer();
    };
  }

  private @Nullable Object literal(String spelling, @Nullable Object value) {
    for (int i = 0; i < spelling.length(); i++) {
      if (bytes[at++] != spelling.charAt(i)) {
        return OTHER;
      }
    }
    return value;
  }

  private Object integer() {
    boolean negative = bytes[at] == '-';
    int start = negative ? at + 1 : at;
    int end = start;
    long value = 0;
    while (bytes[end] >= '0' && bytes[end] <= '9') {
      value = value * 10 + (bytes[end++] - '0');
    }
    at = end;
    int digits = end - start;
    // Nineteen digits, as in a time in nanoseconds, wrap to a negative if they do not fit.
    if (digits == 0 || digits > 19 || value < 0 || (digits > 1 && bytes[start] == '0')) {
      return OTHER;
    }
    return negative ? -value : value;
  }

  /** The string whose opening quote has been taken. Short ones are made only once. */
  private Object string() {
    long head = (long) LONGS.get(bytes, at);
    long tail = 0;
    int length = bytesBeforeQuote(head);
    if (length == 8) {
      tail = (long) LONGS.get(bytes, at + 8);
      length += bytesBeforeQuote(tail);
      if (length == 16) {
        return newString();
      }
      tail &= throughByte(length - 8);
    } else {
      head &= throughByte(length);
    }
    // The two longs hold the whole spelling, up to and with its closing quote.
    int slot = (int) (((head ^ tail) * 0x9e3779b97f4a7c15L) >>> 56);
    if (spellings[2 * slot] == head && spellings[2 * slot + 1] == tail) {
      at += length + 1;
      return words[slot];
    }
    Object string = newString();
    if (string instanceof String word) {
      words[slot] = word;
      spellings[2 * slot] = head;
      spellings[2 * slot + 1] = tail;
    }
    return string;
  }

  /** From 0 to 8. A byte that was a quote is zeroed, and is then the first to borrow. */
  private static int bytesBeforeQuote(long eight) {
    long zeroed = eight ^ 0x2222222222222222L;
    long borrows = (zeroed - 0x0101010101010101L) & ~zeroed & 0x8080808080808080L;
    return Long.numberOfTrailingZeros(borrows) >>> 3;
  }

  private static long throughByte(int index) {
    return -1L >>> (56 - 8 * index);
  }

  private Object newString() {
    int start = at;
    for (; bytes[at] != '"'; at++) {
      if (bytes[at] < ' ' || bytes[at] == '\\' || at - start > LONGEST_LINE) {
        return OTHER;
      }
    }
    return new String(bytes, start, at++ - start, US_ASCII);
  }

  /** Passes spaces, and then this character if it is next. */
  private boolean take(char expected) {
    for (int i = at; ; i++) {
      if (bytes[i] == expected) {
        at = i + 1;
        return true;
      } else if (bytes[i] != ' ') {
        at = i;
        return false;
      }
    }
  }
}
