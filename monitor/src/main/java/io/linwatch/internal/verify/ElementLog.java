package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.StutteringQueueSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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
  private static final int FEW = 6;
  private static final int SPARE_CALLS = 4_096;
  private static final int CALLS_PER_ELEMENT = 6;

  /** What the calls in the log say of one value. */
  private static final class Value extends Group {
    /** The removals that its insertions may allow, less those that there surely were. */
    int allowance;

    long firstInvocation = Operation.NEVER;
    long lastResponse;
    boolean offeredAfterStart;

    /** Less than 0 by the removals too many that have served to prove a violation. */
    int counted;

    /** Whether a compaction keeps it as evidence, although it is gone. */
    boolean spared;
  }

  /** The group of the calls that have no value, and changed nothing. */
  private final Value reads = new Value();

  /** The group of the removals whose results are unknown. */
  private final Value anything = new Value();

  private Map<@Nullable Object, Value> values = new HashMap<>();

  /** A value for each removal that came before an insertion to match it. */
  private List<Value> overdrafts = new ArrayList<>(0);

  final CollectionSpec<?> spec;
  private final boolean stutters;

  /** How often one element may be returned. */
  private final int turns;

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
    turns = spec instanceof StutteringQueueSpec stuttering ? stuttering.j() : 1;
    base = Slices.plus(start, 0);
  }

  /** All that is known of the history, up to a position. */
  History upTo(long end) {
    History history = history(base, cut, from(0), end, this::canBeJudged);
    long spanning =
        history.operations().stream()
            .filter(call -> forgot && call.inherited() && Slices.inserts(spec, call))
            .count();
    return new History(Slices.plus(base, spanning), history.operations());
  }

  /** The calls from an index on, and after the last violation, from an unknown start. */
  History tail(int from, long end) {
    long after = Math.max(convictedAt, from == 0 ? 0 : calls[from - 1].respondedAt());
    Predicate<Operation> wanted = call -> call.respondedAt() > after && canBeJudged(call);
    return history(Start.UNKNOWN, Math.max(cut, after), from(from), end, wanted);
  }

  /**
   * The calls on the values of the call at an index and of the few before it, and on the values
   * held the longest. It looks back only to the last violation, so a flood costs little per call.
   *
   * @param wide whether to add all that came or went while the call ran. It takes a chain of
   *     elements to show that a collection was never empty, or was always full, in that time
   */
  History fewValues(int index, long end, boolean wide) {
    Value own = (Value) groups[index];
    long began = Math.min(calls[index].invokedAt(), spec.bounded() ? own.firstInvocation : end);
    Set<Value> chosen = new HashSet<>(List.of(own));
    List<Value> held = new ArrayList<>();
    BitSet some = from(index);
    for (int i = index - 1; i >= 0 && calls[i].respondedAt() > convictedAt; i--) {
      Value value = (Value) groups[i];
      if (value == reads) {
        some.set(i, i > index - FEW);
      } else if (value.firstInvocation > convictedAt && !mayBeFromStart(value)) {
        if (i > index - FEW || (wide && value.lastResponse > began)) {
          chosen.add(value);
        } else if (value.allowance >= turns) {
          held.add(value);
        }
      }
    }
    int oldest = wide && spec.bounded() ? held.size() : Math.min(FEW, held.size());
    chosen.addAll(held.subList(held.size() - oldest, held.size()));
    return only(chosen, some, end);
  }

  /**
   * The calls on a value that has left more often than it came, and is not yet counted. A tracker
   * may take the second 5 for an older copy, miscount from then on, and accuse some other call.
   */
  @Nullable History takeOverdrawn(int index, long end) {
    while (!overdrafts.isEmpty()) {
      Value value = overdrafts.remove(overdrafts.size() - 1);
      if (isOverdrawn(value) && value.lastResponse <= end) {
        value.counted--;
        return only(new HashSet<>(List.of(value, (Value) groups[index])), from(index), end);
      }
    }
    return null;
  }

  /**
   * Applies {@link Slices#withoutValues} to all but the chosen values, visiting no other calls.
   *
   * @param some the reads to keep, and every call that responded after the end
   */
  private History only(Set<Value> chosen, BitSet some, long end) {
    chosen.add(anything);
    chosen.remove(reads);
    for (Value value : chosen) {
      for (int i = value.last; i >= 0; i = previous[i]) {
        some.set(i);
      }
    }
    Predicate<Operation> wanted =
        call -> {
          Object element = Slices.value(spec, call);
          return canBeJudged(call) && (element == null || chosen.contains(values.get(element)));
        };
    Start start = startsEmpty() ? Start.INITIAL : Start.UNKNOWN;
    return Slices.withoutValues(
        spec, history(start, cut, some, end, wanted), Collections.emptySet());
  }

  @Override
  public boolean overdraws(Operation call) {
    group();
    Value value = spec.typeOf(call).removes() ? values.get(call.result()) : null;
    return value != null
        && isOverdrawn(value)
        && calls[value.last].respondedAt() == call.respondedAt()
        && pending().stream().noneMatch(other -> Objects.equals(other.argument(), call.result()));
  }

  private boolean mayBeFromStart(Value value) {
    return !startsEmpty() && !value.offeredAfterStart;
  }

  private boolean isOverdrawn(Value value) {
    return value.allowance < value.counted && !mayBeFromStart(value);
  }

  private boolean canBeJudged(Operation call) {
    return call.invokedAt() > readsDroppedBefore || !Slices.isRead(spec, call);
  }

  @Override
  public void measured(long elements, long eventsAgo) {
    group();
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
      regroup();
    }
  }

  @Override
  void dropNeedless(List<Operation> pending) {
    long horizon = horizon(pending);
    if (!startsEmpty() || convictedAt > cut) {
      startWhenLastEmpty(pending, horizon, true);
    }
    essential = dropsValues() ? dropValuesThatAreGone(pending, horizon) : 0;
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
    cut = empty.respondedAt();
    countedFrom = cut;
    base = Start.INITIAL;
    forgot = false;
    lossy = !harmless;
    dropOldest(first);
    return true;
  }

  /**
   * Drops the calls on each value that has left as often as it may have been added, as {@link
   * Slices#withoutValues} does. They are over before any later call on that value begins, so they
   * might as well have had a value of their own. Returns how many elements may be held, now or at
   * the horizon.
   */
  private int dropValuesThatAreGone(List<Operation> pending, long horizon) {
    for (Operation call : pending) {
      Value value = spec.typeOf(call).inserts() ? values.get(call.argument()) : null;
      if (value != null) {
        value.lastResponse = Operation.NEVER;
      }
    }
    BitSet stays = new BitSet(size);
    int held = 0;
    int overdrawn = 0;
    for (int i = 0; i < size; i++) {
      Value value = (Value) groups[i];
      boolean gone = value.allowance < turns && value.lastResponse < horizon;
      if (gone && isOverdrawn(value) && !value.spared && overdrawn < RECENT) {
        value.spared = true;
        overdrawn++;
      }
      if (value == reads
          ? i >= size - RECENT
          : !gone || value == anything || value.spared || mayBeFromStart(value)) {
        stays.set(i);
        // A slow removal needs the old insertions of all that left while it ran.
        int atHorizon = value.firstInvocation < horizon && value.lastResponse >= horizon ? 1 : 0;
        held += value.last == i ? Math.max(atHorizon, value.allowance / turns) : 0;
      } else {
        // In a stack, a pop that is long over may be all that fixes the order of what is left.
        lossy |= value != reads && spec.family() != Family.QUEUE;
      }
    }
    keepOnly(stays);
    regroup();
    return held;
  }

  @Override
  Value groupOf(Operation call) {
    if (!dropsValues()) {
      return anything;
    }
    OperationType type = spec.typeOf(call);
    Object element = type.element(call);
    if (element == null || call.status() == Status.FAILED || type.refused(call)) {
      return call.status() == Status.UNKNOWN && type.removes() ? anything : reads;
    }
    Value value = values.computeIfAbsent(element, unused -> new Value());
    value.firstInvocation = Math.min(value.firstInvocation, call.invokedAt());
    value.lastResponse = call.respondedAt();
    if (type.inserts()) {
      value.allowance += turns;
      value.offeredAfterStart |= call.invokedAt() > cut && !call.inherited();
    } else if (type.removes() && isSure(call) && --value.allowance < 0) {
      overdrafts.add(value);
    }
    return value;
  }

  /** Groups the calls afresh, as any change to the start requires. */
  private void regroup() {
    values = new HashMap<>(dropsValues() ? Math.max(values.size(), size) * 4 / 3 : 0);
    overdrafts = new ArrayList<>(0);
    reads.last = -1;
    anything.last = -1;
    Group[] old = Arrays.copyOf(groups, grouped);
    grouped = 0;
    group();
    for (int i = 0; i < old.length; i++) {
      Value value = (Value) groups[i];
      value.counted = Math.min(value.counted, ((Value) old[i]).counted);
    }
  }

  boolean dropsValues() {
    return startsEmpty() || spec.distinct();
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
      boolean read = call.status() == Status.OPEN ? mayRead : Slices.isRead(spec, call);
      horizon =
          read || (stutters && type.removes()) ? Math.min(horizon, call.invokedAt()) : horizon;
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
    keepOnly(from(count));
    regroup();
  }

  @Override
  void convict(int index, long end) {
    Value value = (Value) groups[index];
    value.counted = Math.min(value.counted, value.allowance);
  }
}
