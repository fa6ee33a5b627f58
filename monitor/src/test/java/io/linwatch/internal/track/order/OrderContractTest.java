package io.linwatch.internal.track.order;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.ScriptText;
import io.linwatch.internal.track.TrackerContract;
import java.util.List;
import java.util.stream.Stream;

final class OrderContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return Stream.of(
            "deque",
            "deque distinct=true",
            "deque capacity=2",
            "deque capacity=3",
            "queue capacity=1",
            "queue capacity=2",
            "queue capacity=3")
        .<BuiltIn<?>>map(ScriptText::spec)
        .toList();
  }

  @Override
  protected int histories() {
    return 400;
  }
}
