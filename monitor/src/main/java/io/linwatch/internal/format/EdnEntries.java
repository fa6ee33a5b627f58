package io.linwatch.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import us.bpsm.edn.EdnException;
import us.bpsm.edn.EdnIOException;
import us.bpsm.edn.Keyword;
import us.bpsm.edn.Tag;
import us.bpsm.edn.parser.Parseable;
import us.bpsm.edn.parser.Scanner;
import us.bpsm.edn.parser.Scanners;
import us.bpsm.edn.parser.Token;

/**
 * Reads EDN maps, one after another or in a vector or list.
 *
 * <p>It takes tokens from the library's scanner. The library's parser would hold the whole outer
 * vector in memory, and recurses without a limit.
 */
final class EdnEntries implements Entries {
  private static final Keyword PROCESS = Keyword.newKeyword("process");
  private static final Keyword TYPE = Keyword.newKeyword("type");
  private static final Keyword F = Keyword.newKeyword("f");
  private static final Keyword KEY = Keyword.newKeyword("key");
  private static final Keyword VALUE = Keyword.newKeyword("value");

  private final Scanner scanner = Scanners.newScanner();
  private final Text text;
  private final Characters characters = new Characters();
  private Token closer = Token.END_OF_INPUT;

  EdnEntries(Text text) {
    this.text = text;
  }

  @Override
  public long line() {
    return text.line();
  }

  @Override
  public boolean read(Entry entry) throws IOException {
    Object token = token(0);
    while (token != Token.BEGIN_MAP) {
      boolean outside = closer == Token.END_OF_INPUT;
      if (token == closer && outside) {
        return false;
      } else if (token == closer) {
        closer = Token.END_OF_INPUT;
      } else if (outside && (token == Token.BEGIN_VECTOR || token == Token.BEGIN_LIST)) {
        closer = token == Token.BEGIN_VECTOR ? Token.END_VECTOR : Token.END_LIST;
      } else if (token == Token.END_OF_INPUT) {
        throw new IOException(TRUNCATED);
      } else {
        throw new IOException("expected a map such as {:process 0, :type :invoke, ...}");
      }
      token = token(0);
    }
    entry.clear(line());
    Map<@Nullable Object, @Nullable Object> fields = map(1);
    entry.process = word(fields.get(PROCESS));
    entry.type = word(fields.get(TYPE));
    entry.name = word(fields.get(F));
    entry.key = fields.get(KEY);
    entry.value = fields.get(VALUE);
    return true;
  }

  private static @Nullable Object word(@Nullable Object value) {
    return value instanceof Keyword keyword ? keyword.getName() : value;
  }

  /** The next token that is not a tag or part of a discarded value. */
  private Object token(int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException(TOO_DEEP);
    }
    while (true) {
      Object token = scan();
      if (token == Token.DISCARD) {
        value(token(depth + 1), depth + 1);
      } else if (token == Token.DEFAULT_NAMESPACE_FOLLOWS) {
        scan();
      } else if (!(token instanceof Tag)) {
        return token;
      }
    }
  }

  private Object scan() throws IOException {
    characters.startToken();
    try {
      return scanner.nextToken(characters);
    } catch (EdnIOException e) {
      throw e.getCause();
    } catch (EdnException | IllegalArgumentException e) {
      String message = String.valueOf(e.getMessage());
      throw new IOException(
          message.contains("end of input")
              ? TRUNCATED
              : "malformed EDN: " + FileValues.cut(message),
          e);
    }
  }

  private @Nullable Object value(Object token, int depth) throws IOException {
    if (!(token instanceof Token mark)) {
      return token instanceof Number number ? FileValues.canonical(number) : token;
    }
    return switch (mark) {
      case NIL -> null;
      case BEGIN_LIST -> items(Token.END_LIST, depth + 1);
      case BEGIN_VECTOR -> items(Token.END_VECTOR, depth + 1);
      case BEGIN_SET -> new LinkedHashSet<>(items(Token.END_MAP_OR_SET, depth + 1));
      case BEGIN_MAP -> map(depth + 1);
      case END_OF_INPUT -> throw new IOException(TRUNCATED);
      default -> throw new IOException("malformed EDN: a closing bracket matches no opening one");
    };
  }

  private List<@Nullable Object> items(Token end, int depth) throws IOException {
    List<@Nullable Object> items = new ArrayList<>();
    for (Object token = token(depth); token != end; token = token(depth)) {
      items.add(value(token, depth));
    }
    return items;
  }

  private Map<@Nullable Object, @Nullable Object> map(int depth) throws IOException {
    List<@Nullable Object> items = items(Token.END_MAP_OR_SET, depth);
    if (items.size() % 2 != 0) {
      throw new IOException("malformed EDN: a map has a key with no value");
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int i = 0; i < items.size(); i += 2) {
      if (map.containsKey(items.get(i))) {
        throw new IOException("the key " + FileValues.brief(items.get(i)) + " appears twice");
      }
      map.put(items.get(i), items.get(i + 1));
    }
    return map;
  }

  /** Feeds the scanner, and stops a number that would take it minutes to convert. */
  private final class Characters implements Parseable {
    private static final int NONE = -2;

    private int unread = NONE;
    private int digits;
    private boolean inString;
    private boolean inComment;

    void startToken() {
      digits = 0;
      inString = false;
    }

    @Override
    public int read() throws IOException {
      int next = unread == NONE ? text.readChar() : unread;
      unread = NONE;
      inComment = (inComment || (next == ';' && !inString)) && next != '\n' && next != '\r';
      inString |= next == '"' && !inComment;
      if (next >= '0' && next <= '9' && !inString && !inComment && ++digits > LONGEST_NUMBER) {
        throw new IOException(TOO_MANY_DIGITS);
      }
      return next;
    }

    @Override
    public void unread(int character) {
      unread = character;
    }

    @Override
    public void close() {}
  }
}
