package io.linwatch.agent.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linwatch.internal.format.Encodings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Reads the small text files that options name, in any Unicode encoding. */
final class TextFile {
  private static final int MAX_BYTES = 1 << 20;

  private TextFile() {}

  /** The text, without its byte-order mark. A pipe is refused: it could block the start. */
  static String read(Value name) {
    Path file = name.path();
    if (!Files.isRegularFile(file)) {
      throw name.fault(file + (Files.exists(file) ? " is not a file" : " does not exist"));
    }
    // Not a channel: the first one makes the JDK read its networking properties.
    try (InputStream in = new FileInputStream(file.toFile())) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw name.fault(file + " is larger than 1 MB");
      }
      return decode(bytes, file);
    } catch (IOException e) {
      throw name.fault("cannot read " + file + ": " + e);
    }
  }

  private static String decode(byte[] bytes, Path file) {
    Charset charset = bytes.length < 2 ? UTF_8 : Encodings.charset(Arrays.copyOf(bytes, 4));
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    boolean failed = charset.newDecoder().decode(ByteBuffer.wrap(bytes), chars, true).isError();
    String text = chars.flip().toString();
    if (failed) {
      throw new BadSetting(after(file, text), "not " + charset + " text; save the file as UTF-8");
    }
    return text.startsWith("\uFEFF") ? text.substring(1) : text;
  }

  /** Names the place in a file that follows the text {@code before}. */
  static String after(Path file, String before) {
    return file + ", line " + (before + ".").lines().count();
  }
}
