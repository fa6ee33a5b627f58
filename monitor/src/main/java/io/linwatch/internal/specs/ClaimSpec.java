package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A contract on what may be held at once: pooled objects, permits, locks or ids. A call either
 * <em>claims</em> something or <em>frees</em> it. A claim may always be refused, and freeing is
 * always allowed.
 *
 * <p>So holding less never forbids more. A history stays linearizable without any one claim, and
 * whatever is linearizable from some state is so from the initial one. That is why checking needs
 * no call to reveal the state after a gap.
 *
 * @param <S> the state
 */
public abstract class ClaimSpec<S> extends BuiltIn<S> {
  /** The limit of an object that has none. */
  public static final long UNLIMITED = Long.MAX_VALUE;

  ClaimSpec(Parameters parameters, List<OperationType> types) {
    super(parameters, Family.CLAIMS, types);
  }

  static OperationType claiming(String name, Argument argument, Returns returns) {
    return OperationType.declare(name, Action.UPDATE, argument, returns);
  }

  static OperationType freeing(String name, Argument argument) {
    return OperationType.declare(name, Action.DELETE, argument, Returns.NOTHING);
  }

  /** The state without what a call frees. */
  public abstract S freed(S state, Invocation call);

  /** The state with what a call claims, or null if it cannot have that. It was not refused. */
  public abstract @Nullable S claimed(S state, Invocation call, @Nullable Object result);

  /**
   * The object, owner or id that a call concerns, or null if there is none. A history stays
   * linearizable without all the calls on one.
   */
  public abstract @Nullable Object subject(Operation call);

  /** How many may be held at once, as far as this call knows. */
  public long limit(Invocation call) {
    return UNLIMITED;
  }

  @Override
  public final void step(S state, Invocation call, Outcomes<S> outcomes) {
    if (typeOf(call).returns() == Returns.VALUE) {
      outcomes.returnsAny(result -> result == null ? state : claimed(state, call, result), state);
      return;
    }
    S next = claimed(freed(state, call), call, null);
    if (typeOf(call).hasResult()) {
      if (next != null) {
        outcomes.returns(true, next);
      }
      outcomes.returns(false, state);
    } else if (next != null) {
      outcomes.completes(next);
    }
  }

  public final boolean frees(Invocation call) {
    return typeOf(call).action() == Action.DELETE;
  }

  /** Whether a call is known to have been given nothing. */
  public final boolean refused(Operation call) {
    return call.status() == Status.OK && typeOf(call).effect().onlyObserves(call.result());
  }

  /**
   * One part of a claim's argument: the amount, and then the limits that were read from the object.
   */
  static long part(Invocation call, int index, long fallback) {
    Object part =
        call.argument() instanceof List<?> parts
            ? (index < parts.size() ? parts.get(index) : null)
            : (index == 0 ? call.argument() : null);
    return part == null ? fallback : Arguments.number(call, part);
  }
}
