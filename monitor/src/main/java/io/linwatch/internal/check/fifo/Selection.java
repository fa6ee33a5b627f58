package io.linwatch.internal.check.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Picks the calls that probably explain a violation, going by a possibility that it ended. */
final class Selection {
  private final FifoPossibilities fifo;
  private final EnqueueLog log;
  private final FifoPossibility last;
  private final Operation culprit;
  private final @Nullable Object value;
  private final List<Operation> recent;
  private final Set<Operation> chosen = new LinkedHashSet<>();

  Selection(Epoch epoch, Operation culprit) {
    this.fifo = epoch.fifo();
    this.log = fifo.calls.log;
    this.last = fifo.rejected();
    this.culprit = culprit;
    this.value = fifo.calls.discipline.typeOf(culprit).element(culprit);
    this.recent = epoch.journal().calls();
  }

  /**
   * The first few elements held, and the dequeues and peeks among the last {@code window} calls.
   *
   * @param matched whether to suppose that the culprit had taken an entry when it failed
   */
  List<Operation> few(int window, boolean matched) {
    chooseRemovals(window);
    chooseTheirEnqueues(matched);
    chooseHeld(fifo.calls.dequeues.size() + (long) fifo.calls.discipline.reach());
    Set<@Nullable Object> values = new LinkedHashSet<>();
    chosen.forEach(call -> values.add(fifo.calls.discipline.typeOf(call).element(call)));
    choosePending(values);
    return new ArrayList<>(chosen);
  }

  /** Up to {@code most} elements held, with all that overlaps the culprit. */
  List<Operation> allHeld(int most) {
    chooseRemovals(
        (int) recent.stream().filter(c -> c.respondedAt() > culprit.invokedAt()).count());
    chooseTheirEnqueues(true);
    chooseHeld(most);
    choosePending(null);
    return new ArrayList<>(chosen);
  }

  private void chooseRemovals(int window) {
    chosen.add(culprit);
    for (int i = 0; i < last.constraintCount(); i++) {
      choose(last.constraint(i));
    }
    Constraint met = fifo.lastMet();
    if (met != null && met.has(value)) {
      choose(met);
    }
    boolean repeated = false;
    for (int i = recent.size() - 2; i >= 0; i--) {
      Operation call = recent.get(i);
      OperationType type = fifo.calls.discipline.typeOf(call);
      boolean repeats = !repeated && type.removes() && value != null && value.equals(call.result());
      if (!type.inserts() && call.status() != Status.FAILED) {
        if (repeats || i >= recent.size() - 1 - window) {
          chosen.add(call);
        }
        repeated |= repeats && !fifo.calls.discipline.stutters();
      }
    }
  }

  private void choose(Constraint constraint) {
    if (constraint.kind() != Constraint.Kind.PEEKABLE) {
      for (Operation call :
          new Operation[] {constraint.origin(), constraint.cause(), constraint.causeOrigin()}) {
        if (call != null) {
          chosen.add(call);
        }
      }
    }
  }

  /** Adds the latest entries that have left, until each value is added as often as it is taken. */
  private void chooseTheirEnqueues(boolean matched) {
    Map<@Nullable Object, Integer> missing = new HashMap<>();
    for (Operation call : chosen) {
      OperationType type = fifo.calls.discipline.typeOf(call);
      if (call.equals(culprit) ? (matched && !type.inserts()) : type.removes()) {
        missing.merge(type.element(call), 1, Integer::sum);
      } else if (type.inserts()) {
        missing.merge(call.argument(), -1, Integer::sum);
      }
    }
    for (int i = 0; i < last.constraintCount(); i++) {
      if (last.constraint(i).kind() == Constraint.Kind.REQUIRED_REMOVAL
          && last.constraint(i).origin() != null) {
        missing.merge(last.constraint(i).value(), 1, Integer::sum);
      }
    }
    for (long i = log.end() - 1; i >= log.start(); i--) {
      Operation enqueue = log.at(i).call;
      if (!last.isLive(i)
          && missing.getOrDefault(enqueue.argument(), 0) > 0
          && chosen.add(enqueue)) {
        missing.merge(enqueue.argument(), -1, Integer::sum);
      }
    }
    if (!matched) {
      // The rest took elements of an unknown start, which go with them.
      chosen.removeIf(
          call ->
              !call.equals(culprit)
                  && call.respondedAt() != Operation.NEVER
                  && !fifo.calls.discipline.typeOf(call).inserts()
                  && call.result() != null
                  && missing.getOrDefault(call.result(), 0) > 0);
    }
  }

  /** Adds the first so many sure entries, and the first entry with the culprit's value. */
  private void chooseHeld(long count) {
    boolean seen = value == null;
    long wanted = count;
    for (long i = last.head; i < log.end() && (wanted > 0 || !seen); i++) {
      if (last.isLive(i)) {
        boolean same = Objects.equals(log.at(i).call.argument(), value);
        if (wanted > 0 || same) {
          chosen.add(log.at(i).call);
        }
        seen |= same;
        wanted -= log.at(i).optional ? 0 : 1;
      }
    }
  }

  /** Adds the pending dequeues, and the pending enqueues of the given values or of all. */
  private void choosePending(@Nullable Set<@Nullable Object> values) {
    for (Operation call : fifo.calls.pending()) {
      OperationType type = fifo.calls.discipline.typeOf(call);
      if (type.removes()
          || (type.inserts() && (values == null || values.contains(call.argument())))) {
        chosen.add(call);
      }
    }
  }
}
