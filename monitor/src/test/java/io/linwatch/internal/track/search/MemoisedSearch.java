package io.linwatch.internal.track.search;

import io.linwatch.internal.history.History;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Verifier;
import io.linwatch.spec.Spec;
import java.util.Set;

/** The verifier's search, as a second opinion on histories too long for the exhaustive one. */
public final class MemoisedSearch {
  /** What a search found. */
  public enum Answer {
    LINEARIZABLE,
    VIOLATION,
    /** The budget ran out, or the history fits only through a state that is not known. */
    INCONCLUSIVE
  }

  public record Result(Answer answer) {}

  private MemoisedSearch() {}

  public static Result decide(Spec<?> spec, History history, int places) {
    Verifier verifier =
        new Verifier(spec, slice -> Set.of(), 3L * places, Effort.of(Long.MAX_VALUE));
    return new Result(
        switch (verifier.decide(history).answer()) {
          case LINEARIZABLE -> Answer.LINEARIZABLE;
          case VIOLATION -> Answer.VIOLATION;
          case FITS_UNKNOWN_STATE, UNDECIDED -> Answer.INCONCLUSIVE;
        });
  }
}
