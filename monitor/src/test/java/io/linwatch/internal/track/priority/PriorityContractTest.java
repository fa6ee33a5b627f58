package io.linwatch.internal.track.priority;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.TrackerContract;
import java.util.List;
import java.util.Map;

final class PriorityContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return List.of(
        BuiltIns.named("priority-queue", Map.of()),
        BuiltIns.named("priority-queue", Map.of("distinct", "true")),
        BuiltIns.named("priority-queue", Map.of("capacity", "2")));
  }

  @Override
  protected int histories() {
    return 400;
  }
}
