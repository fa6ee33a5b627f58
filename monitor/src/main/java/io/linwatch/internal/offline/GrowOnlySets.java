package io.linwatch.internal.offline;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the few calls that decide a grow-only set's history. A search cannot: Jepsen's runs have
 * hundreds of additions that timed out, and any subset of them may have taken effect.
 *
 * <p>The results fix the order. Each read must hold all that a smaller one does, and an element
 * appears after the last read that lacks it and before the first that has it. It can appear at any
 * time from the first invocation of its addition to the first response. Calls can take effect in a
 * given order exactly if none begins after a later one has ended, and a pair that does involves at
 * most two elements and two reads. Leaving out other elements and reads keeps a linearizable
 * history so, which lets the verifier confirm the violation from those alone.
 */
final class GrowOnlySets {
  /**
   * An element's appearance, or a read.
   *
   * @param element for a read, an element that no smaller read has
   * @param read for an element, the first read that has it
   */
  private record Moment(
      long from, long until, @Nullable Object element, @Nullable Operation read) {}

  private static final Object NO_ELEMENT = new Object();

  private final List<Operation> calls;

  /** The elements that no read has shown so far. */
  private final Map<@Nullable Object, Moment> unseen = new HashMap<>();

  private GrowOnlySets(List<Operation> calls) {
    this.calls = calls;
  }

  /** Some calls that are linearizable exactly if all are. They are none if that is known. */
  static List<Operation> deciding(List<Operation> calls) {
    // An addition that may have failed has no one span in which its element appears.
    boolean doubtful = calls.stream().anyMatch(call -> call.status() == Status.UNKNOWN);
    return doubtful ? calls : new GrowOnlySets(calls).conflict();
  }

  private List<Operation> conflict() {
    Map<Operation, Integer> sizes = new HashMap<>();
    List<Operation> reads = new ArrayList<>();
    for (Operation call : calls) {
      if (isAddition(call)) {
        unseen.merge(
            call.argument(),
            new Moment(call.invokedAt(), call.respondedAt(), call.argument(), null),
            (a, b) -> new Moment(a.from, Math.min(a.until, b.until), a.element, null));
      } else if (call.status() == Status.OK) {
        reads.add(call);
        sizes.put(call, elements(call).size());
      }
    }
    // The sort is stable, so equal reads stay in the order of their invocations.
    reads.sort(Comparator.comparingInt(read -> sizes.getOrDefault(read, 0)));
    List<Moment> order = new ArrayList<>();
    Set<@Nullable Object> seen = new HashSet<>();
    Operation smaller = null;
    Object newest = NO_ELEMENT;
    for (Operation read : reads) {
      Set<@Nullable Object> elements = elements(read);
      List<Moment> fresh = new ArrayList<>();
      for (Object element : elements) {
        if (!seen.contains(element)) {
          Moment added = unseen.remove(element);
          long from = added == null ? Operation.NEVER : added.from;
          fresh.add(new Moment(from, added == null ? from : added.until, element, read));
          newest = element;
        }
      }
      Moment moment = new Moment(read.invokedAt(), read.respondedAt(), newest, read);
      for (Object element : seen) {
        if (!elements.contains(element)) {
          return only(new Moment(0, 0, element, smaller), moment);
        }
      }
      fresh.sort(Comparator.comparingLong(Moment::from));
      order.addAll(fresh);
      order.add(moment);
      seen = elements;
      smaller = read;
    }
    unseen.values().stream().sorted(Comparator.comparingLong(Moment::from)).forEach(order::add);
    Moment latest = null;
    for (Moment moment : order) {
      if (latest != null && moment.until < latest.from) {
        return only(latest, moment);
      }
      latest = latest == null || moment.from > latest.from ? moment : latest;
    }
    return List.of();
  }

  @SuppressWarnings("ReferenceEquality") // A call equals only itself.
  private List<Operation> only(Moment a, Moment b) {
    Set<@Nullable Object> kept = new HashSet<>();
    kept.add(a.element);
    kept.add(b.element);
    List<Operation> few = new ArrayList<>();
    for (Operation call : calls) {
      if (call == a.read || call == b.read) {
        Set<@Nullable Object> shown = elements(call);
        shown.retainAll(kept);
        few.add(call.copyWith(null, null, shown));
      } else if (isAddition(call) && kept.contains(call.argument())) {
        few.add(call);
      }
    }
    return few;
  }

  private static boolean isAddition(Operation call) {
    return call.name().equals("add") && call.status() != Status.FAILED;
  }

  private static Set<@Nullable Object> elements(Operation read) {
    return new LinkedHashSet<>(read.result() instanceof Collection<?> all ? all : List.of());
  }
}
