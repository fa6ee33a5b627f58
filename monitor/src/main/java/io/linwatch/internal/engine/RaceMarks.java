package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.spec.Spec;
import java.util.List;
import java.util.Objects;

/**
 * Conflicts whose very shape shows a race, so that one is enough under a guess that has held so
 * far.
 */
final class RaceMarks {
  /** Ids that have differed for so many events are meant to. */
  private static final int PROOFS_OF_IDS = 2_000;

  private RaceMarks() {}

  static boolean anyIn(Spec<?> spec, Ruling ruling) {
    List<Operation> calls = ruling.evidence().operations();
    return spec instanceof MapSpec map
        ? removedNewValue(map, ruling.accused(), calls)
        : spec instanceof IdsSpec && sameIdAtOnce(ruling.accused(), calls);
  }

  private static boolean sameIdAtOnce(Operation accused, List<Operation> calls) {
    return accused.invokedAt() > PROOFS_OF_IDS
        && calls.stream()
            .anyMatch(
                call ->
                    call.invokedAt() != accused.invokedAt()
                        && call.respondedAt() > accused.invokedAt()
                        && Objects.equals(call.result(), accused.result()));
  }

  /**
   * A value is missing that was stored just as another thread's {@code removeIf} went to remove the
   * one before.
   */
  private static boolean removedNewValue(MapSpec spec, Operation accused, List<Operation> calls) {
    Operation store =
        calls.stream()
            .filter(
                call -> spec.typeOf(call).stores() && call.respondedAt() < accused.respondedAt())
            .reduce((earlier, later) -> later)
            .orElse(null);
    return store != null
        && accused.result() == null
        && calls.stream()
            .anyMatch(
                call ->
                    call.name().equals("discard-if")
                        && call.respondedAt() > store.invokedAt()
                        && !call.process().equals(store.process())
                        && !Objects.equals(call.argument(), store.argument()));
  }
}
