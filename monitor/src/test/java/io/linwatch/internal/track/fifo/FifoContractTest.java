package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.History;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.TrackerContract;
import java.util.List;
import java.util.Map;

final class FifoContractTest extends TrackerContract {
  @Override
  protected List<BuiltIn<?>> specs() {
    return List.of(
        BuiltIns.named("queue", Map.of()),
        BuiltIns.named("queue", Map.of("distinct", "true")),
        BuiltIns.named("semiqueue", Map.of("k", "2", "capacity", "100")),
        BuiltIns.named("stuttering-queue", Map.of("j", "2", "capacity", "2")),
        BuiltIns.named("semiqueue", Map.of("k", "2")),
        BuiltIns.named("semiqueue", Map.of("k", "3")),
        BuiltIns.named("stuttering-queue", Map.of("j", "2")),
        BuiltIns.named("stuttering-queue", Map.of("j", "3")));
  }

  @Override
  protected int histories() {
    return 400;
  }

  /** What a peek sees in a semiqueue is not judged. */
  @Override
  protected boolean mayGiveUp(BuiltIn<?> spec, History history) {
    return spec.name().equals("semiqueue")
        && history.operations().stream().anyMatch(call -> call.name().equals("peek"));
  }
}
