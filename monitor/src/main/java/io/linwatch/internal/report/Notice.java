package io.linwatch.internal.report;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/**
 * What the log and the listener are told of a violation.
 *
 * @param summary one sentence that says why the results are impossible
 * @param witness the few calls that conflict, one on each line
 * @param report the page about it, if one was written
 */
public record Notice(
    String watch,
    String spec,
    Instant time,
    String summary,
    String witness,
    Optional<Path> report) {
  @Override
  public String toString() {
    return "Violation in %s (%s): %s\n%s%s"
        .formatted(
            watch,
            spec,
            summary,
            witness.indent(2).stripTrailing(),
            report.map(page -> "\n  Report: " + page).orElse(""));
  }
}
