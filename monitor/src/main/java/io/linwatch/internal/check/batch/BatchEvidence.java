package io.linwatch.internal.check.batch;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.Replay;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Keeps the last calls of an epoch, and finds operations that show a violation on their own.
 *
 * <p>It tries the whole epoch if that is still on record; then the last calls from an unknown
 * state; then the last calls with the older ones that added their elements and the elements still
 * held. Each try is checked again from scratch, so evidence is called whole only if it is.
 */
final class BatchEvidence {
  private static final int FEW = 32;
  private static final int MOST = 512;

  private final ArrayDeque<BatchCall> recent = new ArrayDeque<>();
  private Start start;
  private long responses;

  BatchEvidence(Start start) {
    this.start = start;
  }

  /** Keeps the calls whose responses are the last among some events. */
  void add(BatchCall[] events, boolean[] isResponse, int from, int to) {
    int first = to;
    for (int wanted = MOST; first > from && wanted > 0; ) {
      wanted -= isResponse[--first] ? 1 : 0;
    }
    for (int i = from; i < to; i++) {
      responses += isResponse[i] ? 1 : 0;
    }
    for (int i = first; i < to; i++) {
      if (isResponse[i]) {
        recent.addLast(events[i]);
      }
    }
    while (recent.size() > MOST) {
      recent.removeFirst();
    }
  }

  /** Narrows the start: it held what is left of it, and at most one more for each call so far. */
  void bound(long elements, int pendingTakers) {
    long atMost = elements + responses + pendingTakers;
    start = atMost < 0 ? start : Start.holdingAtMost(atMost);
  }

  void clear() {
    recent.clear();
  }

  int size() {
    return recent.size();
  }

  Conflict against(
      BatchCall culprit,
      List<BatchCall> pending,
      BatchPossibilities possibilities,
      Predicate<History> convicts) {
    List<BatchCall> running = new ArrayList<>(pending);
    running.add(culprit);
    Operation shown = culprit.operation.copy();
    for (int limit : new int[] {FEW, MOST}) {
      List<BatchCall> last = recent.stream().skip(Math.max(0, recent.size() - limit)).toList();
      History history = suffix(last, running, culprit);
      if (convicts.test(history)) {
        return new Conflict(shown, history, true);
      }
      history = withOrigins(last, running, culprit, possibilities, limit);
      if (convicts.test(history)) {
        return new Conflict(shown, history, true);
      }
    }
    return new Conflict(shown, suffix(List.copyOf(recent), running, culprit), false);
  }

  /** Everything since some response. Calls invoked before it are inherited. */
  private History suffix(List<BatchCall> last, List<BatchCall> running, BatchCall culprit) {
    List<BatchCall> calls = new ArrayList<>(last);
    calls.addAll(running);
    if (last.size() == responses) {
      return history(start, calls, Long.MIN_VALUE, culprit);
    }
    return history(Start.UNKNOWN, calls, last.isEmpty() ? culprit.end : last.get(0).end, culprit);
  }

  /** Elements that came and went earlier are left out, each with all the calls that touched it. */
  private History withOrigins(
      List<BatchCall> last,
      List<BatchCall> running,
      BatchCall culprit,
      BatchPossibilities possibilities,
      int limit) {
    List<BatchCall> responded = new ArrayList<>(last);
    responded.addAll(possibilities.explain(culprit, limit));
    boolean known = possibilities.known();
    Set<BatchCall> calls = new LinkedHashSet<>(running);
    for (BatchCall call : responded) {
      if (call.source != null) {
        calls.add(call.source);
      } else if (known && !call.type.inserts() && call.value != null) {
        continue;
      }
      calls.add(call);
    }
    return history(known ? Start.INITIAL : start, calls, Long.MIN_VALUE, culprit);
  }

  private static History history(
      Start start, Collection<BatchCall> calls, long cut, BatchCall culprit) {
    List<Operation> operations = new ArrayList<>();
    for (BatchCall call : calls) {
      Operation copy =
          call.end <= culprit.end ? call.operation.copy() : Replay.opened(call.operation);
      if (call.inherited || call.start < cut) {
        copy.inherit();
      }
      operations.add(copy);
    }
    operations.sort(Comparator.comparingLong(Operation::invokedAt));
    return new History(start, operations);
  }
}
