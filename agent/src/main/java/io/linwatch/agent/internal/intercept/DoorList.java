package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.Plan;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The {@link Doors} that were found in the code of the classes woven so far. */
final class DoorList {
  /** For each, as {@link #name} gives it, whether it is a lambda or a static method. */
  private final Map<String, Boolean> doors = new HashMap<>();

  static String name(String type, String method) {
    return type + "#" + method;
  }

  synchronized void add(String type, String method, boolean side) {
    doors.merge(name(type, method), side, Boolean::logicalAnd);
  }

  /** Those that count for the objects of one class. */
  Set<String> of(Plan plan) {
    return of(plan, !plan.wishes().readOnlyViews());
  }

  /** Whether {@code read-only-views} would leave fewer. */
  boolean anySideDoor(Plan plan) {
    return !of(plan).equals(of(plan, false));
  }

  private synchronized Set<String> of(Plan plan, boolean withSideDoors) {
    Set<String> found = new TreeSet<>();
    doors.forEach(
        (door, side) -> {
          if ((withSideDoors || !side)
              && plan.subject().types().stream()
                  .anyMatch(type -> door.startsWith(type + "#") || door.startsWith(type + "$"))) {
            found.add(door);
          }
        });
    return found;
  }
}
