package io.linwatch.agent.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.status.ClassStatus;
import io.linwatch.internal.status.FindingStatus;
import io.linwatch.internal.status.MonitorStatus;
import io.linwatch.internal.status.WatchStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;

/** Writes {@code /status.json}, from which the status page draws itself. */
public final class StatusJson {
  /** Rises when a field is removed or changes its meaning, but not when one is added. */
  private static final int FORMAT = 1;

  private static final JsonFactory JSON = new JsonFactory();

  private StatusJson() {}

  static byte[] of(MonitorStatus status) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = JSON.createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format", FORMAT);
      json.writeBooleanField("up", status.up());
      json.writeNumberField("lagSeconds", status.lagSeconds());
      json.writeNumberField("bufferFill", status.bufferFill());
      json.writeArrayFieldStart("watches");
      for (WatchStatus watch : status.watches()) {
        write(watch, json);
      }
      json.writeEndArray();
      for (boolean violations : new boolean[] {true, false}) {
        json.writeArrayFieldStart(violations ? "recentViolations" : "recentSuspicions");
        for (FindingStatus finding : status.recent()) {
          if (finding.isViolation() == violations) {
            write(finding, json);
          }
        }
        json.writeEndArray();
      }
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Encoding turns half a surrogate pair, which strict parsers refuse, into a question mark.
    return (text + "\n").getBytes(UTF_8);
  }

  private static void write(WatchStatus watch, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("name", watch.name());
    json.writeStringField("spec", watch.spec());
    json.writeBooleanField("matched", watch.matched());
    json.writeStringField("problem", watch.problem());
    write("methods", watch.methods(), json);
    write("declined", watch.declined(), json);
    json.writeNumberField("objects", watch.objects());
    json.writeNumberField("checked", watch.checked());
    json.writeObjectFieldStart("unchecked");
    for (Unchecked reason : Unchecked.values()) {
      json.writeNumberField(reason.label(), watch.unchecked().getOrDefault(reason, 0L));
    }
    json.writeEndObject();
    json.writeNumberField("violations", watch.violations());
    json.writeNumberField("suspected", watch.suspected());
    writeClasses(watch, json);
    long last = watch.lastViolationMillis();
    json.writeStringField(
        "lastViolation", last == 0 ? null : Instant.ofEpochMilli(last).toString());
    json.writeEndObject();
  }

  /** Writes the field that ranks a pattern's classes, which the summary has too. */
  public static void writeClasses(WatchStatus watch, JsonGenerator json) throws IOException {
    json.writeArrayFieldStart("classes");
    for (ClassStatus one : watch.classes()) {
      json.writeStartObject();
      json.writeStringField("name", one.name());
      json.writeStringField("spec", one.spec());
      json.writeBooleanField("recording", one.recording());
      json.writeNumberField("calls", one.calls());
      json.writeNumberField("overlapping", one.overlapping());
      json.writeNumberField("checked", one.checked());
      json.writeNumberField("unchecked", one.unchecked());
      json.writeNumberField("estimated", one.estimated());
      json.writeNumberField("violations", one.violations());
      json.writeFieldName("suspicions");
      json.writeArray(one.suspicions().toArray(String[]::new), 0, one.suspicions().size());
      json.writeStringField("note", one.note());
      json.writeEndObject();
    }
    json.writeEndArray();
  }

  private static void write(String name, Map<String, String> texts, JsonGenerator json)
      throws IOException {
    json.writeObjectFieldStart(name);
    for (Map.Entry<String, String> text : new TreeMap<>(texts).entrySet()) {
      json.writeStringField(text.getKey(), text.getValue());
    }
    json.writeEndObject();
  }

  private static void write(FindingStatus finding, JsonGenerator json) throws IOException {
    json.writeStartObject();
    json.writeStringField("time", finding.time().toString());
    json.writeStringField("watch", finding.watch());
    json.writeStringField("summary", finding.summary());
    json.writeStringField("report", finding.report());
    if (!finding.isViolation()) {
      json.writeStringField("reason", finding.suspicion());
    }
    json.writeEndObject();
  }
}
