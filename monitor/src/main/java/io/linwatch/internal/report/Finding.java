package io.linwatch.internal.report;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Start;
import io.linwatch.spec.Spec;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A conflict, with where and when it was found.
 *
 * @param watch the watch's name
 * @param className the class of the watched object
 * @param suspicion why it is only suspected, as a clause; null for a violation
 */
public record Finding(
    String watch,
    String className,
    Spec<?> spec,
    Conflict conflict,
    Instant time,
    @Nullable String suspicion) {
  /** A violation. */
  public Finding(String watch, String className, Spec<?> spec, Conflict conflict, Instant time) {
    this(watch, className, spec, conflict, time, null);
  }

  /** This finding with only its culprit, so that it costs little to keep. */
  Finding withoutEvidence() {
    History alone = new History(Start.UNKNOWN, List.of(conflict.culprit()));
    return new Finding(
        watch, className, spec, new Conflict(conflict.culprit(), alone, false), time, suspicion);
  }
}
