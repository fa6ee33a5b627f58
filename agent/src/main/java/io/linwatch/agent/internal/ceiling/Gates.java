package io.linwatch.agent.internal.ceiling;

import io.linwatch.agent.internal.boot.HooksAtGates;
import io.linwatch.internal.record.Watch;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Gives out the flags of {@link HooksAtGates}, and opens and closes the gates among them. A class
 * shares its gate with those nested in it, whose code may change its objects. A gate is open unless
 * every watch that needs it is paused.
 */
public final class Gates {
  /** What is given out when no flag is left. It is never set. */
  public static final int NONE = 0;

  private final Map<String, Integer> gates = new HashMap<>();
  private final Map<Integer, Set<Watch>> users = new HashMap<>();
  private int last = NONE;

  /** A flag that nothing else uses. */
  public synchronized int newFlag() {
    return last + 1 < HooksAtGates.FLAGS ? ++last : NONE;
  }

  /** A class's gate. This runs as classes load, so it has no lambda. */
  public synchronized int of(String type) {
    int nested = type.indexOf('$', type.lastIndexOf('.') + 2);
    String outermost = nested < 0 ? type : type.substring(0, nested);
    Integer gate = gates.get(outermost);
    if (gate == null) {
      gate = newFlag();
      gates.put(outermost, gate);
    }
    return gate;
  }

  /** Notes that a watch needs the advice of some classes. */
  public synchronized void use(Watch watch, Collection<String> types) {
    for (String type : types) {
      users.computeIfAbsent(of(type), unused -> new HashSet<>()).add(watch);
    }
    update();
  }

  /** Brings the gates up to date with {@link Watch#skipsCalls}. */
  public synchronized void update() {
    users.forEach(
        (gate, watches) ->
            HooksAtGates.set(
                gate, gate != NONE && watches.stream().allMatch(Watch::skipsCalls) ? 1 : 0));
  }

  /** Leaves every flag as a later agent expects to find it. */
  public synchronized void clear() {
    users.clear();
    for (int flag = 1; flag <= last; flag++) {
      HooksAtGates.set(flag, 0);
    }
  }
}
