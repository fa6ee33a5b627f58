package io.linwatch.internal.format;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON Lines. Tokens, inherited calls and numbers that are not {@linkplain
 * FileValues#canonical canonical} are read back only after a header. Closing it leaves the stream
 * open.
 */
public final class HistoryWriter implements Closeable {
  private static final JsonFactory JSON =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private final JsonGenerator json;
  private final Map<Object, Operation> running = new HashMap<>();

  public HistoryWriter(OutputStream out) throws IOException {
    json = JSON.createGenerator(out).setRootValueSeparator(null);
  }

  /** Writes a report's first line, with notes that are for people and ignored on reading. */
  public void header(Header header, Map<String, String> notes) throws IOException {
    json.writeStartObject();
    header.write(json);
    for (Map.Entry<String, String> note : notes.entrySet()) {
      json.writeStringField(note.getKey(), note.getValue());
    }
    endLine();
  }

  /** Writes the events of operations that are in the order of their invocations. */
  public void operations(List<Operation> operations) throws IOException {
    List<Operation> responses = new ArrayList<>(operations);
    responses.removeIf(operation -> operation.respondedAt() == Operation.NEVER);
    responses.sort(Comparator.comparingLong(Operation::respondedAt));
    int written = 0;
    for (Operation operation : operations) {
      while (written < responses.size()
          && responses.get(written).respondedAt() < operation.invokedAt()) {
        response(responses.get(written++));
      }
      invocation(operation);
    }
    for (Operation operation : responses.subList(written, responses.size())) {
      response(operation);
    }
  }

  public void invocation(Operation operation) throws IOException {
    boolean overlaps = running.putIfAbsent(id(operation), operation) != null;
    startEvent(operation, "invoke", operation.argument(), overlaps);
    if (operation.inherited()) {
      json.writeBooleanField("inherited", true);
    }
    if (operation.process() instanceof Caller caller) {
      json.writeStringField("thread", caller.name());
    }
    if (operation.site() != null) {
      json.writeStringField("site", operation.site());
    }
    endLine();
  }

  public void response(Operation operation) throws IOException {
    String type =
        switch (operation.status()) {
          case OK -> "ok";
          case FAILED -> "fail";
          case UNKNOWN -> "unknown";
          case OPEN -> "info";
        };
    Object result = operation.status() == Status.OK ? operation.result() : null;
    startEvent(operation, type, result, !running.remove(id(operation), operation));
    endLine();
  }

  private static Object id(Operation operation) {
    return operation.process() instanceof Caller caller ? caller.id() : operation.process();
  }

  private void startEvent(
      Operation operation, String type, @Nullable Object value, boolean overlaps)
      throws IOException {
    json.writeStartObject();
    json.writeFieldName("process");
    Object id = id(operation);
    value(id instanceof Integer number ? Long.valueOf(number) : id);
    json.writeStringField("type", type);
    json.writeStringField("f", operation.name());
    if (operation.key() != null) {
      json.writeFieldName("key");
      value(operation.key());
    }
    json.writeFieldName("value");
    value(value);
    if (overlaps) {
      json.writeNumberField("call", operation.invokedAt());
    }
  }

  private void endLine() throws IOException {
    json.writeEndObject();
    json.writeRaw('\n');
  }

  private void value(@Nullable Object value) throws IOException {
    if (value == null) {
      json.writeNull();
    } else if (value instanceof Boolean truth) {
      json.writeBoolean(truth);
    } else if (value instanceof Number number && isPlain(number)) {
      json.writeNumber(number.toString());
    } else if (value instanceof Number || value instanceof Opaque) {
      fields(Map.ofEntries(Tagged.write(value)));
    } else if (value instanceof Map<?, ?> fields) {
      fields(fields);
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        value(item);
      }
      json.writeEndArray();
    } else {
      json.writeString(value.toString());
    }
  }

  private static boolean isPlain(Number number) {
    return Double.isFinite(number.doubleValue()) && FileValues.canonical(number).equals(number);
  }

  private void fields(Map<?, ?> fields) throws IOException {
    json.writeStartObject();
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      json.writeFieldName(String.valueOf(field.getKey()));
      value(field.getValue());
    }
    json.writeEndObject();
  }

  @Override
  public void close() throws IOException {
    json.close();
  }
}
