package io.linwatch.internal.report;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the log and the listener are told of a finding.
 *
 * @param summary one sentence that says why the results are impossible
 * @param witness the few calls that conflict, one on each line
 * @param report the page about it, if one was written
 * @param suspicion why it is only suspected; null for a violation
 */
public record Notice(
    String watch,
    String spec,
    Instant time,
    String summary,
    String witness,
    Optional<Path> report,
    @Nullable String suspicion) {
  @Override
  public String toString() {
    return "%s in %s (%s): %s\n%s%s%s"
        .formatted(
            suspicion == null ? "Violation" : "Suspicion",
            watch,
            spec,
            summary,
            witness.indent(2).stripTrailing(),
            suspicion == null
                ? ""
                : "\n  This is not counted as a violation, because " + suspicion + ".",
            report.map(page -> "\n  Report: " + page).orElse(""));
  }
}
