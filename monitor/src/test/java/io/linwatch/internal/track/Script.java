package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.List;
import java.util.Set;

/**
 * An object's whole history from its initial state, with all else that a monitor does to its
 * tracker on the way. Those are calls by the process {@link #MONITOR}:
 *
 * <ul>
 *   <li>{@code start [n]}: the tracker begins only here, told that at most n elements are held;
 *   <li>{@code settle}, and {@code trim n};
 *   <li>{@code measure n}: at most n elements are held. {@code bound} then tells the tracker so, if
 *       it had asked and is still in the same epoch.
 * </ul>
 *
 * @param early the operations whose results are known at their invocations
 */
public record Script(
    BuiltIn<?> spec, Budget budget, List<Operation> operations, Set<Operation> early) {
  static final String MONITOR = "monitor";

  static boolean isMonitors(Operation operation) {
    return operation.process().equals(MONITOR);
  }

  /**
   * What a tracker made of a script.
   *
   * @param vouchedFor the calls from the last that was unchecked, or from the start, up to the
   *     first alarm
   */
  public record Run(Tally tally, History vouchedFor) {}

  /** Feeds the tracker that suits the spec. */
  public Run run() {
    History fed = fed();
    Set<Long> shown = Set.copyOf(early.stream().map(Operation::invokedAt).toList());
    MonitoredTracker tracker = new MonitoredTracker(spec, fed.start(), budget);
    Replay.feed(fed, tracker, call -> shown.contains(call.invokedAt()));
    History calls =
        new History(
            fed.start(), fed.operations().stream().filter(call -> !isMonitors(call)).toList());
    List<Operation> alarms = tracker.tally.accused();
    if (!alarms.isEmpty()) {
      calls = ExhaustiveSearch.prefix(calls, alarms.get(0).respondedAt() - 1);
    }
    return new Run(
        tracker.tally,
        tracker.doubtedAt == 0
            ? calls
            : after(tracker.doubtedAt, Start.UNKNOWN, calls.operations()));
  }

  private History fed() {
    for (Operation start : operations) {
      if (isMonitors(start) && start.name().equals("start")) {
        return after(
            start.respondedAt(),
            start.argument() instanceof Long most ? Start.holdingAtMost(most) : Start.UNKNOWN,
            operations);
      }
    }
    return new History(Start.INITIAL, operations);
  }

  private static History after(long position, Start start, List<Operation> calls) {
    return new History(
        start,
        calls.stream()
            .filter(call -> call.respondedAt() > position)
            .map(call -> call.invokedAt() <= position ? inherited(call) : call)
            .toList());
  }

  private static Operation inherited(Operation call) {
    Operation copy = call.copy();
    copy.inherit();
    return copy;
  }

  @Override
  public String toString() {
    return ScriptText.write(this);
  }
}
