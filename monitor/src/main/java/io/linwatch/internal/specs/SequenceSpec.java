package io.linwatch.internal.specs;

import io.linwatch.spec.Outcomes;
import java.util.List;

/** A collection whose state is just its elements in a row. */
public abstract class SequenceSpec extends CollectionSpec<Sequence> {
  SequenceSpec(Parameters parameters, Family family, List<OperationType> types, int capacity) {
    super(parameters, family, types, capacity);
  }

  @Override
  public Sequence holding(List<?> elements) {
    return Sequence.of(elements);
  }

  @Override
  public final Sequence elements(Sequence state) {
    return state;
  }

  /** Removes and returns the element at an index; blocks if there is none. */
  static void take(Sequence state, int index, Outcomes<Sequence> outcomes) {
    if (state.size() > 0) {
      outcomes.returns(state.get(index), state.remove(index));
    }
  }

  /** Removes and returns the element at an index, or null if there is none. */
  static void poll(Sequence state, int index, Outcomes<Sequence> outcomes) {
    if (state.size() == 0) {
      outcomes.returns(null, state);
    }
    take(state, index, outcomes);
  }

  /** Returns the element at an index, or null if there is none. */
  static void peek(Sequence state, int index, Outcomes<Sequence> outcomes) {
    outcomes.returns(state.size() == 0 ? null : state.get(index), state);
  }
}
