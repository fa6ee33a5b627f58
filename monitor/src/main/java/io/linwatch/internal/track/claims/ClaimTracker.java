package io.linwatch.internal.track.claims;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a {@link ClaimSpec} with one state for each partition. A call frees at its invocation and
 * claims at its response, so at every moment as little is held as in any linearization.
 *
 * <p>That is exact if callers free only what they hold. A call that frees anything else might have
 * come after a claim that it overlaps, and freed that; the verifier then refutes the accusation.
 *
 * @param <S> the spec's state
 */
public final class ClaimTracker<S> implements Tracker {
  private static final int ELEMENT_BYTES = 200;
  private static final int MOST_ONLINE = 16_384;

  private final ClaimSpec<S> spec;
  private final S initial;
  private final Verdicts verdicts;
  private final int mostElements;

  /** The partitions in which something is held, oldest first. */
  private final Map<@Nullable Object, S> states = new LinkedHashMap<>(2);

  private long elements;

  /** The running calls that freed something before it was known that they would succeed. */
  private final PendingCalls<Operation> presumed = new PendingCalls<>();

  private long limit;

  /** A claim that was invoked before this position may have come before one with a higher limit. */
  private long limitChangedAt;

  public ClaimTracker(ClaimSpec<S> spec, Budget budget, Verdicts verdicts) {
    this.spec = spec;
    this.verdicts = verdicts;
    initial = spec.initial();
    mostElements =
        budget.keys() == Integer.MAX_VALUE
            ? Integer.MAX_VALUE
            : Math.min(budget.keys(), MOST_ONLINE);
  }

  @Override
  public void invoke(Operation call) {
    if (call.status() != Status.FAILED && spec.frees(call)) {
      set(call, spec.freed(stateOf(call), call));
      if (call.status() == Status.OPEN) {
        presumed.add(call.invokedAt(), call);
      }
    }
  }

  @Override
  public void respond(Operation call) {
    boolean freed = presumed.removeIfHere(call.invokedAt()) != null;
    if (call.status() == Status.UNKNOWN || (call.status() == Status.FAILED && freed)) {
      verdicts.unchecked(Unchecked.UNKNOWN_EFFECT, 1);
    } else if (call.inherited()) {
      verdicts.unchecked(Unchecked.UNKNOWN_STATE, 1);
    } else if (call.status() == Status.FAILED || spec.refused(call)) {
      verdicts.checked(1);
    } else {
      claim(call);
    }
  }

  private void claim(Operation call) {
    boolean otherLimit =
        spec.typeOf(call).argument() != Argument.VALUE
            && !spec.frees(call)
            && spec.limit(call) != limit;
    boolean mayBeLate = otherLimit && call.invokedAt() < limitChangedAt;
    if (otherLimit && !mayBeLate) {
      limit = spec.limit(call);
      limitChangedAt = call.respondedAt();
    }
    S after =
        spec.claimed(
            stateOf(call),
            call,
            spec.typeOf(call).returns() == Returns.VALUE ? call.result() : null);
    if (after != null) {
      set(call, after);
      verdicts.checked(1);
    } else if (mayBeLate) {
      verdicts.unchecked(Unchecked.UNKNOWN_STATE, 1);
    } else {
      // Without this claim, its caller's release would free another's.
      set(call, initial);
      verdicts.accuse(call);
    }
  }

  private S stateOf(Operation call) {
    return states.getOrDefault(spec.partition(call), initial);
  }

  private void set(Operation call, S state) {
    Object key = spec.partition(call);
    S old = key != null && state.equals(initial) ? states.remove(key) : states.put(key, state);
    elements += spec.size(state) - (old == null ? 0 : spec.size(old));
    if (states.size() + elements > mostElements) {
      keepAtMost(mostElements / 2);
    }
  }

  private void keepAtMost(long count) {
    for (Iterator<S> all = states.values().iterator();
        all.hasNext() && states.size() + elements > count;
        all.remove()) {
      elements -= spec.size(all.next());
    }
  }

  @Override
  public long possibilities() {
    return Math.max(1, states.size());
  }

  @Override
  public long footprint() {
    return ELEMENT_BYTES * (2 + states.size() + elements);
  }

  @Override
  public void trim(long bytes) {
    keepAtMost(bytes / ELEMENT_BYTES);
  }
}
