package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;

/** Undoes gzip, UTF-16 and UTF-32, so that every reader sees UTF-8. */
public final class Encodings {
  /** Enough bytes to hold any signature. */
  private static final int HEAD = 264;

  private record Signature(int offset, String bytes, String advice) {}

  private static final List<Signature> UNREAD =
      List.of(
          new Signature(0, "PK\3\4", "a zip archive; unpack it with unzip"),
          new Signature(0, "PK\5\6", "a zip archive with nothing in it"),
          new Signature(0, "BZh", "compressed with bzip2; unpack it with bunzip2"),
          new Signature(0, "\3757zXZ\0", "compressed with xz; unpack it with unxz"),
          new Signature(0, "(\265/\375", "compressed with zstd; unpack it with unzstd"),
          new Signature(0, "7z\274\257", "a 7z archive; unpack it with 7z"),
          new Signature(257, "ustar\0", "a tar archive; unpack it with tar"),
          new Signature(257, "ustar  \0", "a tar archive; unpack it with tar"),
          new Signature(0, "JEPSEN\0", "Jepsen's binary file; check the history.edn beside it"));

  private Encodings() {}

  /** The text in {@code bytes} as UTF-8. A byte-order mark stays at its head. */
  static InputStream toUtf8(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, HEAD);
    byte[] head = peek(in);
    if (head[0] == 0x1f && head[1] == (byte) 0x8b) {
      in = new PushbackInputStream(new GZIPInputStream(new NeverDry(in), 1 << 16), HEAD);
      head = peek(in);
    }
    String start = new String(head, ISO_8859_1);
    for (Signature signature : UNREAD) {
      if (start.startsWith(signature.bytes, signature.offset)) {
        throw new BadInputException(0, "this is " + signature.advice);
      }
    }
    Charset charset = charset(head);
    return charset.equals(UTF_8) ? in : new Transcoded(in, charset);
  }

  private static byte[] peek(PushbackInputStream in) throws IOException {
    byte[] head = new byte[HEAD];
    Arrays.fill(head, (byte) ' ');
    in.unread(head, 0, in.readNBytes(head, 0, HEAD));
    return head;
  }

  /** A history begins with a byte-order mark or with ASCII, so the zeros tell the width. */
  public static Charset charset(byte[] head) {
    if (head[0] == 0 && head[1] == 0) {
      return Charset.forName("UTF-32BE");
    }
    if (head[0] == 0 || (head[0] == (byte) 0xfe && head[1] == (byte) 0xff)) {
      return UTF_16BE;
    }
    if (head[1] == 0 || (head[0] == (byte) 0xff && head[1] == (byte) 0xfe)) {
      return head[2] == 0 && head[3] == 0 ? Charset.forName("UTF-32LE") : UTF_16LE;
    }
    return UTF_8;
  }

  /** Gzip stops after one member if no byte is available, which on a pipe would lose the rest. */
  private static final class NeverDry extends PushbackInputStream {
    NeverDry(InputStream in) {
      super(in);
    }

    @Override
    public int available() {
      return 1;
    }
  }

  private static final class Transcoded extends InputStream {
    private final Reader reader;
    private final Charset charset;
    private final char[] chars = new char[4096];
    private ByteArrayInputStream ready = new ByteArrayInputStream(new byte[0]);

    Transcoded(InputStream in, Charset charset) {
      this.reader = new InputStreamReader(in, charset.newDecoder());
      this.charset = charset;
    }

    @Override
    public int read() throws IOException {
      return refill().read();
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      return refill().read(into, offset, length);
    }

    private InputStream refill() throws IOException {
      try {
        int count = ready.available() > 0 ? 0 : reader.read(chars, 0, chars.length - 1);
        if (count > 0) {
          if (Character.isHighSurrogate(chars[count - 1])) {
            chars[count++] = (char) reader.read();
          }
          ready = new ByteArrayInputStream(new String(chars, 0, count).getBytes(UTF_8));
        }
        return ready;
      } catch (CharacterCodingException e) {
        throw new IOException("the file is truncated, or is not text in " + charset, e);
      }
    }

    @Override
    public void close() throws IOException {
      reader.close();
    }
  }
}
