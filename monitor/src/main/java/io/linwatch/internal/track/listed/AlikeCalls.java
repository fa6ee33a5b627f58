package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.track.Steps;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Pending calls that the spec cannot tell apart. A possibility says how many of them have taken
 * effect, not which, so that 200 threads parked in the same call cost as much as one.
 */
final class AlikeCalls {
  /** Rises in the order of creation. */
  final long id;

  /** What each member looked like at its invocation. */
  final Operation model;

  /** In the order of their invocations. */
  final List<Operation> members = new ArrayList<>(2);

  final boolean observes;
  final boolean overwrites;
  final boolean scrambles;

  AlikeCalls(long id, Operation first, Steps<?> steps) {
    this.id = id;
    model = first.status() == Status.OPEN ? first.copy() : first;
    observes = steps.observes(first);
    overwrites = steps.effect(first) == Effect.OVERWRITES;
    scrambles = steps.scrambles(first);
  }

  /** Whether these are blind writes that leave no trace of the others. */
  boolean hides(@Nullable AlikeCalls other) {
    return overwrites
        && other != null
        && other.overwrites
        && Objects.equals(model.key(), other.model.key());
  }

  /** Whether nothing is known of how the calls end. They may have crashed. */
  boolean open() {
    return model.status() == Status.OPEN;
  }

  /** Whether the calls are known not to need a place in the linearization. */
  boolean optional() {
    return model.inherited() || model.status() == Status.UNKNOWN;
  }

  /** Whether a possibility loses nothing by keeping no account of these calls' chances. */
  boolean dispensable(boolean presumeCrashed) {
    return optional() || (presumeCrashed && open());
  }
}
