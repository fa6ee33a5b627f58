package io.linwatch.internal.check.fifo;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.fifo.FifoPossibilities.Outcome;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Finds a few calls that show a violation by themselves.
 *
 * <p>A linearizable queue history stays so when an element's enqueue and dequeue are both left out,
 * so the elements that came and went long ago are not needed. Ever larger selections are judged
 * from an empty queue, and the first that fails at the culprit, and no sooner, is then shrunk.
 */
final class FifoEvidence {
  private static final int MOST_CALLS = 4_096;
  private static final int MOST_SHRINKS = 200;
  private static final int[] WINDOWS = {0, 4, 16, FifoPossibilities.EVIDENCE};

  private final Epoch epoch;
  private final Operation culprit;
  private final Discipline discipline;
  private final int budget;

  FifoEvidence(Epoch epoch, Operation culprit, int budget) {
    this.epoch = epoch;
    this.culprit = culprit;
    this.discipline = epoch.fifo().calls.discipline;
    this.budget = budget;
  }

  Conflict conflict() {
    // Leaving elements out would make any refusal look wrong.
    boolean refusal = discipline.typeOf(culprit).refused(culprit);
    if (!refusal) {
      for (boolean matched : new boolean[] {true, false}) {
        for (int window : WINDOWS) {
          List<Operation> calls = new Selection(epoch, culprit).few(window, matched);
          if (proves(fromEmpty(calls))) {
            return conflict(fromEmpty(shrink(calls)), true);
          }
        }
      }
    }
    Segment recent = epoch.recent(culprit);
    if (recent.calls().size() <= 2 * FifoPossibilities.EVIDENCE && proves(recent)) {
      return conflict(recent, true);
    }
    if (discipline.bounded()) {
      Segment all = fromEmpty(new Selection(epoch, culprit).allHeld(MOST_CALLS + 1));
      if (proves(all)) {
        return conflict(all, true);
      }
    }
    return proves(recent)
        ? conflict(recent, true)
        : conflict(
            fromEmpty(new Selection(epoch, culprit).few(FifoPossibilities.EVIDENCE, true)), false);
  }

  private Conflict conflict(Segment segment, boolean whole) {
    History history = segment.history();
    Operation copy =
        history.operations().stream()
            .filter(call -> call.respondedAt() == culprit.respondedAt())
            .findFirst()
            .orElseThrow();
    return new Conflict(copy, history, whole);
  }

  private Segment fromEmpty(List<Operation> calls) {
    return new Segment(0, epoch.fifo().calls.inheritedThrough, calls);
  }

  private boolean proves(Segment segment) {
    if (segment.calls().size() > MOST_CALLS) {
      return false;
    }
    Segment.Run run = segment.run(discipline, budget);
    return run.outcome() == Outcome.VIOLATES && run.position() == culprit.respondedAt();
  }

  /**
   * Leaves out every call about one value at a time, which never makes a violation where there was
   * none. A dequeue that may have taken anything stays for as long as there is something to take.
   */
  private List<Operation> shrink(List<Operation> selected) {
    Set<Object> subjects = new LinkedHashSet<>();
    selected.stream()
        .sorted(Comparator.comparingLong(Operation::respondedAt).reversed())
        .filter(call -> !mayTakeAnything(call))
        .forEach(call -> subjects.add(subject(call)));
    subjects.remove(subject(culprit));
    List<Operation> calls = selected;
    for (Object subject : subjects.stream().limit(MOST_SHRINKS).toList()) {
      calls = without(calls, call -> subject(call).equals(subject));
    }
    long left = 0;
    for (Operation call : calls) {
      OperationType type = discipline.typeOf(call);
      boolean took = type.removes() && call.respondedAt() < culprit.respondedAt();
      left += type.inserts() ? 1 : took && call.result() != null ? -1 : 0;
    }
    return left > 0 || discipline.stutters() ? calls : without(calls, this::mayTakeAnything);
  }

  private List<Operation> without(List<Operation> calls, Predicate<Operation> unwanted) {
    List<Operation> fewer = new ArrayList<>(calls);
    return fewer.removeIf(unwanted) && proves(fromEmpty(fewer)) ? fewer : calls;
  }

  private boolean mayTakeAnything(Operation call) {
    return discipline.typeOf(call).removes()
        && (call.status() == Status.OPEN || call.status() == Status.UNKNOWN);
  }

  /** The value that a call is about, or the call itself if there is none. */
  private Object subject(Operation call) {
    return Objects.requireNonNullElse(discipline.typeOf(call).element(call), call);
  }
}
