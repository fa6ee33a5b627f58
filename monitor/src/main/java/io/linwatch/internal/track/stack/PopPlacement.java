package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.ShortLists;
import io.linwatch.internal.track.stack.StackNode.Bottom;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackNode.Fork;
import io.linwatch.internal.track.stack.StackPossibility.Popped;
import java.util.ArrayList;
import java.util.List;

/**
 * Lets a pop or peek take effect in one gap between pushes, in every way that could matter.
 *
 * <p>To return an element, each element listed above it must be out of the way. Let 2 be listed
 * above 1, and a pop return 1. If the two pushes overlapped, 2 was pushed first: its window now
 * closes where that of 1 does. If push(2) began after push(1) responded, a pop that is still
 * pending has taken 2: a required removal.
 *
 * <p>For a pop, the first is never worse than the second, since the pending pop can wait until this
 * one is done. A peek tries both: it leaves 1 on top, where it would keep a pending pop from 2.
 */
final class PopPlacement {
  /** The most elements for which a peek tries both an earlier push and a required removal. */
  private static final int MOST_CHOICES = 12;

  private final PendingByType pending;
  private final StackRead reading;
  private final StackMerger merger;
  private final List<Element> path = new ArrayList<>();
  private List<StackPossibility> found = List.of();

  /** The ends of the gap, with the lower one only if the call was invoked before it. */
  private long floor;

  private long ceiling;

  /**
   * Whether only an element of unknown origin is worth looking for; see {@link
   * StackRead#worthTrying}.
   */
  private boolean bottomOnly;

  PopPlacement(PendingByType pending, StackRead reading, StackMerger merger) {
    this.merger = merger;
    this.pending = pending;
    this.reading = reading;
  }

  boolean matches(Element element) {
    return reading.matches(element.value);
  }

  /** Returns an element just after its push. Tells whether no later way is better. */
  boolean atPush(Element element, long gapEnd, List<StackPossibility> ways) {
    if (!matches(element) || !reading.worthTrying(gapEnd)) {
      return false;
    }
    BatchCall call = reading.call();
    StackNode top = element.below;
    if (reading.peeks()) {
      top =
          element.from > call.start
              ? element
              : new Element(element.source, call.start, element.at, element.below);
    }
    return reading.add(element.value, reading.from().required(), top, gapEnd, ways)
        && (top == element || reading.alike(element));
  }

  /**
   * Places the call in the gap of its invocation. Tells whether no later way is better, on any
   * path.
   */
  boolean first(StackNode node, long gapEnd, List<StackPossibility> ways) {
    return placeIn(node, Long.MIN_VALUE, gapEnd, ways);
  }

  /** Places the call in a later gap, keeping the ways that help a reader invoked in it. */
  void later(Element element, long gapEnd, List<StackPossibility> ways) {
    placeIn(element, element.at, gapEnd, ways);
  }

  private boolean placeIn(StackNode node, long gapStart, long gapEnd, List<StackPossibility> ways) {
    floor = gapStart;
    ceiling = gapEnd;
    found = ways;
    bottomOnly = !reading.worthTrying(gapEnd);
    boolean best = walk(node, 0, Long.MIN_VALUE);
    path.clear();
    return best;
  }

  /** Nothing pushed by {@code barrier} can be reached: an element that stays came after it. */
  private boolean walk(StackNode node, int depth, long barrier) {
    for (; node.at > barrier && !tooManyRequired(depth, node.at); depth++) {
      if (node instanceof Fork fork) {
        boolean best = true;
        for (StackNode alternative : fork.alternatives) {
          merger.spend(16);
          best &= walk(alternative, depth, barrier);
        }
        return best;
      }
      if (!(node instanceof Element element)) {
        reach((Bottom) node, depth);
        break;
      }
      if (depth < path.size()) {
        path.set(depth, element);
      } else {
        path.add(element);
      }
      boolean done =
          !bottomOnly
              && (reading.peeks() ? peek(depth) : matches(element) && returnAt(depth, depth, 0));
      if (done && depth == 0 && reading.alike(element)) {
        return true;
      }
      // A pop that would require the removal of a copy of its own value may as well take that copy.
      if (reading.takes(element.value) || !pending.mayTake(element.value)) {
        barrier = Math.max(barrier, element.from);
      }
      node = element.below;
    }
    return false;
  }

  private boolean tooManyRequired(int depth, long at) {
    int freeTakers = pending.takers.size() - reading.from().required().size();
    for (int i = 0; i < depth && depth > freeTakers; i++) {
      if (path.get(i).from >= at && --freeTakers < 0) {
        return true;
      }
    }
    return false;
  }

  /** The lowest element involved is the one seen, or else one popped from on top of it. */
  private boolean peek(int lowest) {
    long at = path.get(lowest).at;
    boolean done = false;
    for (int seen = 0; seen <= lowest; seen++) {
      Element element = path.get(seen);
      if (matches(element)
          && (seen == lowest || (element.from < at && pending.mayTake(path.get(lowest).value)))) {
        long choices = 0;
        for (int i = 0; i < lowest; i++) {
          if (i != seen && path.get(i).from < at && pending.mayTake(path.get(i).value)) {
            choices |= 1L << i;
            if (i >= Long.SIZE || Long.bitCount(choices) > MOST_CHOICES) {
              throw new OverBudget();
            }
          }
        }
        done |= returnAt(seen, lowest, 0);
        for (long chosen = choices; chosen != 0; chosen = (chosen - 1) & choices) {
          returnAt(seen, lowest, chosen);
        }
      }
    }
    return done;
  }

  /**
   * Returns the element at one depth. The bits of {@code chosen} are the depths whose elements are
   * left to pending pops, although they could have been pushed earlier.
   */
  private boolean returnAt(int target, int lowest, long chosen) {
    Element element = path.get(target);
    long at = path.get(lowest).at;
    StackNode top = path.get(lowest).below;
    List<Popped> required = reading.from().required();
    // A pop can take an element that came after its invocation at once, with nothing in the way.
    boolean needsGap = reading.peeks() || at < reading.call().start;
    boolean helps =
        floor == Long.MIN_VALUE
            || (lowest > 0 && !reading.peeks() && pending.mayPeek(element.value, floor, ceiling));
    for (int i = lowest; i >= 0; i--) {
      Element other = path.get(i);
      if (i == target) {
        continue;
      }
      if (i == lowest || other.from >= at || (i < Long.SIZE && (chosen >>> i & 1) != 0)) {
        required = requiring(required, other);
        helps = helps || (needsGap && pending.mayRead(other.value, floor, ceiling));
      } else {
        top = other.pushedBy(at, top);
      }
    }
    if (reading.peeks()) {
      top = new Element(element.source, at, at, top);
    }
    return helps && reading.add(element.value, required, top, ceiling, found);
  }

  /**
   * With every listed element left to pending pops, the call finds nothing, or an element of
   * unknown origin.
   */
  private void reach(Bottom bottom, int depth) {
    if (!reading.findsEmpty() && !reading.mayMeetUnknown(bottom)) {
      return;
    }
    List<Popped> required = reading.from().required();
    boolean helps = floor == Long.MIN_VALUE || bottom.until > floor;
    for (int i = 0; i < depth; i++) {
      required = requiring(required, path.get(i));
      helps = helps || pending.mayRead(path.get(i).value, floor, ceiling);
    }
    if (helps) {
      reading.addAtBottom(bottom, required, ceiling, found);
    }
  }

  private List<Popped> requiring(List<Popped> required, Element element) {
    return ShortLists.plus(required, new Popped(element.source, ceiling));
  }
}
