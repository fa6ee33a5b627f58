package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import java.util.List;

/**
 * What the verifier made of an accusation. All operations are copies, so other threads may read
 * them.
 *
 * @param accused the call at whose response the tracker found no possibility left
 * @param evidence if confirmed, a slice of the history that has no linearization; otherwise the
 *     latest calls
 */
public record Ruling(Decision decision, Operation accused, History evidence) {
  /** The three ways in which an accusation can end. */
  public enum Decision {
    /** The history is not linearizable. */
    CONFIRMED(""),
    /** The logged calls have a linearization, so the tracker is wrong. */
    REFUTED("the verifier found an order that explains the calls, so this is a bug in Linwatch"),
    /** The search ran out of budget, or the log no longer holds the calls that would settle it. */
    UNDECIDED("the verifier could not confirm it with the calls and the time that it had");

    /** Why the accusation is no violation, as a clause that follows "because". */
    public final String reason;

    Decision(String reason) {
      this.reason = reason;
    }
  }

  /** The same with only the accused call, so that it costs little to keep. */
  public Ruling withoutEvidence() {
    return new Ruling(decision, accused, new History(Start.UNKNOWN, List.of(accused)));
  }

  /** A ruling on a call about which nothing could be found out. */
  public static Ruling undecided(Operation accused) {
    Operation copy = accused.copy();
    return new Ruling(Decision.UNDECIDED, copy, new History(Start.UNKNOWN, List.of(copy)));
  }

  public boolean confirmed() {
    return decision == Decision.CONFIRMED;
  }
}
