package io.linwatch.internal.format;

import java.io.IOException;

/** The ways to write a history, and how to tell them apart. */
public enum Notation {
  JSON,
  EDN,
  JEPSEN_TEXT,
  JEPSEN_LOG,
  WING_GONG;

  /** Passes the blanks and comments at the head of the text, and looks at what follows. */
  static Notation of(Text text) throws IOException {
    for (int length = filler(text, 0); length > 0; length = filler(text, 0)) {
      for (int i = 0; i < length; i++) {
        text.read();
      }
    }
    int first = text.peek(0);
    if (first != '{' && JepsenLines.beginsLog(text)) {
      return JEPSEN_LOG;
    }
    if (first == '(' || first == '#') {
      return EDN;
    }
    if (first != '[' && first != '{') {
      return JepsenLines.beginsText(text) ? JEPSEN_TEXT : WING_GONG;
    }
    for (int at = 1; ; ) {
      int next = text.peek(at);
      int length = next == '{' ? 1 : filler(text, at);
      if (next == ';' || next == ':' || next == ',' || (next == '#' && length == 0)) {
        return EDN;
      }
      if (length == 0) {
        return JSON;
      }
      at += length;
    }
  }

  /** The length of the blank or the comment that starts so far ahead, or 0. */
  private static int filler(Text text, int start) throws IOException {
    int first = text.peek(start);
    if (first == ' ' || first == '\t' || first == '\r' || first == '\n') {
      return 1;
    }
    int at = start;
    if (text.startsWith(at, "/*")) {
      for (at += 2; !text.startsWith(at, "*/"); at++) {
        if (text.peek(at) < 0) {
          throw new IOException("a comment is never closed, or is longer than 64 KiB");
        }
      }
      return at + 2 - start;
    }
    if (first == ';'
        || first == '*'
        || text.startsWith(at, "//")
        || (first == '#' && !isEdnTag(text, at))) {
      while (text.peek(at) >= 0 && text.peek(at) != '\n' && text.peek(at) != '\r') {
        at++;
      }
    }
    return at - start;
  }

  /** Jepsen tags each map with its record's name, which must not be taken for a comment. */
  private static boolean isEdnTag(Text text, int start) throws IOException {
    int at = start + 1;
    while (text.peek(at) > ' ' && text.peek(at) != '{') {
      at++;
    }
    return text.startsWith(start, "#_")
        || (at > start + 1 && (text.startsWith(at, "{:") || text.startsWith(at, " {:")));
  }
}
