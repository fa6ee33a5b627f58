package io.linwatch.internal.report;

import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Witness;
import io.linwatch.spec.Spec;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An accusation and the ruling on it, with where and when it was found.
 *
 * @param watch the watch's name
 * @param className the class of the watched object
 * @param suspicion why it is only suspected, as a clause; null for a violation
 * @param witness the calls to show, if they are not to be found by shrinking the evidence
 */
public record Finding(
    String watch,
    String className,
    Spec<?> spec,
    Ruling ruling,
    Instant time,
    @Nullable String suspicion,
    @Nullable Witness witness) {
  /** A violation. */
  public Finding(String watch, String className, Spec<?> spec, Ruling ruling, Instant time) {
    this(watch, className, spec, ruling, time, null, null);
  }

  /** The same conflict as a suspicion. */
  public Finding suspected(String because) {
    return new Finding(watch, className, spec, ruling, time, because, witness);
  }

  /** This finding with only its culprit, so that it costs little to keep. */
  Finding withoutEvidence() {

    return new Finding(watch, className, spec, ruling.withoutEvidence(), time, suspicion, null);
  }
}
