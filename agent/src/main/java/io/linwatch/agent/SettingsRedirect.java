package io.linwatch.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Set;

/**
 * Changes a library's class file, so that it asks {@code LibrarySettings} for system properties,
 * environment variables and class path resources. The host's are meant for the host's own copy of
 * the library.
 *
 * <p>It changes only the class that a method reference in the constant pool names (JVMS 4.4). It
 * does without ASM, which is itself one of the libraries.
 */
final class SettingsRedirect {
  private static final byte[] REPLACEMENT =
      "io/linwatch/agent/internal/boot/LibrarySettings".getBytes(ISO_8859_1);

  /** The static methods that are replaced, with all of their overloads. */
  private static final Set<String> METHODS =
      Set.of(
          "java/lang/System.getProperty",
          "java/lang/System.getProperties",
          "java/lang/System.setProperty",
          "java/lang/System.clearProperty",
          "java/lang/System.getenv",
          "java/lang/Boolean.getBoolean",
          "java/lang/Integer.getInteger",
          "java/lang/Long.getLong",
          "java/lang/ClassLoader.getSystemResource",
          "java/lang/ClassLoader.getSystemResources",
          "java/lang/ClassLoader.getSystemResourceAsStream");

  private static final int POOL_COUNT_OFFSET = 8;
  private static final byte UTF8 = 1;
  private static final byte LONG = 5;
  private static final byte DOUBLE = 6;
  private static final byte CLASS = 7;
  private static final byte METHOD_REFERENCE = 10;

  private final byte[] bytes;
  private final ByteBuffer file;

  /** Where the tag of each constant is. */
  private final int[] offsets;

  private int poolEnd = POOL_COUNT_OFFSET + 2;

  private SettingsRedirect(byte[] bytes) {
    this.bytes = bytes;
    file = ByteBuffer.wrap(bytes);
    offsets = new int[file.getChar(POOL_COUNT_OFFSET)];
    for (int index = 1; index < offsets.length; index++) {
      offsets[index] = poolEnd;
      byte tag = bytes[poolEnd];
      poolEnd +=
          switch (tag) {
            case UTF8 -> 3 + file.getChar(poolEnd + 1);
            case LONG, DOUBLE -> 9;
            case CLASS, 8, 16, 19, 20 -> 3; // Also String, MethodType, Module and Package.
            case 15 -> 4; // MethodHandle.
            default -> 5;
          };
      if (tag == LONG || tag == DOUBLE) {
        offsets[++index] = offsets[index - 1];
      }
    }
  }

  /** Returns the changed class file. It may also change the array that it is given. */
  static byte[] apply(byte[] classFile) {
    SettingsRedirect redirect = new SettingsRedirect(classFile);
    return redirect.repoint() ? redirect.withReplacement() : classFile;
  }

  /** Points the references at a class constant that is yet to be added. False if there is none. */
  private boolean repoint() {
    boolean any = false;
    for (int index = 1; index < offsets.length; index++) {
      int at = offsets[index];
      if (bytes[at] == METHOD_REFERENCE
          && METHODS.contains(nameIn(at + 1).concat(".").concat(nameIn(at + 3)))) {
        file.putChar(at + 1, (char) (offsets.length + 1));
        any = true;
      }
    }
    return any;
  }

  /** The name in the class, or name and type, whose index is at an offset. */
  private String nameIn(int offset) {
    int text = offsets[file.getChar(offsets[file.getChar(offset)] + 1)];
    return new String(bytes, text + 3, file.getChar(text + 1), ISO_8859_1);
  }

  private byte[] withReplacement() {
    return ByteBuffer.allocate(bytes.length + REPLACEMENT.length + 6)
        .put(bytes, 0, poolEnd)
        .put(UTF8)
        .putChar((char) REPLACEMENT.length)
        .put(REPLACEMENT)
        .put(CLASS)
        .putChar((char) offsets.length)
        .put(bytes, poolEnd, bytes.length - poolEnd)
        .putChar(POOL_COUNT_OFFSET, (char) (offsets.length + 2))
        .array();
  }
}
