package io.linwatch.internal.witness;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Search;
import io.linwatch.internal.verify.Search.Answer;
import io.linwatch.internal.verify.Verifier;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Puts variations of a history to the verifier's search, until time is up. */
final class Trials {
  /** So that a small witness does not depend on how busy the machine is. */
  private static final int ALWAYS_AFFORDED = 20_000;

  private static final int STEPS_PER_TRIAL = 100_000;
  private static final long ENDLESS = Long.MAX_VALUE / 2;

  final Effort effort = new Effort(ENDLESS, this::timeIsUp);
  boolean specThrew;
  private final Spec<?> spec;
  private final long deadline;

  Trials(Spec<?> spec, Duration patience) {
    this.spec = spec;
    this.deadline = System.nanoTime() + patience.toNanos();
  }

  private boolean timeIsUp() {
    return Thread.currentThread().isInterrupted()
        || (ENDLESS - effort.left() > ALWAYS_AFFORDED && System.nanoTime() - deadline >= 0);
  }

  Search.Result verdict(Spec<?> by, History history) {
    try {
      return new Verifier(by, slice -> Set.of(), STEPS_PER_TRIAL, effort).decide(history);
    } catch (RuntimeException stateItsAuthorDidNotExpect) {
      specThrew = true;
      return new Search.Result(Answer.UNDECIDED, 0);
    }
  }

  /** Whether the history is surely a violation. */
  boolean violates(History history) {
    return verdict(spec, history).answer() == Answer.VIOLATION;
  }

  /** Whether the history was followed to its end with no violation. */
  boolean fits(History history) {
    return verdict(spec, history).answer().fits();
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
