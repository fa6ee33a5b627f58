package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackNode.Fork;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds every moment at which a pop or peek may have taken effect, by going down the contents.
 *
 * <p>Elements that may have been pushed after the invocation are passed and put back untouched.
 * Between two of them lies a <i>gap</i> of time. The call may return one of these elements, just
 * after its push; or {@link PopPlacement} may place it in the gap in which it was invoked. A later
 * gap has more elements in the way, so it is tried only if another reader was invoked in it.
 */
final class PopSearch {
  /** The most forks on the way down, which keeps the recursion well inside a thread's stack. */
  private static final int DEEPEST = 400;

  /**
   * The ways for the call to take effect in some contents.
   *
   * @param best whether every path has a way that no later moment can improve on
   */
  record Ways(List<StackPossibility> found, boolean best) {}

  private record Place(Fork fork, long ceiling, long opens) {}

  /** An element passed, with the ways that start from it and when those above it may have come. */
  private record Level(Element element, List<StackPossibility> found, boolean best, long opens) {}

  private final PendingByType pending;
  private final StackMerger merger;
  private final PopPlacement placement;
  private Map<Place, Ways> visited = Map.of();
  private long invokedAt;

  PopSearch(PendingByType pending, StackMerger merger, PopPlacement placement) {
    this.pending = pending;
    this.merger = merger;
    this.placement = placement;
  }

  /** The ways for the call that is being judged. */
  Ways ways(StackNode top, long start, long end) {
    invokedAt = start;
    Ways ways = descend(top, end, 0, Long.MAX_VALUE);
    visited = Map.of();
    return ways;
  }

  /** The gap above {@code node} ends at {@code ceiling}. */
  private Ways descend(StackNode node, long ceiling, int forks, long opens) {
    List<Level> passed = node.at < invokedAt ? List.of() : new ArrayList<>();
    while (node.at > invokedAt && node instanceof Element element) {
      List<StackPossibility> found = List.of();
      boolean best = false;
      boolean readerInGap = pending.lastReaderBefore(ceiling) > element.at;
      if (readerInGap || placement.matches(element)) {
        found = new ArrayList<>(2);
        best = placement.atPush(element, ceiling, found);
        if (readerInGap) {
          placement.later(element, ceiling, found);
        }
      }
      passed.add(new Level(element, found, best, opens));
      opens = Math.min(opens, element.from);
      ceiling = element.at;
      node = element.below;
    }
    Ways ways;
    if (node.at > invokedAt) {
      ways = branch((Fork) node, ceiling, forks, opens);
    } else {
      List<StackPossibility> found = new ArrayList<>(2);
      ways = new Ways(found, placement.first(node, ceiling, found));
    }
    return passed.isEmpty() ? ways : putBack(passed, ways);
  }

  private Ways branch(Fork fork, long ceiling, int forks, long opens) {
    Place place = new Place(fork, pending.lastReaderBefore(ceiling), opens);
    Ways ways = visited.get(place);
    if (ways != null) {
      return ways;
    }
    if (forks > DEEPEST) {
      throw new OverBudget();
    }
    List<StackPossibility> found = new ArrayList<>();
    boolean best = true;
    for (StackNode alternative : fork.alternatives) {
      merger.spend(16);
      Ways each = descend(alternative, ceiling, forks + 1, opens);
      found.addAll(each.found);
      best &= each.best;
    }
    ways = new Ways(merger.merge(found, opens), best);
    if (visited.isEmpty()) {
      visited = new HashMap<>();
    }
    visited.put(place, ways);
    return ways;
  }

  private Ways putBack(List<Level> passed, Ways below) {
    List<StackPossibility> found = new ArrayList<>(below.found);
    boolean best = below.best;
    for (int i = passed.size() - 1; i >= 0; i--) {
      Level level = passed.get(i);
      for (int j = 0; j < found.size(); j++) {
        found.set(j, found.get(j).with(level.element.on(found.get(j).top())));
      }
      if (!best && !level.found.isEmpty()) {
        found.addAll(level.found);
        found = merger.merge(found, level.opens);
        best = level.best;
      }
    }
    return new Ways(found, best);
  }
}
