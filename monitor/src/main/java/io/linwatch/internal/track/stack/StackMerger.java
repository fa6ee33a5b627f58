package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.OverBudget;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.PendingEffects;
import io.linwatch.internal.track.stack.StackNode.Bottom;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackNode.Fork;
import io.linwatch.internal.track.stack.StackPossibility.Popped;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Joins the possibilities whose pending calls have done the same. They then share whatever is
 * pushed later, so a choice that lies deep in the stack costs nothing until pops reach it. An
 * alternative is dropped only if another allows every future that it does.
 */
final class StackMerger {
  /** How many nodes to look at when comparing two alternatives, before keeping both. */
  private static final int MOST_COMPARED = 48;

  private static final long STEPS_PER_POSSIBILITY = 128;

  /** The most alternatives at one place. Comparing them takes quadratic time. */
  private static final int WIDEST = 256;

  /** How far down to join alternatives at once. The rest are joined as they come up. */
  private static final int DEEPEST = 32;

  private record RemovalKey(Object value, long lastTaker) {}

  private record Key(PendingEffects effects, Map<RemovalKey, Integer> required) {}

  private record Top(Object value, long from, long at) {}

  private final PendingByType pending;
  private final int budget;
  private int comparisonsLeft;

  /** The steps of search that may still be taken. */
  private long allowance;

  StackMerger(PendingByType pending, int budget) {
    this.pending = pending;
    this.budget = budget;
    allowance = STEPS_PER_POSSIBILITY * budget;
  }

  /**
   * Adds to the allowance at each response, so that it covers a short hard stretch but not a long
   * one.
   */
  void begin() {
    allowance = Math.min(allowance + budget / 2, STEPS_PER_POSSIBILITY * budget);
  }

  /** Charges for some steps of search. */
  void spend(int steps) {
    allowance -= steps;
    if (allowance < 0) {
      throw new OverBudget();
    }
  }

  /** Merges whole stacks. */
  List<StackPossibility> merge(List<StackPossibility> possibilities) {
    return merge(possibilities, Long.MAX_VALUE);
  }

  /**
   * Merges the lower parts of stacks.
   *
   * @param opens here and below, the earliest that an element further up may have come
   */
  List<StackPossibility> merge(List<StackPossibility> possibilities, long opens) {
    if (possibilities.size() < 2) {
      return possibilities;
    }
    Map<Key, List<StackPossibility>> groups = new LinkedHashMap<>();
    for (StackPossibility possibility : possibilities) {
      groups.computeIfAbsent(key(possibility), key -> new ArrayList<>(2)).add(possibility);
    }
    if (groups.size() > budget) {
      throw new OverBudget();
    }
    List<StackPossibility> merged = new ArrayList<>(groups.size());
    for (List<StackPossibility> group : groups.values()) {
      merged.add(group.size() == 1 ? group.get(0) : group.get(0).with(unionOf(group, opens)));
    }
    return merged;
  }

  /** A deadline matters only by which pending calls were invoked before it. */
  private Key key(StackPossibility possibility) {
    Map<RemovalKey, Integer> required =
        possibility.required().isEmpty() ? Map.of() : new HashMap<>();
    for (Popped removal : possibility.required()) {
      required.merge(
          new RemovalKey(removal.value(), pending.lastReaderBefore(removal.deadline())),
          1,
          Integer::sum);
    }
    return new Key(possibility.effects(), required);
  }

  private StackNode unionOf(List<StackPossibility> group, long opens) {
    Set<StackNode> alternatives = new LinkedHashSet<>();
    group.forEach(possibility -> flatten(possibility.top(), alternatives));
    return union(alternatives, 0, opens);
  }

  private StackNode union(Collection<StackNode> alternatives, int depth, long opens) {
    return Fork.of(
        depth == DEEPEST
            ? List.copyOf(alternatives)
            : prune(shareTops(alternatives, depth, opens), opens));
  }

  private static void flatten(StackNode node, Set<StackNode> alternatives) {
    if (node instanceof Fork fork) {
      alternatives.addAll(fork.alternatives);
    } else {
      alternatives.add(node);
    }
  }

  private List<StackNode> prune(Collection<StackNode> alternatives, long opens) {
    List<StackNode> kept = new ArrayList<>();
    for (StackNode node : alternatives) {
      if (kept.stream().noneMatch(other -> dominates(other, node, opens))) {
        kept.removeIf(other -> dominates(node, other, opens));
        kept.add(node);
      }
      if (kept.size() > Math.min(budget, WIDEST)) {
        throw new OverBudget();
      }
    }
    return kept;
  }

  /** Alternatives that have the same top element become that element on a fork. */
  private Collection<StackNode> shareTops(
      Collection<StackNode> alternatives, int depth, long opens) {
    if (alternatives.size() == 1) {
      return alternatives;
    }
    spend(4 * alternatives.size());
    List<StackNode> shared = new ArrayList<>();
    Map<Top, List<Element>> byTop = new LinkedHashMap<>();
    for (StackNode node : alternatives) {
      if (node instanceof Element top) {
        byTop
            .computeIfAbsent(new Top(top.value, top.from, top.at), t -> new ArrayList<>())
            .add(top);
      } else {
        shared.add(node);
      }
    }
    for (List<Element> tops : byTop.values()) {
      Set<StackNode> below = new LinkedHashSet<>();
      if (tops.size() > 1) {
        tops.forEach(each -> flatten(each.below, below));
      }
      Element top = tops.get(0);
      shared.add(
          below.isEmpty() ? top : top.on(union(below, depth + 1, Math.min(opens, top.from))));
    }
    return shared;
  }

  private boolean dominates(StackNode better, StackNode worse, long opens) {
    comparisonsLeft = MOST_COMPARED;
    boolean covered = covers(better, worse, opens);
    spend(MOST_COMPARED - Math.max(comparisonsLeft, 0));
    return covered;
  }

  /**
   * Whether each path of one node has a path in the other with the same values, windows as wide.
   */
  private boolean covers(StackNode better, StackNode worse, long opens) {
    if (better == worse || --comparisonsLeft < 0) {
      return better == worse;
    }
    if (better instanceof Element a && worse instanceof Element b) {
      return a.at >= b.at
          && a.from <= b.from
          && a.value.equals(b.value)
          && covers(a.below, b.below, Math.min(opens, b.from));
    }
    if (worse instanceof Fork fork) {
      return fork.alternatives.stream().allMatch(each -> covers(better, each, opens));
    }
    if (better instanceof Fork fork) {
      return fork.alternatives.stream().anyMatch(each -> covers(each, worse, opens));
    }
    return better instanceof Bottom bottom && absorbs(bottom, worse, opens);
  }

  /**
   * Unknown contents may as well include listed elements, if there is room for them, and no pending
   * call could have found the stack empty, or pushed, before they came. Nor may an element further
   * up have come before them, since a listed element can get above such a one and an unknown one
   * cannot.
   */
  private boolean absorbs(Bottom bottom, StackNode worse, long opens) {
    if (worse instanceof Bottom other) {
      return (bottom.taken <= other.taken && bottom.until >= other.until)
          || (!other.open && other.until <= pending.firstReader());
    }
    return bottom.open
        && bottom.surplus >= worse.surplus
        && worse.at < Math.min(opens, pending.firstNonBlocking());
  }
}
