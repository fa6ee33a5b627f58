package io.linwatch.internal.verify;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.verify.Transitions.Transition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Steps a collection that started with unknown elements, up to some number.
 *
 * <p>They lie side by side, so one marker in the spec's state stands for them all. When the spec
 * would return the marker, either none is left, or the call's result was one of them. So from at
 * most one unknown element, {@code enqueue(1), dequeue() -> 7} fits, and leaves [1] exactly.
 *
 * <p>A priority queue's unknown elements may lie anywhere, so it has no marker. All that is known
 * of them is that none ranks before an element that has been returned.
 */
final class UnknownElements<S> {
  private static final Object MARKER = new Opaque.Named("unknown elements");

  /**
   * A state with unknown elements.
   *
   * @param known the other elements, and the marker
   * @param most how many there may be; at least one
   * @param floor in a priority queue, the highest element returned so far
   */
  record Contents<S>(S known, long most, @Nullable Object floor) {}

  private final CollectionSpec<S> spec;
  private final boolean ranked;

  /** Where no value is offered twice, those that are offered after the start were not in it. */
  private final Set<@Nullable Object> offeredLater = new HashSet<>();

  UnknownElements(CollectionSpec<S> spec, List<Operation> calls) {
    this.spec = spec;
    ranked = spec instanceof PriorityQueueSpec;
    for (Operation call : calls) {
      if (spec.distinct() && Slices.inserts(spec, call) && !call.inherited()) {
        offeredLater.add(call.argument());
      }
    }
  }

  Object atMost(long elements) {
    long most = spec.bounded() ? Math.min(elements, spec.capacity()) : elements;
    S known = spec.holding(ranked ? List.of() : List.of(MARKER));
    return most > 0 ? new Contents<>(known, most, null) : spec.initial();
  }

  List<Object> after(Contents<S> state, Operation call) {
    OperationType type = spec.typeOf(call);
    List<Object> states = new ArrayList<>(2);
    long room = (long) spec.capacity() - spec.size(state.known) + (ranked ? 0 : 1);
    if (type.refused(call)) {
      return !spec.bounded() || state.most >= room ? List.of(state) : List.of();
    } else if (type.inserts()) {
      long most = spec.bounded() ? Math.min(state.most, room - 1) : state.most;
      step(state.known, most, state.floor, call, states);
    } else if (step(state.known, state.most, state.floor, call, states) || ranked) {
      Object result = type.element(call);
      if (!ranked || type.foundEmpty(call)) {
        step(state.known, 0, null, call, states);
      }
      if (result != null && !offeredLater.contains(result)) {
        findAmongUnknown(state, result, call, states);
      }
    }
    return states;
  }

  /** Supposes that the result is one of the unknown elements, at either end of them. */
  private void findAmongUnknown(Contents<S> state, Object result, Operation call, List<Object> to) {
    if (state.floor != null && Ranks.compare(result, state.floor) < 0) {
      return;
    }
    List<@Nullable Object> known = spec.elements(state.known).items();
    int marker = known.indexOf(MARKER);
    for (int place = Math.max(0, marker); place <= marker + 1; place++) {
      List<@Nullable Object> elements = new ArrayList<>(known);
      elements.add(place, result);
      long most = state.most == Long.MAX_VALUE ? state.most : state.most - 1;
      step(spec.holding(elements), most, state.floor, call, to);
    }
  }

  /** Adds the states that may follow a call, and says whether it could reach the marker. */
  private boolean step(
      S known, long most, @Nullable Object floor, Operation call, List<Object> to) {
    boolean reached = false;
    for (Transition<S> transition : Transitions.step(spec, most > 0 ? known : exact(known), call)) {
      if (transition.result() == MARKER) {
        reached = true;
      } else if (Transitions.fits(spec, call, transition)) {
        OperationType type = spec.typeOf(call);
        Object result = ranked && !type.inserts() ? type.element(call) : null;
        boolean raises = result != null && (floor == null || Ranks.compare(result, floor) > 0);
        if (most <= 0) {
          to.add(transition.next());
        } else if (!type.foundEmpty(call)) {
          to.add(new Contents<>(transition.next(), most, raises ? result : floor));
        }
      }
    }
    return reached;
  }

  private S exact(S known) {
    return spec.holding(spec.elements(known).items().stream().filter(e -> e != MARKER).toList());
  }
}
