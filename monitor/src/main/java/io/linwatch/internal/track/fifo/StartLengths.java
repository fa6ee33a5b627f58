package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import java.util.List;

/**
 * Keeps the cost of an unknown start low.
 *
 * <p>The <i>unknown part</i> is what the queue held at the start. Each length that it may have had
 * is another possibility. If the enqueues are 1, 2, 1, 2, and so on, dequeues that return 1, 2 fit
 * an unknown part of 0, 2, 4 or any even length, for ever. One length is enough to show that a call
 * fits, so most are dropped. If the rest then fail, that proves nothing, and the {@link Epoch}
 * judges its journal again with all of them.
 */
final class StartLengths {
  private static final int MOST = 12;
  private static final int REVIEW_EVERY = 256;

  private final FifoPossibilities fifo;
  private boolean partial;
  private int responses;

  StartLengths(FifoPossibilities fifo) {
    this.fifo = fifo;
  }

  /** Whether some possibilities were dropped although they fitted. */
  boolean partial() {
    return partial;
  }

  /** The most unknown elements that the queue may still hold. */
  long unknownHeld() {
    long most = 0;
    for (FifoPossibility p : fifo.possibilities()) {
      long held = p.unknownIsOpen() ? p.unknown : 0;
      for (int i = p.firstHeld(); i < p.constraintCount(); i++) {
        held += p.constraint(i).has(Constraint.ANY) ? 1 : 0;
      }
      most = Math.max(most, held);
    }
    return most;
  }

  /** Whether the call began in time to have met an unknown element. */
  boolean mayHaveMetUnknown(Operation call) {
    for (FifoPossibility p : fifo.possibilities()) {
      if (p.unknown > 0 && call.invokedAt() < p.unknownUntil) {
        return true;
      }
      for (int i = 0; i < p.constraintCount(); i++) {
        Constraint constraint = p.constraint(i);
        if (call.invokedAt() < constraint.time()
            && (constraint.has(Constraint.ANY)
                || (doubtful(constraint) && constraint.has(call.result())))) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the unknown start no longer matters. */
  boolean resolved() {
    List<FifoPossibility> all = fifo.possibilities();
    for (FifoPossibility p : all) {
      if (partial || p.unknown > 0 || p.unknownSeen != all.get(0).unknownSeen) {
        return false;
      }
      for (int i = 0; i < p.constraintCount(); i++) {
        if (p.constraint(i).has(Constraint.ANY) || doubtful(p.constraint(i))) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean doubtful(Constraint constraint) {
    return fifo.widened && constraint.kind() == Constraint.Kind.OPTIONAL_REMOVAL;
  }

  /** Allows for so many unknown elements, and for those that pending dequeues have taken. */
  void bound(long elements) {
    for (FifoPossibility p : fifo.possibilities()) {
      p.unknown = Math.min(p.unknown, elements + fifo.calls.dequeues.size());
    }
  }

  /**
   * Called after each response. Keeps the shortest and longest few lengths, which are the likeliest
   * to go on fitting as the queue grows and shrinks.
   */
  void thin() {
    List<FifoPossibility> all = fifo.possibilities();
    boolean review = ++responses % REVIEW_EVERY == 0 && partial && unknownHeld() == 0;
    if (!review
        && (all.size() <= 2 * MOST || responses % 4 != 0)
        && responses % REVIEW_EVERY != 0) {
      return;
    }
    long[] lengths = all.stream().mapToLong(p -> p.unknownSeen).sorted().distinct().toArray();
    int ends = review ? 1 : MOST / 4;
    if (lengths.length > (review ? 2 : MOST)) {
      long low = lengths[ends - 1];
      long high = lengths[lengths.length - ends];
      all.removeIf(p -> p.unknownSeen > low && p.unknownSeen < high && !p.unknownIsOpen());
      partial = true;
    }
  }
}
