package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.MapSpec;
import java.util.Comparator;
import java.util.List;

/**
 * Weighs the stale values that a guessed map has returned. A race leaves one where a write
 * overlapped another call on its key. If the class is no map, the last write before a stale value
 * overlaps no more often than the earlier writes on the same key do.
 */
final class StaleOdds {
  private long earlierWrites;
  private long earlierOverlapped;
  private long overlapped;
  private long alone;

  /** Notes a conflict, given the latest calls on its key. */
  void add(MapSpec spec, Operation culprit, List<Operation> calls) {
    List<Operation> writes =
        calls.stream()
            .filter(
                call -> spec.typeOf(call).stores() && call.respondedAt() < culprit.respondedAt())
            .sorted(Comparator.comparingLong(Operation::respondedAt))
            .toList();
    Object result = culprit.result();
    if (result == null || writes.stream().noneMatch(write -> result.equals(write.argument()))) {
      return;
    }
    for (int i = 0; i < writes.size(); i++) {
      Operation write = writes.get(i);
      boolean overlaps =
          calls.stream()
              .anyMatch(
                  other ->
                      other != write
                          && other.invokedAt() < write.respondedAt()
                          && write.invokedAt() < other.respondedAt());
      if (i < writes.size() - 1) {
        earlierWrites++;
        earlierOverlapped += overlaps ? 1 : 0;
      } else {
        overlapped += overlaps ? 1 : 0;
        alone += overlaps ? 0 : 1;
      }
    }
  }

  boolean showRace() {
    double byChance = (earlierOverlapped + 2.0) / (earlierWrites + 3.0);
    double inRace = 1 - RaceOdds.ALONE_IN_A_RACE * (1 - byChance);
    return overlapped * Math.log(inRace / byChance) + alone * Math.log(RaceOdds.ALONE_IN_A_RACE)
        >= Math.log(10 * RaceOdds.ODDS);
  }
}
