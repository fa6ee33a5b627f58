package io.linwatch.internal.status;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A recent violation or suspicion.
 *
 * @param time when it was found
 * @param watch the watch's name
 * @param summary one sentence that says why the calls conflict
 * @param report the name of its page in the report folder, if one was written
 * @param suspicion why it is only suspected; null for a violation
 */
public record FindingStatus(
    Instant time,
    String watch,
    String summary,
    @Nullable String report,
    @Nullable String suspicion) {
  public boolean isViolation() {
    return suspicion == null;
  }
}
