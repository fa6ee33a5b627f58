package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;

/** Feeds a finished history to a tracker, event by event. The history itself is not touched. */
public final class Replay {
  /** The invocation or the response of an operation. */
  public record Event(Operation operation, boolean response) {
    public long position() {
      return response ? operation.respondedAt() : operation.invokedAt();
    }
  }

  private Replay() {}

  /** Feeds every event, showing each result at its invocation or not, and settles. */
  public static void feed(History history, Tracker tracker, boolean early) {
    feed(history, tracker, operation -> early);
  }

  /** Feeds every event, showing the chosen results at their invocations, and settles. */
  public static void feed(History history, Tracker tracker, Predicate<Operation> early) {
    IdentityHashMap<Operation, Operation> running = new IdentityHashMap<>();
    List<Event> events = events(history.operations());
    for (int i = 0; i < events.size(); i++) {
      Operation recorded = events.get(i).operation();
      if (events.get(i).response()) {
        Operation fed = Objects.requireNonNull(running.remove(recorded));
        fed.end(recorded.status(), recorded.result());
        fed.respondAt(recorded.respondedAt());
        tracker.respond(fed);
      } else {
        boolean shown = recorded.respondedAt() != Operation.NEVER && early.test(recorded);
        Operation fed = shown ? recorded.copy() : recorded.opened();
        if (shown && events.get(i + 1).operation() == recorded) {
          tracker.invokeAndRespond(fed);
          i++;
          continue;
        }
        fed.respondAt(Operation.NEVER);
        running.put(recorded, fed);
        tracker.invoke(fed);
      }
    }
    tracker.settle();
  }

  /** The events of some operations in real-time order, with inherited invocations first. */
  public static List<Event> events(List<Operation> operations) {
    List<Event> events = new ArrayList<>();
    for (Operation operation : operations) {
      events.add(new Event(operation, false));
      if (operation.respondedAt() != Operation.NEVER) {
        events.add(new Event(operation, true));
      }
    }
    events.sort(
        Comparator.comparing((Event event) -> event.response() || !event.operation().inherited())
            .thenComparingLong(Event::position));
    return events;
  }
}
