package io.linwatch.internal.specs;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What queues, stacks and deques share. An operation with an argument inserts it; one without
 * removes or shows an element, and returns null or blocks if there is none.
 *
 * @param <S> the state
 */
public abstract class CollectionSpec<S> extends BuiltIn<S> {
  /** The capacity of a collection that has none. */
  public static final int UNBOUNDED = Integer.MAX_VALUE;

  private final int capacity;
  private final boolean distinct;

  CollectionSpec(Parameters parameters, Family family, List<OperationType> types, int capacity) {
    super(parameters, family, types);
    this.capacity = capacity;
    this.distinct = parameters.choice("distinct", "false", "true").equals("true");
  }

  /** The most elements that it holds, or {@link #UNBOUNDED}. */
  public final int capacity() {
    return capacity;
  }

  public final boolean bounded() {
    return capacity != UNBOUNDED;
  }

  /** Whether the user promises that no value is ever offered twice. */
  public final boolean distinct() {
    return distinct;
  }

  /** The state after inserting these elements, in order, at the back or on top. */
  public abstract S holding(List<?> elements);

  /** The elements that a state holds. */
  public abstract Sequence elements(S state);

  @Override
  public final int size(S state) {
    return elements(state).size();
  }

  @Override
  public final S initial() {
    return holding(List.of());
  }

  @Override
  public final void learn(Invocation call, @Nullable Object result, Consumer<S> states) {
    if (result == null && typeOf(call).effect().onlyObserves(null)) {
      states.accept(initial());
    }
  }

  /** An insertion that blocks while the collection is full. */
  final void add(S state, Invocation call, Supplier<S> added, Outcomes<S> outcomes) {
    if (fits(state, call)) {
      outcomes.completes(added.get());
    }
  }

  /** An insertion that is refused when full, or at any time if the capacity is not known. */
  final void offer(S state, Invocation call, Supplier<S> added, Outcomes<S> outcomes) {
    boolean fits = fits(state, call);
    if (fits) {
      outcomes.returns(true, added.get());
    }
    if (!fits || !bounded()) {
      outcomes.returns(false, state);
    }
  }

  private boolean fits(S state, Invocation call) {
    if (call.argument() == null && Arguments.succeeds(call)) {
      throw needsValue(call);
    }
    return call.argument() != null && size(state) < capacity;
  }

  /** The error for an insertion of null that succeeded. */
  public static IllegalArgumentException needsValue(Invocation call) {
    return new IllegalArgumentException(
        "'%s' needs a value: null stands for empty".formatted(call.name()));
  }
}
