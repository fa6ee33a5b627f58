package io.linwatch.internal.track.stack;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.TrackerContract;
import java.util.List;
import java.util.Map;

final class StackContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return List.of(BuiltIns.named("stack", Map.of()));
  }
}
