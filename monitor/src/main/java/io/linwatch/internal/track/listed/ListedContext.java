package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Steps;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * What the partitions of one object share: the spec, the budget, the verdicts and the memory
 * counts.
 */
final class ListedContext<S> {
  private final Spec<S> spec;
  Steps<S> steps;
  private int uses;
  final S initial;
  final int budget;
  final Verdicts verdicts;

  /** Calls kept in journals. */
  long logged;

  /** Possibilities beyond the first of each partition. */
  long surplus;

  ListedContext(Spec<S> spec, int budget, Verdicts verdicts) {
    this.spec = spec;
    this.steps = new Steps<>(spec);
    this.initial = steps.initial();
    this.budget = budget;
    this.verdicts = verdicts;
  }

  /** Renews the steps now and then: G1 needs no fence for a store into a new object. */
  Steps<S> youngSteps() {
    if ((++uses & 1_023) == 0) {
      steps = new Steps<>(spec);
    }
    return steps;
  }

  /** Gives the verdict on a call that fitted, with the reason if it was not judged. */
  void fitted(Operation call, @Nullable Unchecked unchecked) {
    if (call.status() == Status.UNKNOWN) {
      verdicts.unchecked(Unchecked.UNKNOWN_EFFECT, 1);
    } else if (unchecked != null) {
      verdicts.unchecked(unchecked, 1);
    } else if (call.inherited()) {
      verdicts.unchecked(Unchecked.UNKNOWN_STATE, 1);
    } else {
      verdicts.checked(1);
    }
  }
}
