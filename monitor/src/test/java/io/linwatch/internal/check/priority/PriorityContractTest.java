package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.TrackerContract;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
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
