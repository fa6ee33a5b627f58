package io.linwatch.internal.check.deque;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.check.TrackerContract;
import io.linwatch.internal.check.Verdicts;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.trackers.Trackers;
import java.util.List;
import java.util.Map;

final class DequeContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return List.of(
        BuiltIns.named("deque"),
        BuiltIns.named("deque", Map.of("distinct", "true")),
        BuiltIns.named("deque", Map.of("capacity", "2")));
  }

  @Override
  protected Tracker tracker(BuiltIn<?> spec, Start start, Verdicts verdicts) {
    return Trackers.create(spec, start, Budget.ONLINE, verdicts);
  }
}
