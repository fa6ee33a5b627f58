package io.linwatch.internal.format;

import com.fasterxml.jackson.core.JsonGenerator;
import io.linwatch.internal.history.Start;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The first line of a report, with all that is needed to check the rest.
 *
 * @param whole false if the calls that follow may not be a violation by themselves
 * @param suspicion why the calls are only suspected; null for a violation
 */
public record Header(
    String spec,
    Map<String, String> parameters,
    Start start,
    boolean whole,
    @Nullable String suspicion) {
  /** The version of the format that is written, and the newest that is read. */
  public static final long VERSION = 1;

  static boolean isIn(Entry entry) {
    return entry.type == null && entry.fields.containsKey("linwatch");
  }

  static Header read(Entry entry) {
    Map<?, ?> fields = entry.fields;
    if (!(fields.get("linwatch") instanceof Long version) || version < 1) {
      throw malformed(entry, "linwatch", "a format version");
    }
    if (version > VERSION) {
      throw new BadInputException(
          entry.line,
          "this report has format version %d, but this Linwatch reads up to %d; use a newer one"
              .formatted(version, VERSION));
    }
    if (!(fields.get("spec") instanceof String spec)) {
      throw malformed(entry, "spec", "a name");
    }
    Map<String, String> parameters = new TreeMap<>();
    if (fields.get("parameters") instanceof Map<?, ?> given) {
      given.forEach((name, value) -> parameters.put(String.valueOf(name), String.valueOf(value)));
    } else if (fields.get("parameters") != null) {
      throw malformed(entry, "parameters", "an object");
    }
    return new Header(
        spec,
        parameters,
        start(entry),
        !Boolean.FALSE.equals(fields.get("conclusive")),
        fields.get("suspected") instanceof String reason ? reason : null);
  }

  private static Start start(Entry entry) {
    Object start = entry.fields.get("start");
    Object atMost = entry.fields.get("at-most");
    if (start == null || start.equals("initial")) {
      return Start.INITIAL;
    } else if (!start.equals("unknown")) {
      throw malformed(entry, "start", "\"initial\" or \"unknown\"");
    } else if (atMost == null) {
      return Start.UNKNOWN;
    } else if (atMost instanceof Long elements && elements >= 0) {
      return Start.holdingAtMost(elements);
    }
    throw malformed(entry, "at-most", "a count");
  }

  private static BadInputException malformed(Entry entry, String field, String expected) {
    return new BadInputException(
        entry.line, "the header's \"%s\" must be %s".formatted(field, expected));
  }

  void write(JsonGenerator json) throws IOException {
    json.writeNumberField("linwatch", VERSION);
    json.writeStringField("spec", spec);
    json.writeObjectFieldStart("parameters");
    for (Map.Entry<String, String> parameter : new TreeMap<>(parameters).entrySet()) {
      json.writeStringField(parameter.getKey(), parameter.getValue());
    }
    json.writeEndObject();
    json.writeStringField("start", start.known() ? "initial" : "unknown");
    if (!start.known() && start.atMost() != Long.MAX_VALUE) {
      json.writeNumberField("at-most", start.atMost());
    }
    json.writeBooleanField("conclusive", whole);
    if (suspicion != null) {
      json.writeStringField("suspected", suspicion);
    }
  }
}
