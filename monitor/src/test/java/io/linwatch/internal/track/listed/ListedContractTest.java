package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.EverySpec;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerContract;
import io.linwatch.internal.track.Verdicts;
import java.util.List;

/** The contract for every built-in spec, with a budget that no small history can spend. */
class ListedContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return EverySpec.withParameters();
  }

  @Override
  protected Tracker tracker(BuiltIn<?> spec, Start start, Verdicts verdicts) {
    return new ListedTracker<>(spec, start, Budget.OFFLINE, verdicts);
  }

  @Override
  protected int histories() {
    return 400;
  }

  /** Until a function's result is known, the key may hold anything. */
  @Override
  protected boolean mayGiveUp(BuiltIn<?> spec, History history) {
    return history.operations().stream()
        .anyMatch(call -> spec.typeOf(call).effect() == Effect.COMPUTES);
  }
}
