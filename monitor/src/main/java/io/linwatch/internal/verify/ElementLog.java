package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.StutteringQueueSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The log of a queue, a stack or a deque. It drops every call on a value once the value has come
 * and gone, so it keeps the insertions of the elements that are held.
 *
 * <p>That needs to know that the start held no copy. From [5], {@code enqueue(6), enqueue(5),
 * dequeue() -> 5} leaves [6, 5]; without the two calls on 5, a later {@code dequeue() -> 6,
 * dequeue() -> 5} would fit no start. So from an unknown start, and for values that are never all
 * gone, the log keeps a few turnovers' worth of calls, and a bound on the length before them.
 */
final class ElementLog extends CallLog {
  private static final int RECENT = 64;
  private static final int SPARE_CALLS = 4_096;
  private static final int CALLS_PER_ELEMENT = 6;

  /** What becomes of a call that has no value. */
  private static final int STAYS = -1;

  private static final int GOES = -2;

  final CollectionSpec<?> spec;

  /** The response of the last violation that was confirmed. */
  long convictedAt;

  /** Bounds the length, once the growth of all calls in the log is added to it. */
  private Start base;

  /** Whether the oldest calls have been forgotten, so that the history starts at the cut. */
  private boolean forgot;

  /** Calls invoked up to this position may have taken effect before the base was counted. */
  private long countedFrom;

  ElementLog(CollectionSpec<?> spec, Start start) {
    this.spec = spec;
    base = Slices.plus(start, 0);
  }

  /** All that is known of the history, up to a position. */
  History upTo(long end) {
    History history = history(base, cut, 0, end, call -> true);
    long spanning =
        history.operations().stream()
            .filter(call -> forgot && call.inherited() && Slices.inserts(spec, call))
            .count();
    return new History(Slices.plus(base, spanning), history.operations());
  }

  @Override
  public void measured(long elements, long eventsAgo) {
    // The elements of the start were counted, or else some call in the log had removed them. A cut
    // may lie after the measurement, and then any call since may have added one.
    long most = elements + pending().size() + (forgot ? eventsAgo : 0);
    for (int i = 0; i < size; i++) {
      most += spec.typeOf(calls[i]).removes() ? 1 : 0;
    }
    if (most < base.atMost()) {
      base = Slices.plus(Start.INITIAL, most);
    }
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    if (!startsEmpty() || convictedAt > cut) {
      startWhenLastEmpty();
    }
    essential = startsEmpty() || spec.distinct() ? dropValuesThatAreGone(pending) : 0;
    if (!startsEmpty()) {
      long held = base.equals(Start.UNKNOWN) ? 0 : base.atMost();
      for (int i = 0; i < size; i++) {
        held += Slices.growth(spec, calls[i], true);
      }
      boolean counts = !(spec instanceof StutteringQueueSpec);
      essential = (int) Math.max(essential, counts ? Math.min(held, size) : 0);
    }
    long excess = size - SPARE_CALLS - (long) CALLS_PER_ELEMENT * essential;
    if (excess > 0 && !startWhenLastEmpty()) {
      forget((int) excess);
    }
  }

  private boolean startsEmpty() {
    return base.known() && !forgot;
  }

  /**
   * Starts at the moment when a call found the collection empty. That lies somewhere in the call,
   * so calls that overlap it become inherited.
   */
  private boolean startWhenLastEmpty() {
    int last = size - RECENT;
    while (last >= 0
        && !(spec.typeOf(calls[last]).foundEmpty(calls[last]) && isSure(calls[last]))) {
      last--;
    }
    if (last < 0) {
      return false;
    }
    Operation empty = calls[last];
    int first = last;
    while (first > 0 && calls[first - 1].respondedAt() > empty.invokedAt()) {
      first--;
    }
    dropOldest(first);
    cut = empty.respondedAt();
    countedFrom = cut;
    base = Start.INITIAL;
    forgot = false;
    lossy = false;
    return true;
  }

  /** Applies {@link Slices#withoutValuesGoneBy}, and returns how many elements may be held. */
  private int dropValuesThatAreGone(List<Operation> pending) {
    long horizon = horizon(pending);
    int most = size + pending.size();
    Numbering values = new Numbering(most);
    int[] valueOf = new int[size];
    // For each value, the insertions that there may have been, less the removals that there were.
    int[] copies = new int[most];
    boolean[] inUse = new boolean[most];
    boolean[] offered = new boolean[most];
    int turns = spec instanceof StutteringQueueSpec stuttering ? stuttering.j() : 1;
    for (int i = 0; i < size; i++) {
      Operation call = calls[i];
      OperationType type = spec.typeOf(call);
      Object element = type.element(call);
      if (element == null || call.status() == Status.FAILED || type.refused(call)) {
        boolean mayHaveTaken = call.status() == Status.UNKNOWN && type.removes();
        valueOf[i] = mayHaveTaken || i >= size - RECENT ? STAYS : GOES;
        continue;
      }
      int value = values.of(element);
      valueOf[i] = value;
      inUse[value] |= call.respondedAt() >= horizon;
      if (type.inserts()) {
        copies[value] += turns;
        offered[value] |= call.invokedAt() > cut && !call.inherited();
      } else if (type.removes() && isSure(call)) {
        copies[value]--;
      }
    }
    for (int i = 0; i < pending.size(); i++) {
      if (spec.typeOf(pending.get(i)).inserts()) {
        inUse[values.of(pending.get(i).argument())] = true;
      }
    }
    int held = 0;
    for (int value = 0; value < values.size(); value++) {
      held += Math.max(0, copies[value] / turns);
      inUse[value] |= copies[value] >= turns || !(startsEmpty() || offered[value]);
    }
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (valueOf[i] == STAYS || (valueOf[i] != GOES && inUse[valueOf[i]])) {
        calls[kept++] = calls[i];
      }
    }
    Arrays.fill(calls, kept, size, null);
    size = kept;
    return held;
  }

  /** The position by which a value's calls must be over for it to be dropped. */
  private long horizon(List<Operation> pending) {
    if (size <= RECENT) {
      return 0;
    }
    long horizon = calls[size - RECENT].respondedAt();
    if (spec instanceof StutteringQueueSpec) {
      // A value that has been returned is surely gone only once a later call has returned another.
      long later = 0;
      for (int i = size - RECENT; i < size; i++) {
        Operation call = calls[i];
        boolean took = spec.typeOf(call).removes() && isSure(call);
        later = took && call.invokedAt() > later ? call.invokedAt() : later;
      }
      horizon = Math.min(horizon, later);
    }
    if (spec.bounded()) {
      // An offer that is recent or running may be a refusal, which needs all that it may have met.
      List<Operation> staying = new ArrayList<>(Arrays.asList(calls).subList(size - RECENT, size));
      staying.addAll(pending);
      for (Operation call : staying) {
        horizon = spec.typeOf(call).offers() ? Math.min(horizon, call.invokedAt()) : horizon;
      }
    }
    return horizon;
  }

  private boolean isSure(Operation call) {
    return !Slices.isOptional(call) && call.invokedAt() > cut;
  }

  /** Applies {@link Slices#after}. The base takes over the growth of the calls that go. */
  @Override
  void forget(int count) {
    long growth = 0;
    for (int i = 0; i < count; i++) {
      growth += Slices.growth(spec, calls[i], calls[i].invokedAt() > countedFrom);
    }
    // Not Slices.plus: a removal may respond before its insertion does, and leave the base below 0.
    base = base.equals(Start.UNKNOWN) ? base : Start.holdingAtMost(base.atMost() + growth);
    cut = Math.max(cut, calls[count - 1].respondedAt());
    forgot = true;
    lossy = true;
    dropOldest(count);
  }

  private void dropOldest(int count) {
    calls = Arrays.copyOfRange(calls, count, size);
    size -= count;
  }

  @Override
  void convict(int index, long end) {
    convictedAt = end;
  }
}
