package io.linwatch.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the lines that Jepsen writes for people: a process, a type, an operation, a value and
 * perhaps an error, as in {@code 0 :ok :read 3}. They fill {@code history.txt}, and are among the
 * messages in {@code jepsen.log}.
 */
final class JepsenLines implements Entries {
  /** The columns before the value lie within so many bytes. */
  private static final int HEAD = 512;

  private static final String PROCESS_AND_TYPE =
      "[ \\t]*+(?=(?:-?\\d++|:\\S++)[ \\t]++:(?i:invoke|ok|fail|info)\\b)";
  private static final Pattern TEXT = Pattern.compile("^" + PROCESS_AND_TYPE);

  /** The logger's name, and whatever the log's pattern puts before the message. */
  private static final Pattern LOG =
      Pattern.compile(
          "jepsen\\.(?:util|print|core)\\b[^\\w\\[]*?(?:\\[[^\\]]*+][ :-]*?)?[ \\t]"
              + PROCESS_AND_TYPE);

  /** Any message of Jepsen's, and not one that an entry or a comment quotes. */
  private static final Pattern MESSAGE =
      Pattern.compile("(?m)^[^;\"\\r\\n]{0,80}?\\b(?:INFO|WARN|DEBUG)\\b.{0,120}?[ \\t]jepsen\\.");

  private static final int[] COLUMNS = {Entry.PROCESS, Entry.TYPE, Entry.NAME, Entry.VALUE};

  private final Text text;
  private final Edn edn;
  private final boolean log;

  /** Whether the last entry had an error, whose text may go on for many lines. */
  private boolean inError;

  JepsenLines(Text text, boolean log) {
    this.text = text;
    this.edn = new Edn(text);
    this.log = log;
  }

  static boolean beginsText(Text text) throws IOException {
    return TEXT.matcher(text.ahead(HEAD, true)).find();
  }

  /** A console log has a build tool's lines first. A bracket may begin a history, though. */
  static boolean beginsLog(Text text) throws IOException {
    boolean bracket = text.peek(0) == '[' || text.peek(0) == '(';
    return !beginsText(text) && MESSAGE.matcher(text.ahead(Text.CAPACITY, bracket)).find();
  }

  @Override
  public long line() {
    return text.line();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    while (text.peek(0) >= 0) {
      String head = text.ahead(HEAD, true);
      Matcher start = (log ? LOG : TEXT).matcher(head);
      if (start.find()) {
        entry.clear(line());
        text.skip(start.end());
        readColumns(entry);
        return true;
      } else if (!log && !inError && !head.isBlank() && !head.matches("\\s*+[#;].*")) {
        String found = FileValues.brief(new String(head.getBytes(ISO_8859_1), UTF_8));
        throw new IOException("expected a line such as 0 :invoke :read nil, but found " + found);
      }
      text.skipLine();
      text.entryEnded();
    }
    return false;
  }

  private void readColumns(Entry entry) throws IOException {
    for (int i = 0; i < COLUMNS.length && !entry.isNemesis(); i++) {
      if (atLineEnd()) {
        throw new IOException("the line ends before its value; is the file truncated?");
      }
      entry.set(COLUMNS[i], edn.value(0));
    }
    String flaw = edn.takeFlaw();
    if (flaw != null || line() != entry.line) {
      throw new BadInputException(
          entry.line, flaw != null ? flaw : "a bracket or a quote is not closed on its line");
    }
    inError = !atLineEnd();
    text.skipLine();
  }

  /** Passes the blanks between columns. */
  private boolean atLineEnd() throws IOException {
    while (text.peek(0) == ' ' || text.peek(0) == '\t') {
      text.skip(1);
    }
    return text.peek(0) < 0 || text.peek(0) == '\n' || text.peek(0) == '\r';
  }
}
