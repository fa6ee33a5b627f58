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
  private final boolean stutters;

  /** The response of the last violation that was confirmed. */
  long convictedAt;

  /** Bounds the length, once the growth of all calls in the log is added to it. */
  private Start base;

  /** Whether the oldest calls have been forgotten, so that the history starts at the cut. */
  private boolean forgot;

  /** Calls invoked up to this position may have taken effect before the base was counted. */
  private long countedFrom;

  /** Reads invoked before this position are left out, since elements that they met may be. */
  private long readsDroppedBefore;

  ElementLog(CollectionSpec<?> spec, Start start) {
    this.spec = spec;
    stutters = spec instanceof StutteringQueueSpec;
    base = Slices.plus(start, 0);
  }

  /** All that is known of the history, up to a position. */
  History upTo(long end) {
    History history =
        history(
            base,
            cut,
            0,
            end,
            call -> call.invokedAt() > readsDroppedBefore || !Slices.isRead(spec, call));
    long spanning =
        history.operations().stream()
            .filter(call -> forgot && call.inherited() && Slices.inserts(spec, call))
            .count();
    return new History(Slices.plus(base, spanning), history.operations());
  }

  @Override
  public void measured(long elements, long eventsAgo) {
    // The start held no more than is held now, and all that may have left, less all that came.
    long most = elements + pending().size();
    long came = 0;
    for (int i = 0; i < size; i++) {
      most += spec.typeOf(calls[i]).removes() ? 1 : 0;
      came += Slices.inserts(spec, calls[i]) && isSure(calls[i]) ? 1 : 0;
    }
    // Any event since may have added an element, though not to a start from before the measurement.
    most += forgot ? eventsAgo - came : Math.min(0, eventsAgo - came);
    if (most < base.atMost()) {
      base = Slices.plus(Start.INITIAL, most);
    }
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    long horizon = horizon(pending);
    if (!startsEmpty() || convictedAt > cut) {
      startWhenLastEmpty(pending, horizon, true);
    }
    essential = startsEmpty() || spec.distinct() ? dropValuesThatAreGone(pending, horizon) : 0;
    if (!startsEmpty()) {
      long held = base.equals(Start.UNKNOWN) ? 0 : base.atMost();
      for (int i = 0; i < size; i++) {
        held += Slices.growth(spec, calls[i], true);
      }

      essential = (int) Math.max(essential, stutters ? 0 : Math.min(held, size));
    }
    int old = size;
    while (old > 0 && size - old < MOST_CALLS && calls[old - 1].respondedAt() >= horizon) {
      old--;
    }
    long excess = old - SPARE_CALLS - (long) CALLS_PER_ELEMENT * essential;
    if (excess > 0 && !startWhenLastEmpty(pending, horizon, false)) {
      forget((int) excess);
    }
  }

  private boolean startsEmpty() {
    return base.known() && !forgot;
  }

  /**
   * Starts at the moment when a call found the collection empty. That lies somewhere in the call,
   * so calls that overlap it become inherited, and can no longer be judged.
   *
   * @param harmless whether to consider only a call that none overlaps
   */
  private boolean startWhenLastEmpty(List<Operation> pending, long horizon, boolean harmless) {
    long laterInvoked = pending.isEmpty() ? Operation.NEVER : pending.get(0).invokedAt();
    int last = size - 1;
    for (; last >= 0; last--) {
      Operation call = calls[last];
      boolean alone =
          call.respondedAt() < laterInvoked
              && (last == 0 || calls[last - 1].respondedAt() < call.invokedAt());
      if ((alone || !harmless)
          && call.respondedAt() < horizon
          && spec.typeOf(call).foundEmpty(call)
          && isSure(call)) {
        break;
      }
      laterInvoked = Math.min(laterInvoked, call.invokedAt());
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
    lossy = !harmless;
    return true;
  }

  /**
   * Drops the calls on each value that has left as often as it may have been added, as {@link
   * Slices#withoutValues} does. They are over before any later call on that value begins, so they
   * might as well have had a value of their own. Returns how many elements may be held.
   */
  private int dropValuesThatAreGone(List<Operation> pending, long horizon) {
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

  /**
   * The position by which a value's calls must be over for it to be dropped. A call that may turn
   * out to be a read needs all that came and went while it ran: {@code peek() -> 5} fits after 5
   * has left, and only a chain of elements shows that a slow {@code dequeue() -> null} is wrong.
   */
  private long horizon(List<Operation> pending) {
    if (size <= RECENT) {
      return 0;
    }
    List<Operation> latest = new ArrayList<>(Arrays.asList(calls).subList(size - RECENT, size));
    long horizon = latest.get(0).respondedAt();
    long lastRemoval = 0;
    latest.addAll(pending);
    for (Operation call : latest) {
      OperationType type = spec.typeOf(call);
      boolean mayRead = type.inserts() ? type.offers() && spec.bounded() : !type.waits();
      boolean reads = call.status() == Status.OPEN ? mayRead : Slices.isRead(spec, call);
      horizon =
          reads || (stutters && type.removes()) ? Math.min(horizon, call.invokedAt()) : horizon;
      if (type.removes() && isSure(call) && call.respondedAt() != Operation.NEVER) {
        lastRemoval = Math.max(lastRemoval, call.invokedAt());
      }
    }
    if (stutters) {
      // Any removal may be such a read, and a value is gone only once a later one returns another.
      return Math.min(horizon, lastRemoval);
    }
    if (size > MOST_CALLS && horizon < calls[size - MOST_CALLS].respondedAt()) {
      horizon = calls[size - MOST_CALLS].respondedAt();
      readsDroppedBefore = horizon;
      lossy = true;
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
