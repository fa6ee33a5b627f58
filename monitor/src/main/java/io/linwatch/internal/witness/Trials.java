package io.linwatch.internal.witness;

import io.linwatch.internal.check.SpecException;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts variations of a history to the {@link Judge}, until time is up. */
final class Trials {
  /** So that a small witness does not depend on how busy the machine is. */
  private static final int ALWAYS_AFFORDED = 2_000;

  private final Spec<?> spec;
  private final long deadline;
  private long callsJudged;

  Trials(Spec<?> spec, Duration patience) {
    this.spec = spec;
    this.deadline = System.nanoTime() + patience.toNanos();
  }

  private boolean timeIsUp() {
    return Thread.currentThread().isInterrupted()
        || (callsJudged > ALWAYS_AFFORDED && System.nanoTime() - deadline >= 0);
  }

  Verdict verdict(Spec<?> by, History history) {
    if (timeIsUp()) {
      return new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES);
    }
    callsJudged += history.operations().size();
    try {
      return Judge.quickly(by, history, this::timeIsUp);
    } catch (SpecException stateItsAuthorDidNotExpect) {
      return new Verdict.Inconclusive(Unchecked.ERROR);
    }
  }

  /** Whether the history is surely a violation. */
  boolean violates(History history) {
    return verdict(spec, history) instanceof Verdict.Violated;
  }

  /** Whether the history was followed to its end with no violation. */
  boolean fits(History history) {
    return verdict(spec, history).fits();
  }

  /**
   * Returns as many of the candidates as can go together. It tries all, then halves, then quarters,
   * so keeping k of n takes about k log n trials.
   */
  <T> Set<T> mostOf(List<T> candidates, Predicate<Set<T>> canGo) {
    Set<T> gone = new HashSet<>();
    List<T> left = new ArrayList<>(candidates);
    for (int chunk = left.size(); chunk > 0; chunk = chunk == 1 ? 0 : (chunk + 1) / 2) {
      for (int from = 0; from < left.size() && !timeIsUp(); ) {
        List<T> part = left.subList(from, Math.min(left.size(), from + chunk));
        gone.addAll(part);
        if (canGo.test(gone)) {
          part.clear();
        } else {
          part.forEach(gone::remove);
          from += chunk;
        }
      }
    }
    return gone;
  }

  static History without(History history, Predicate<Operation> gone) {
    return new History(
        history.start(), history.operations().stream().filter(gone.negate()).toList());
  }

  /** The history in which these calls may or may not have taken effect, with any result. */
  static History doubting(History history, Predicate<Operation> doubted) {
    return ending(history, doubted, Status.UNKNOWN, null);
  }

  /** The history in which those of these calls that have responded end in another way. */
  static History ending(
      History history, Predicate<Operation> chosen, Status status, @Nullable Object result) {
    List<Operation> operations = new ArrayList<>();
    for (Operation call : history.operations()) {
      Operation changed = call;
      if (call.status() != Status.OPEN && chosen.test(call)) {
        changed = call.copy();
        changed.end(status, result);
      }
      operations.add(changed);
    }
    return new History(history.start(), operations);
  }
}
