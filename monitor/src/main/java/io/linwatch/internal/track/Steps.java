package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Asks a spec its questions, and holds the answers until the next one, so that asking allocates
 * nothing. Whatever the spec throws becomes a {@link SpecException}.
 *
 * @param <S> the spec's state
 */
public final class Steps<S> implements Outcomes<S>, Consumer<S> {
  /** The result of an outcome that fits whatever the call returns. */
  public static final Object ANY = new Object();

  private final Spec<S> spec;
  private final @Nullable BuiltIn<S> builtIn;
  private Object[] states = new Object[2];
  private @Nullable Object[] results = new Object[2];
  private int count;
  private boolean resultKnown;
  private @Nullable Object actual;

  public Steps(Spec<S> spec) {
    this.spec = spec;
    this.builtIn = spec instanceof BuiltIn<S> known ? known : null;
  }

  public S initial() {
    try {
      return Objects.requireNonNull(spec.initial(), "the initial state is null");
    } catch (Throwable e) {
      throw new SpecException(spec, "initial", e);
    }
  }

  public @Nullable Object partition(Operation call) {
    try {
      return spec.partition(call);
    } catch (Throwable e) {
      throw new SpecException(spec, call.name(), e);
    }
  }

  /** Finds the outcomes of a call, keeping those that fit its result if that is known. */
  public int step(S state, Operation call) {
    count = 0;
    resultKnown = call.status() == Status.OK;
    actual = resultKnown ? resultOf(call) : null;
    try {
      spec.step(state, call, this);
    } catch (Throwable e) {
      throw new SpecException(spec, call.name(), e);
    }
    return count;
  }

  /** Finds the states that may follow a call from any state; none if it does not reveal them. */
  public int learn(Operation call) {
    count = 0;
    try {
      if (call.status() == Status.OK) {
        spec.learn(call, call.result(), this);
      }
    } catch (Throwable e) {
      throw new SpecException(spec, call.name(), e);
    }
    return count;
  }

  /** The state after one of the outcomes just found. */
  @SuppressWarnings("unchecked") // Only accept() fills the array.
  public S state(int outcome) {
    return (S) states[outcome];
  }

  /** What one of the outcomes just found binds the call to return, or {@link #ANY}. */
  public @Nullable Object result(int outcome) {
    return resultKnown ? ANY : results[outcome];
  }

  /** A call's result, in the form that the spec reports. */
  public @Nullable Object resultOf(Operation call) {
    return BuiltIns.canonical(spec, call.result());
  }

  public Effect effect(Operation call) {
    try {
      return builtIn == null ? Effect.CHANGES : builtIn.typeOf(call).effect();
    } catch (IllegalArgumentException e) {
      throw new SpecException(spec, call.name(), e);
    }
  }

  /** Whether what is known of a call shows that it changes nothing. */
  public boolean observes(Operation call) {
    Effect effect = effect(call);
    return call.status() == Status.OK ? effect.onlyObserves(call.result()) : effect == Effect.READS;
  }

  /** Whether, for want of its result, the call may leave any state at all. */
  public boolean scrambles(Operation call) {
    return call.status() != Status.OK && effect(call) == Effect.COMPUTES;
  }

  /** Whether a call that {@link #scrambles} does so in this state. */
  public boolean scramblesIn(S state, Operation call) {
    return !(spec instanceof MapSpec map && map.onlyFinds(state, call));
  }

  public boolean commute(Operation a, Operation b) {
    try {
      return builtIn != null && builtIn.commute(a, b);
    } catch (IllegalArgumentException e) {
      throw new SpecException(spec, a.name(), e);
    }
  }

  public boolean alike(Operation a, Operation b) {
    return BuiltIns.alike(spec, a, b);
  }

  @Override
  public void returns(@Nullable Object result, S next) {
    if (!resultKnown) {
      accept(next);
      results[count - 1] = result;
    } else if (Objects.equals(result, actual)) {
      accept(next);
    }
  }

  @Override
  public void completes(S next) {
    returns(resultKnown ? actual : ANY, next);
  }

  /** A call that takes effect before its result is known is not judged. */
  @Override
  public void returnsAny(Function<@Nullable Object, @Nullable S> next, S ifNotSeen) {
    S state = resultKnown ? next.apply(actual) : ifNotSeen;
    if (state != null) {
      returns(resultKnown ? actual : Unchecked.UNKNOWN_EFFECT, state);
    }
  }

  @Override
  public void accept(S next) {
    if (count == states.length) {
      states = Arrays.copyOf(states, 2 * count);
      results = Arrays.copyOf(results, 2 * count);
    }
    states[count++] = Objects.requireNonNull(next, "a state is null");
  }
}
