package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.specs.OperationType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What all possibilities share: the enqueues that have responded and the calls that have not. */
final class SharedCalls {
  /** The most values remembered for the sake of a stalled peek. */
  private static final int MOST_DEPARTURES = 1 << 17;

  final Discipline discipline;
  final EnqueueLog log = new EnqueueLog();
  final PendingCalls<Operation> enqueues = new PendingCalls<>();
  final PendingCalls<Operation> dequeues = new PendingCalls<>();
  final PendingCalls<Operation> peeks = new PendingCalls<>();

  /** Those of the dequeues and peeks that may yet say that the queue was empty. */
  final PendingCalls<Operation> observers = new PendingCalls<>();

  /** The position of the latest response. */
  long now;

  /** Dequeues and peeks that began by this position go unjudged: what they need was let go. */
  long excusedThrough = Long.MIN_VALUE;

  /** Calls that began by this position may have taken effect before the start. */
  final long inheritedThrough;

  /** The values offered, while they are promised distinct and there is an unknown part. */
  private @Nullable Set<@Nullable Object> offered;

  /** While a peek is pending: when the latest dequeue of each value began. */
  private @Nullable Map<@Nullable Object, Long> departures;

  SharedCalls(Discipline discipline, long inheritedThrough, boolean unknownStart) {
    this.discipline = discipline;
    this.inheritedThrough = inheritedThrough;
    this.offered = discipline.distinct() && unknownStart ? new HashSet<>() : null;
  }

  void begin(Operation call, OperationType type) {
    if (type.inserts()) {
      enqueues.add(call.invokedAt(), call);
      return;
    }
    (type.reads() ? peeks : dequeues).add(call.invokedAt(), call);
    if (!type.waits() && (call.status() == Status.OPEN || type.foundEmpty(call))) {
      observers.add(call.invokedAt(), call);
    }
  }

  void end(Operation call, OperationType type) {
    now = call.respondedAt();
    if (type.inserts()) {
      enqueues.removeIfHere(call.invokedAt());
    } else {
      (type.reads() ? peeks : dequeues).removeIfHere(call.invokedAt());
      observers.removeIfHere(call.invokedAt());
    }
  }

  boolean inherited(Operation call) {
    return call.inherited() || call.invokedAt() <= inheritedThrough;
  }

  boolean excused(Operation call) {
    return call.invokedAt() <= excusedThrough;
  }

  /** Whether an element from the unknown start could have this value. */
  boolean mayBeUnknown(@Nullable Object value) {
    return value != null && (offered == null || !offered.contains(value));
  }

  /** Notes an enqueue that surely took effect after the start. */
  void added(Operation enqueue) {
    if (offered != null) {
      offered.add(enqueue.argument());
    }
  }

  void unknownIsGone() {
    offered = null;
  }

  /** Notes that a value left after {@code time}, so that any peek pending then may have seen it. */
  void departed(@Nullable Object value, long time) {
    if (!peeks.beganBefore(1, time)) {
      if (peeks.size() == 0) {
        departures = null;
      }
      return;
    }
    if (departures == null) {
      departures = new LinkedHashMap<>(4, 0.75f, true);
    }
    departures.merge(value, time, Math::max);
    for (var oldest = departures.values().iterator(); oldest.hasNext(); oldest.remove()) {
      long began = oldest.next();
      if (peeks.beganBefore(1, began)) {
        if (departures.size() <= MOST_DEPARTURES) {
          break;
        }
        excusedThrough =
            Math.max(excusedThrough, peeks.get(peeks.countBefore(began) - 1).invokedAt());
      }
    }
  }

  /** Whether a whole dequeue of the peek's result lies within the peek. */
  boolean departedDuring(Operation peek) {
    return departures != null
        && departures.getOrDefault(peek.result(), Long.MIN_VALUE) > peek.invokedAt();
  }

  int pendingCount() {
    return enqueues.size() + dequeues.size() + peeks.size();
  }

  /** The calls that have not responded, in the order of their invocations. */
  List<Operation> pending() {
    List<Operation> pending = new ArrayList<>();
    pending.addAll(enqueues.toList());
    pending.addAll(dequeues.toList());
    pending.addAll(peeks.toList());
    pending.sort(Comparator.comparingLong(Operation::invokedAt));
    return pending;
  }

  long valuesRemembered() {
    return (offered == null ? 0L : offered.size()) + (departures == null ? 0 : departures.size());
  }
}
