package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.ShortLists;
import io.linwatch.internal.track.stack.StackNode.Bottom;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackPossibility.Popped;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The common pop, without the search: no peek is pending, just one copy of the value is within
 * reach, and there is one useful moment to take it. {@link PopSearch} would find that way and no
 * other. In any other case this declines.
 */
final class PopFastPath {
  private final PendingByType pending;
  private final Element[] path = new Element[64];

  PopFastPath(PendingByType pending) {
    this.pending = pending;
  }

  /** The possibility after a sure pop of a value, or null to decline. */
  @Nullable StackPossibility apply(BatchCall pop, StackPossibility from) {
    int target = reach(pop, from.top());
    if (target == Integer.MIN_VALUE) {
      return null;
    }
    int copies = target < 0 ? 0 : 1;
    BatchCall push = null;
    for (int i = 0; i < pending.adders.size(); i++) {
      if (pop.sameElement(pending.adders.get(i))) {
        push = pending.adders.get(i);
        copies++;
      }
    }
    Popped removal = null;
    for (int i = 0; i < from.required().size(); i++) {
      if (pop.sameElement(from.required().get(i).source())) {
        removal = from.required().get(i);
        copies++;
      }
    }
    StackPossibility next = null;
    if (copies == 1 && target >= 0) {
      next = take(pop, from, target);
    } else if (copies == 1 && removal != null && removal.deadline() > pop.start) {
      next =
          new StackPossibility(
              from.effects(), ShortLists.minus(from.required(), removal), from.top());
    } else if (copies == 1 && push != null && pending.mayAdd(push) && !from.effects().has(push)) {
      next =
          new StackPossibility(
              from.effects().with(push, pop.element()), from.required(), from.top());
    }
    return next != null && pending.canMeet(next.required()) ? next : null;
  }

  /** Lets go of the elements last walked. */
  void clear() {
    Arrays.fill(path, null);
  }

  /**
   * Walks down until more elements are in the way than there are pops to take them. Returns the
   * depth of the copy, -1 if there is none, or the least int to decline.
   */
  private int reach(BatchCall pop, StackNode node) {
    int target = -1;
    int freeTakers = pending.takers.size();
    long barrier = Long.MAX_VALUE;
    for (int depth = 0; freeTakers >= 0 || node.at > barrier; depth++) {
      if (!(node instanceof Element element) || depth == path.length) {
        return node instanceof Bottom bottom && bottom.until < pop.start
            ? target
            : Integer.MIN_VALUE;
      }
      if (target < 0) {
        path[depth] = element;
      }
      if (pop.sameElement(element.source)) {
        if (target >= 0) {
          return Integer.MIN_VALUE;
        }
        target = depth;
      }
      if (element.at < pop.start && freeTakers-- >= 0) {
        barrier = Math.min(barrier, element.from);
      }
      node = element.below;
    }
    return target;
  }

  private @Nullable StackPossibility take(BatchCall pop, StackPossibility from, int target) {
    Element taken = path[target];
    int later = 0;
    while (later < target && path[later].at > pop.start) {
      later++;
    }
    long moment = later == 0 ? pop.end() : path[later - 1].at;
    List<Popped> required = from.required();
    StackNode top = taken.below;
    for (int i = target - 1; i >= later; i--) {
      Element other = path[i];
      if (other.from < taken.at) {
        top = other.pushedBy(taken.at, top);
      } else if (pending.mayRead(other.value, moment, pop.end())) {
        return null;
      } else {
        required = ShortLists.plus(required, new Popped(other.source, moment));
      }
    }
    for (int i = later - 1; i >= 0; i--) {
      top = path[i].on(top);
    }
    return new StackPossibility(from.effects(), required, top);
  }
}
