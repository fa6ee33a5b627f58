package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.SemiqueueSpec;
import io.linwatch.internal.specs.StutteringQueueSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Ways to shorten a history. Each comes with the reason why a linearization of the history gives
 * one of the slice, so a slice that has none proves a violation.
 *
 * <p>Leaving out calls at will proves nothing: {@code dequeue() -> 5} has no linearization as soon
 * as its enqueue is left out.
 */
public final class Slices {
  private static final Object UNRETURNED = new Opaque.Named("an element");

  private Slices() {}

  /**
   * Stops after a position; calls that respond later become open. Cut the linearization after the
   * last call that responded by then. Every call before that one was invoked by then.
   */
  public static History until(History history, long position) {
    List<Operation> calls = new ArrayList<>();
    for (Operation call : history.operations()) {
      if (call.invokedAt() <= position) {
        calls.add(call.respondedAt() <= position ? call : call.opened());
      }
    }
    return new History(history.start(), calls);
  }

  /**
   * Starts after a position, from whatever state the linearization has reached there. A call that
   * spans the position may have taken effect on either side, so it becomes inherited. A collection
   * then holds no more than all that may have been added, less all that was surely removed.
   */
  public static History after(Spec<?> spec, History history, long position) {
    List<Operation> calls = new ArrayList<>();
    long added = 0;
    for (Operation call : history.operations()) {
      if (call.invokedAt() > position) {
        calls.add(call);
        continue;
      }
      if (call.respondedAt() > position) {
        calls.add(call.asInherited());
      }
      if (spec instanceof CollectionSpec<?> collection) {
        added += growth(collection, call, call.respondedAt() <= position);
      }
    }
    Start start = spec instanceof CollectionSpec ? plus(history.start(), added) : Start.UNKNOWN;
    return new History(start, calls);
  }

  /** Splits a history by partition. The spec itself says that each is an object of its own. */
  public static Collection<History> partitions(Spec<?> spec, History history) {
    Map<@Nullable Object, History> parts = new LinkedHashMap<>();
    for (Operation call : history.operations()) {
      parts
          .computeIfAbsent(
              spec.partition(call), part -> new History(history.start(), new ArrayList<>()))
          .operations()
          .add(call);
    }
    return parts.values();
  }

  /**
   * Keeps only the calls on some of a {@link ClaimSpec}'s subjects, and those that have none. What
   * the others claimed can only have been in the way.
   */
  static History onSubjects(ClaimSpec<?> spec, History history, Set<?> kept) {
    return history.without(
        call -> spec.subject(call) != null && !kept.contains(spec.subject(call)));
  }

  /**
   * Drops every call on the chosen values of a collection. Strike those values from every state of
   * the linearization: the other elements are as near their end as before, or nearer, and what was
   * empty still is. A removal of unknown result stays, and is left out if it took one of them. Only
   * a refusal needs the elements that are gone, so refusals go too.
   *
   * <p>Strike from the start, too, all that no remaining call can have returned. If that is
   * everything, the slice starts empty.
   */
  public static History withoutValues(CollectionSpec<?> spec, History history, Set<?> chosen) {
    History slice =
        history.without(
            call -> spec.typeOf(call).refused(call) || chosen.contains(value(spec, call)));
    if (history.start().known() || chosen.containsAll(mayBeFromStart(spec, history))) {
      return new History(Start.INITIAL, slice.operations());
    }
    // A value that left more often than it was added was in the start, and takes up room there.
    long struck = 0;
    for (Map.Entry<@Nullable Object, Long> value : growthByValue(spec, history).entrySet()) {
      struck += chosen.contains(value.getKey()) ? Math.min(0, value.getValue()) : 0;
    }
    return new History(plus(history.start(), struck), slice.operations());
  }

  /**
   * Gives one value to all the elements that no call returns. No call can tell them apart, unless
   * they have priorities, and the search is spared the orders among them.
   */
  static History unreturnedAlike(Spec<?> spec, History history) {
    if (!(spec instanceof CollectionSpec<?> collection) || spec instanceof PriorityQueueSpec) {
      return history;
    }
    Set<@Nullable Object> returned = new HashSet<>();
    for (Operation call : history.operations()) {
      returned.add(collection.typeOf(call).inserts() ? null : value(collection, call));
    }
    List<Operation> calls = new ArrayList<>(history.operations());
    calls.replaceAll(
        call ->
            inserts(collection, call) && !returned.contains(call.argument())
                ? call.copyWith(null, UNRETURNED, call.result())
                : call);
    return new History(history.start(), calls);
  }

  /**
   * The values that a call may have found in an unknown start: those returned by calls that began
   * before the start was surely gone, unless a promise of distinct values rules it out.
   */
  static Set<Object> mayBeFromStart(CollectionSpec<?> spec, History history) {
    long gone = history.start().known() ? 0 : startGoneAt(spec, history);
    Set<Object> values = new HashSet<>();
    Set<@Nullable Object> offered = new HashSet<>();
    for (Operation call : history.operations()) {
      Object value = value(spec, call);
      if (value != null && !spec.typeOf(call).inserts() && call.invokedAt() < gone) {
        values.add(value);
      } else if (spec.distinct() && inserts(spec, call) && !call.inherited()) {
        offered.add(value);
      }
    }
    values.removeAll(offered);
    return values;
  }

  /** When it was seen empty or, if first in is first out, had given out all that it began with. */
  private static long startGoneAt(CollectionSpec<?> spec, History history) {
    List<Operation> sure = new ArrayList<>(history.without(Slices::isOptional).operations());
    sure.sort(Comparator.comparingLong(Operation::respondedAt));
    boolean inOrder = isFirstInFirstOut(spec, history);
    int turns = spec instanceof StutteringQueueSpec stuttering ? stuttering.j() : 1;
    long most = Math.min(history.start().atMost(), spec.capacity());
    long removals = 0;
    for (Operation call : sure) {
      OperationType type = spec.typeOf(call);
      if (type.foundEmpty(call) || (inOrder && type.removes() && ++removals / turns >= most)) {
        return call.respondedAt();
      }
    }
    return Operation.NEVER;
  }

  private static boolean isFirstInFirstOut(CollectionSpec<?> spec, History history) {
    Set<Boolean> directions = new HashSet<>();
    for (Operation call : history.operations()) {
      OperationType type = spec.typeOf(call);
      directions.add(type.inserts() == (type.end() == OperationType.End.BACK));
    }
    return directions.size() == 1
        && !(spec instanceof PriorityQueueSpec || spec instanceof SemiqueueSpec);
  }

  /** For each value, the most by which a history can have raised the number of its copies. */
  private static Map<@Nullable Object, Long> growthByValue(
      CollectionSpec<?> spec, History history) {
    Map<@Nullable Object, Long> growth = new LinkedHashMap<>();
    for (Operation call : history.operations()) {
      growth.merge(value(spec, call), (long) growth(spec, call, true), Long::sum);
    }
    return growth;
  }

  /**
   * The most by which a call has changed a collection's length. A stuttering queue may keep what it
   * returns.
   *
   * @param over whether the call has responded, and took effect after the start
   */
  public static int growth(CollectionSpec<?> spec, Operation call, boolean over) {
    if (inserts(spec, call)) {
      return 1;
    }
    boolean took = spec.typeOf(call).removes() && !isOptional(call) && call.result() != null;
    return took && over && !(spec instanceof StutteringQueueSpec) ? -1 : 0;
  }

  /** A collection's start, with room for so many more elements. */
  static Start plus(Start start, long elements) {
    if (start.equals(Start.UNKNOWN)) {
      return start;
    }
    long most = start.atMost() + elements;
    return most <= 0 ? Start.INITIAL : Start.holdingAtMost(most);
  }

  /** The element that a call adds or is known to return, if any. */
  public static @Nullable Object value(CollectionSpec<?> spec, Operation call) {
    return spec.typeOf(call).element(call);
  }

  /** Whether a call may have added its argument. */
  public static boolean inserts(CollectionSpec<?> spec, Operation call) {
    OperationType type = spec.typeOf(call);
    return type.inserts() && call.status() != Status.FAILED && !type.refused(call);
  }

  /** Whether a linearization may leave the call out. */
  static boolean isOptional(Operation call) {
    return call.status() != Status.OK || call.inherited();
  }

  /**
   * Whether the call is a read. Any read may be dropped: every other call still fits without it.
   */
  public static boolean isRead(Spec<?> spec, Operation call) {
    if (!(spec instanceof BuiltIn<?> builtIn)) {
      return false;
    }
    OperationType type = builtIn.typeOf(call);
    return type.reads()
        || (call.status() == Status.OK && type.effect().onlyObserves(call.result()));
  }
}
