package io.linwatch.agent.internal.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import io.linwatch.agent.internal.http.StatusJson;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.status.WatchStatus;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * What a session found, from start to end.
 *
 * @param watches the final state of each watch
 * @param complete whether all that was buffered got checked before the end
 * @param problems the mistakes in the configuration
 */
record Summary(List<WatchStatus> watches, boolean complete, List<String> problems) {
  /** Rises when a field is removed or changes its meaning, but not when one is added. */
  private static final int FORMAT = 1;

  long violations() {
    return total(watches, WatchStatus::violations);
  }

  long checked() {
    return total(watches, WatchStatus::checked);
  }

  long suspected() {
    return total(watches, WatchStatus::suspected);
  }

  String sentence() {
    long suspected = suspected();
    boolean estimated =
        total(watches, watch -> watch.unchecked().getOrDefault(Unchecked.PAUSED, 0L)) > 0;
    return String.format(
        Locale.ROOT,
        "%,d operations checked, %,d violations, %s%s%,d unchecked",
        checked(),
        violations(),
        suspected == 0 ? "" : String.format(Locale.ROOT, "%,d suspected, ", suspected),
        estimated ? "about " : "",
        total(watches, watch -> calls(watch) - watch.checked()));
  }

  static long calls(WatchStatus watch) {
    return watch.checked() + watch.unchecked().values().stream().mapToLong(n -> n).sum();
  }

  /** Writes JSON so that a reader sees the old file or the whole new one. */
  void write(Path file) throws IOException {
    Files.createDirectories(file.resolveSibling(""));
    if (Files.exists(file) && !Files.isRegularFile(file)) {
      Files.writeString(file, json()); // Such as /dev/stdout, which must not be replaced.
      return;
    }
    Path draft =
        file.resolveSibling("." + file.getFileName() + "." + ProcessHandle.current().pid());
    try {
      Files.writeString(draft, json());
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  String json() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeNumberField("format", FORMAT);
      writeCounts(json, watches);
      json.writeBooleanField("complete", complete);
      json.writeFieldName("problems");
      json.writeArray(problems.toArray(String[]::new), 0, problems.size());
      json.writeArrayFieldStart("watches");
      for (WatchStatus watch : watches) {
        json.writeStartObject();
        json.writeStringField("name", watch.name());
        json.writeStringField("spec", watch.spec());
        json.writeBooleanField("matched", watch.matched());
        json.writeStringField("problem", watch.problem());
        json.writeObjectFieldStart("declined");
        for (Map.Entry<String, String> declined : watch.declined().entrySet()) {
          json.writeStringField(declined.getKey(), declined.getValue());
        }
        json.writeEndObject();
        writeCounts(json, List.of(watch));
        StatusJson.writeClasses(watch, json);
        json.writeEndObject();
      }
      json.writeEndArray();
      json.writeEndObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // The round trip replaces any lone surrogate, which could not be written.
    return new String((text + "\n").getBytes(UTF_8), UTF_8);
  }

  private static void writeCounts(JsonGenerator json, List<WatchStatus> watches)
      throws IOException {
    json.writeNumberField("checked", total(watches, WatchStatus::checked));
    json.writeNumberField("violations", total(watches, WatchStatus::violations));
    json.writeNumberField("suspected", total(watches, WatchStatus::suspected));
    json.writeObjectFieldStart("unchecked");
    for (Unchecked reason : Unchecked.values()) {
      json.writeNumberField(
          reason.label(), total(watches, watch -> watch.unchecked().getOrDefault(reason, 0L)));
    }
    json.writeEndObject();
  }

  private static long total(List<WatchStatus> watches, ToLongFunction<WatchStatus> count) {
    return watches.stream().mapToLong(count).sum();
  }
}
