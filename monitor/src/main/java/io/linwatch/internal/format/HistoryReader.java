package io.linwatch.internal.format;

import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * Streams the events of a history in any notation, pairing each response with its invocation. Any
 * fault in the input is a {@link BadInputException}. The caller closes the stream.
 */
public final class HistoryReader {
  private final Text text;
  private final Notation notation;
  private final Entries entries;
  private final @Nullable Header header;
  private final boolean lowerCase;
  private final Entry entry = new Entry();
  private final Map<Object, Event> pending = new HashMap<>();
  private final Map<String, String> names = new HashMap<>();
  private final Map<String, String> types = new HashMap<>();
  private boolean entryWaits;
  private boolean ownCallSeen;
  private long position;

  public HistoryReader(InputStream bytes) {
    this(bytes, false);
  }

  /** With {@code lowerCase}, operations are named in lower case, unless the file is a report. */
  public HistoryReader(InputStream bytes, boolean lowerCase) {
    Text opened = null;
    try {
      opened = new Text(bytes);
      text = opened;
      notation = Notation.of(text);
      entries =
          switch (notation) {
            case JSON -> new PlainLines(text);
            case EDN -> new EdnEntries(text);
            case JEPSEN_TEXT, JEPSEN_LOG -> new JepsenLines(text, notation == Notation.JEPSEN_LOG);
            case WING_GONG -> new WingGongEntries(text);
          };
    } catch (IOException e) {
      throw unreadable(opened == null ? 1 : opened.line(), e);
    }
    entryWaits = readEntry();
    header = entryWaits && Header.isIn(entry) ? Header.read(entry) : null;
    this.lowerCase = lowerCase && header == null;
    entryWaits = header == null ? entryWaits : readEntry();
    if (!entryWaits) {
      throw new BadInputException(0, "the file has no operations, so there is nothing to check");
    }
  }

  public Notation notation() {
    return notation;
  }

  /** The header, if the file is a report. */
  public @Nullable Header header() {
    return header;
  }

  public Start start() {
    return header == null ? Start.INITIAL : header.start();
  }

  /** Reads all that is left as the history of one object. */
  public History readAll() {
    List<Operation> operations = new ArrayList<>();
    for (Event event = next(); event != null; event = next()) {
      if (event.isInvocation()) {
        operations.add(event.operation());
      } else {
        event.operation().end(event.status(), event.result());
        event.operation().respondAt(event.position());
      }
    }
    return new History(start(), operations);
  }

  /** The next event, or null at the end. A call that ends in {@code info} gets no response. */
  public @Nullable Event next() {
    while (entryWaits || readEntry()) {
      entryWaits = false;
      Object process = entry.process;
      if (process == null) {
        throw bad(
            Header.isIn(entry)
                ? "a second report begins here; check each in a file of its own"
                : "the entry has no \"process\"" + otherFields());
      }
      Event event = entry.isNemesis() ? null : event(process);
      if (event != null) {
        return event;
      }
    }
    return null;
  }

  private String otherFields() {
    return entry.otherNames.isEmpty()
        ? ""
        : "; its other fields are " + FileValues.cut(String.join(", ", entry.otherNames));
  }

  private Event event(Operation operation, Status status, @Nullable Object result) {
    List<String> withoutValue = entry.has(Entry.VALUE) ? null : List.copyOf(entry.otherNames);
    return new Event(entry.object, operation, status, result, position, entry.line, withoutValue);
  }

  /** Converters from EDN often leave the colon on a keyword. */
  private static String word(String written) {
    return written.startsWith(":") ? written.substring(1) : written;
  }

  private @Nullable Event event(Object process) {
    if (!(entry.type instanceof String type)) {
      throw bad("the entry has no \"type\" that is invoke, ok, fail or info" + otherFields());
    }
    return switch (types.computeIfAbsent(type, as -> word(as).toLowerCase(Locale.ROOT))) {
      case "invoke" -> invocation(process);
      case "ok" -> response(process, Status.OK);
      case "fail" -> response(process, Status.FAILED);
      case "unknown" -> response(process, Status.UNKNOWN);
      case "info" -> {
        // Jepsen numbers its clients. A process with a name may only be noting something.
        if (process instanceof Number || pending.containsKey(call(process))) {
          complete(process);
        }
        yield null;
      }
      default ->
          throw bad(
              "unknown type " + FileValues.brief(type) + "; expected invoke, ok, fail or info");
    };
  }

  private Event invocation(Object process) {
    if (!(entry.name instanceof String name)) {
      throw bad("the invocation has no \"f\" that names its operation" + otherFields());
    }
    Operation operation = new Operation(caller(process), interned(name), entry.key, entry.value);
    operation.invokeAt(nextPosition());
    if (header == null || !Boolean.TRUE.equals(entry.fields.get("inherited"))) {
      ownCallSeen = true;
    } else if (ownCallSeen) {
      throw bad("an inherited call must come before all others");
    } else {
      operation.inherit();
    }
    Event event = event(operation, Status.OPEN, null);
    Event earlier = pending.put(call(process), event);
    if (earlier != null) {
      throw bad(
          "process %s invokes again while its call on line %d has not completed"
              .formatted(FileValues.brief(process), earlier.line()));
    }
    return event;
  }

  private Event response(Object process, Status status) {
    Operation operation = complete(process);
    nextPosition();
    return event(operation, status, status == Status.OK ? entry.value : null);
  }

  private Operation complete(Object process) {
    Event invocation = pending.remove(call(process));
    if (invocation == null) {
      throw bad("a response with no invocation: process " + FileValues.brief(process) + " is idle");
    }
    Operation operation = invocation.operation();
    if (entry.name instanceof String name && !interned(name).equals(operation.name())) {
      throw mismatch("operation", name, operation.name(), invocation);
    }
    if (entry.key != null && !entry.key.equals(operation.key())) {
      throw mismatch("key", entry.key, operation.key(), invocation);
    }
    if (!entry.object.equals(invocation.object())) {
      throw mismatch("object", entry.object, invocation.object(), invocation);
    }
    return operation;
  }

  private BadInputException mismatch(
      String what, Object found, @Nullable Object expected, Event invocation) {
    return bad(
        "the response has the %s %s, but its invocation on line %d has %s"
            .formatted(
                what, FileValues.brief(found), invocation.line(), FileValues.brief(expected)));
  }

  private String interned(String written) {
    String name = names.get(written);
    if (name == null) {
      name = word(lowerCase ? written.toLowerCase(Locale.ROOT) : written).intern();
      names.put(written, name);
    }
    return name;
  }

  private Object caller(Object process) {
    return header != null
            && process instanceof Long id
            && entry.fields.get("thread") instanceof String name
        ? new Caller(id, name)
        : process;
  }

  /** What pairs two entries: the process, and in a report a number if its calls overlap. */
  private Object call(Object process) {
    Object number = header == null ? null : entry.fields.get("call");
    return number == null ? process : List.of(process, number);
  }

  private long nextPosition() {
    position = Math.max(position + 1, entry.line);
    return position;
  }

  private boolean readEntry() {
    try {
      boolean read = entries.read(entry);
      text.entryEnded();
      return read;
    } catch (IOException e) {
      throw unreadable(entries.line(), e);
    }
  }

  private BadInputException bad(String cause) {
    return new BadInputException(entry.line, cause);
  }

  private static BadInputException unreadable(long line, IOException e) {
    String cause = Objects.requireNonNullElse(e.getMessage(), "it ends early");
    boolean gzip = e instanceof ZipException || e instanceof EOFException;
    return new BadInputException(
        line,
        gzip ? "the gzip data is truncated or damaged: " + cause.toLowerCase(Locale.ROOT) : cause);
  }
}
