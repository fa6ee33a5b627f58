package io.linwatch.internal.report;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.format.Header;
import io.linwatch.internal.format.HistoryWriter;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ExceptionSpec;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.internal.witness.Wording;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * All that is written about one finding.
 *
 * @param watch the watch's name, or the name of the file that was checked
 * @param className the watched object's class, or empty for a file
 * @param wording the witness, with only values that may be shown
 * @param redacted whether tokens stand for some values
 * @param replays whether the witness, as written, is a violation by itself
 * @param suspicion why it is only suspected; null for a violation
 */
public record Report(
    String watch,
    String className,
    Instant time,
    Wording wording,
    boolean redacted,
    boolean replays,
    @Nullable String suspicion) {
  /** What the finding is called in titles and file names. */
  String outcome() {
    return suspicion == null ? "violation" : "suspicion";
  }

  Map<String, String> parameters() {
    return wording.spec() instanceof BuiltIn<?> builtIn ? builtIn.parameters() : Map.of();
  }

  Notice notice(Optional<Path> page) {
    return new Notice(
        FileValues.printable(watch),
        FileValues.printable(wording.spec().name()),
        time,
        wording.summary(),
        wording.lines(),
        page,
        suspicion);
  }

  /** The witness as a history that {@code check} reads with no flag. */
  byte[] jsonLines() throws IOException {
    Map<String, String> notes = new LinkedHashMap<>();
    notes.put("watch", watch);
    notes.put("class", className);
    notes.put("time", time.toString());
    notes.put("summary", wording.summary());
    if (wording.spec() instanceof SelfSpec) {
      notes.put("replay", "check cannot replay this file: " + SelfSpec.NEEDS_AGENT);
    }

    if (wording.spec() instanceof ExceptionSpec thrown) {
      notes.put("stack", String.join("\n", thrown.stack()));
      notes.put("replay", "check cannot replay this file: " + ExceptionSpec.NO_HISTORY);
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (HistoryWriter writer = new HistoryWriter(bytes)) {
      String spec = wording.spec().name();
      writer.header(
          new Header(spec, parameters(), wording.witness().history().start(), replays, suspicion),
          notes);
      writer.operations(wording.witness().operations());
    }
    return bytes.toByteArray();
  }
}
