package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;

/** A history's bytes in UTF-8, with look-ahead, a line count and a limit on each entry's length. */
final class Text extends InputStream {
  /** The most bytes from the end of one entry to the end of the next. */
  static final int LONGEST_ENTRY = 1 << 20;

  static final String NOT_UTF_8 = "the text is not valid UTF-8; save the file as UTF-8 or UTF-16";

  /** How far ahead it can look. */
  static final int CAPACITY = 1 << 16;

  private final InputStream in;
  private final byte[] buffer = new byte[CAPACITY + 16];
  private int next;
  private int end;
  private long sinceEntry;
  private long line = 1;
  private char lowSurrogate;

  Text(InputStream bytes) throws IOException {
    in = Encodings.toUtf8(bytes);
    if (peek(0) == 0xef && peek(1) == 0xbb && peek(2) == 0xbf) {
      next += 3;
    }
  }

  /** The line of the next byte. Bulk reads do not advance it. */
  long line() {
    return line;
  }

  /** Restarts the count towards {@link #LONGEST_ENTRY}. */
  void entryEnded() {
    sinceEntry = 0;
  }

  /** The byte so far ahead, or -1 past the end of the text or of the buffer. */
  int peek(int ahead) throws IOException {
    return next + ahead < end ? buffer[next + ahead] & 0xff : peekAfterFilling(ahead);
  }

  private int peekAfterFilling(int ahead) throws IOException {
    while (next + ahead >= end) {
      if (ahead >= CAPACITY || !fill()) {
        return -1;
      }
    }
    return buffer[next + ahead] & 0xff;
  }

  /** The buffer itself. The bytes read into it are followed by a zero and 15 more of padding. */
  byte[] buffer() {
    return buffer;
  }

  /** Buffers so many bytes, if there are that many, and returns the index of the first. */
  int buffered(int count) throws IOException {
    peek(count - 1);
    return next;
  }

  /** Consumes one line, up to an index in the buffer. */
  void lineEndedBefore(int index) {
    next = index;
    line++;
  }

  /** Consumes so many bytes, which have been peeked at and hold no line break. */
  void skip(int count) {
    next += count;
    sinceEntry += count;
  }

  /** Consumes the rest of the line, with its break. */
  void skipLine() throws IOException {
    long current = line;
    while (line == current && peek(0) >= 0) {
      read();
    }
  }

  /** Up to so many of the next bytes, each as a character, without consuming them. */
  String ahead(int most, boolean withinLine) throws IOException {
    int length = 0;
    for (int c = peek(0); c >= 0 && length < most; c = peek(++length)) {
      if (withinLine && (c == '\n' || c == '\r')) {
        break;
      }
    }
    return new String(buffer, next, length, ISO_8859_1);
  }

  boolean startsWith(int ahead, String ascii) throws IOException {
    for (int i = 0; i < ascii.length(); i++) {
      if (peek(ahead + i) != ascii.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  private boolean fill() throws IOException {
    if (sinceEntry > LONGEST_ENTRY) {
      throw new IOException("a line or an entry is longer than the limit of 1 MiB");
    }
    System.arraycopy(buffer, next, buffer, 0, end - next);
    end -= next;
    next = 0;
    int count = in.read(buffer, end, CAPACITY - end);
    end += Math.max(count, 0);
    buffer[end] = 0;
    return count > 0;
  }

  @Override
  public int read() throws IOException {
    int read = peek(0);
    if (read >= 0) {
      next++;
      sinceEntry++;
      if (read == '\n' || (read == '\r' && peek(0) != '\n')) {
        line++;
      }
    }
    return read;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (peek(0) < 0) {
      return -1;
    }
    int count = Math.min(length, end - next);
    System.arraycopy(buffer, next, into, offset, count);
    next += count;
    sinceEntry += count;
    return count;
  }

  /** The next UTF-16 unit, or -1. */
  int readChar() throws IOException {
    if (lowSurrogate != 0) {
      char low = lowSurrogate;
      lowSurrogate = 0;
      return low;
    }
    int lead = read();
    if (lead < 0x80) {
      return lead;
    }
    ByteBuffer bytes = ByteBuffer.allocate(4).put((byte) lead);
    while (bytes.hasRemaining() && (peek(0) & 0xc0) == 0x80) {
      bytes.put((byte) read());
    }
    try {
      String decoded = UTF_8.newDecoder().decode(bytes.flip()).toString();
      lowSurrogate = decoded.length() > 1 ? decoded.charAt(1) : 0;
      return decoded.charAt(0);
    } catch (CharacterCodingException e) {
      throw new IOException(NOT_UTF_8, e);
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
