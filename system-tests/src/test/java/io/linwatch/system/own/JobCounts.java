package io.linwatch.system.own;

import java.util.EnumMap;
import java.util.Map;

/** The superclass of {@link Jobs}. */
abstract class JobCounts {
  enum Urgency {
    NOW,
    LATER
  }

  private final Map<Urgency, Integer> claimed = new EnumMap<>(Urgency.class);

  protected synchronized void claimed(Urgency urgency) {
    int weight =
        switch (urgency) {
          case NOW -> 2;
          case LATER -> 1;
        };
    claimed.merge(urgency, weight, Integer::sum);
  }

  synchronized String summary() {
    StringBuilder text = new StringBuilder();
    claimed.forEach((urgency, count) -> text.append(String.format("%s=%d;", urgency, count)));
    return text + " of " + claimed;
  }
}
