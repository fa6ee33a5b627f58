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

  private static final int FEW = 4;

  /** Hardly any call lasts for so many events, unless its thread is stopped halfway. */
  private static final int STALLED = 1_000;

  private RaceMarks() {}

  /** Whether a conflict has such a shape, after so many that had none. */
  static boolean anyIn(Spec<?> spec, Ruling ruling, long unmarked) {
    List<Operation> calls = ruling.evidence().operations();
    return spec instanceof MapSpec map
        ? unmarked == 0 && removedNewValue(map, ruling.accused(), calls)
        : spec instanceof IdsSpec && unmarked < FEW && sameIdAtOnce(ruling.accused(), calls);
  }

  /**
   * The two calls that got one id overlapped each other, or one of them stood still while others
   * ran.
   */
  private static boolean sameIdAtOnce(Operation accused, List<Operation> calls) {
    return accused.invokedAt() > PROOFS_OF_IDS
        && calls.stream()
            .filter(
                call ->
                    call.invokedAt() != accused.invokedAt()
                        && Objects.equals(call.result(), accused.result()))
            .anyMatch(
                call ->
                    call.respondedAt() > accused.invokedAt() || stalled(call) || stalled(accused));
  }

  private static boolean stalled(Operation call) {
    return call.respondedAt() - call.invokedAt() > STALLED;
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
