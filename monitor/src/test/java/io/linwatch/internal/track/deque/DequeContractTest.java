package io.linwatch.internal.track.deque;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.TrackerContract;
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
}
