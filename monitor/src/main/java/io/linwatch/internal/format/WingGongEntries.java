package io.linwatch.internal.format;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads lines such as {@code q Enq(5) A} and {@code q Ok() A}: object, event and process. */
final class WingGongEntries implements Entries {
  private static final Pattern EVENT =
      Pattern.compile(
          "(?U)\\s*+([^\\s()]++)\\s++([\\w-]++)\\s*+\\(([^()]*+)\\)\\s*+([^\\s()]++)\\s*+");
  private static final Pattern NUMBER = Pattern.compile("[-+]?\\d++(\\.\\d++)?");
  private static final Map<String, String> NAMES =
      Map.of(
          "enq", "enqueue",
          "deq", "dequeue",
          "top", "peek",
          "ins", "add",
          "insert", "add",
          "del", "remove",
          "delete", "remove",
          "member", "contains");

  private final Text text;
  private boolean started;

  WingGongEntries(Text text) {
    this.text = text;
  }

  @Override
  public long line() {
    return text.line();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    String line;
    do {
      if (text.peek(0) < 0) {
        return false;
      }
      entry.clear(line());
      line = lineWithoutComments();
    } while (line.isBlank());
    Matcher event = EVENT.matcher(line);
    if (!event.matches()) {
      throw new BadInputException(
          entry.line,
          (started
                  ? "expected an event such as q Enq(5) A, but found "
                  : "not a history in JSON, EDN, Jepsen's text or Wing and Gong's notation: it begins ")
              + FileValues.brief(line.strip()));
    }
    started = true;
    entry.object = event.group(1);
    entry.process = event.group(4);
    entry.set(Entry.VALUE, arguments(event.group(3)));
    String name = event.group(2).replaceAll("(?<=[a-z])(?=[A-Z])|_", "-").toLowerCase(Locale.ROOT);
    switch (name) {
      case "ok", "fail" -> entry.type = name;
      case "empty" -> entry.type = "ok";
      default -> {
        entry.type = "invoke";
        entry.name = NAMES.getOrDefault(name, name);
      }
    }
    return true;
  }

  private String lineWithoutComments() throws IOException {
    StringBuilder line = new StringBuilder();
    boolean inArguments = false;
    boolean inComment = false;
    for (int c = text.readChar(); c >= 0 && c != '\n' && c != '\r'; c = text.readChar()) {
      boolean outside = !inArguments && !inComment;
      if (outside && c == '/' && text.peek(0) == '*') {
        skipBlockComment();
      } else if (outside && ("*#;".indexOf(c) >= 0 || (c == '/' && text.peek(0) == '/'))) {
        inComment = true;
      } else if (!inComment) {
        inArguments = c == '(' || (inArguments && c != ')');
        line.append((char) c);
      }
    }
    return line.toString();
  }

  private void skipBlockComment() throws IOException {
    text.read();
    for (int c = text.read(); c != '*' || text.peek(0) != '/'; c = text.read()) {
      if (c < 0) {
        throw new IOException("a comment is never closed");
      }
    }
    text.read();
  }

  private static @Nullable Object arguments(String written) throws IOException {
    List<@Nullable Object> arguments = new ArrayList<>();
    for (String argument : written.split(",", -1)) {
      arguments.add(value(argument.strip()));
    }
    return arguments.size() == 1 ? arguments.get(0) : arguments;
  }

  private static @Nullable Object value(String word) throws IOException {
    if (NUMBER.matcher(word).matches()) {
      if (word.length() > LONGEST_NUMBER) {
        throw new IOException(TOO_MANY_DIGITS);
      }
      return FileValues.canonical(new BigDecimal(word));
    }
    return switch (word.toLowerCase(Locale.ROOT)) {
      case "", "null", "nil" -> null;
      case "true" -> true;
      case "false" -> false;
      default -> word;
    };
  }
}
