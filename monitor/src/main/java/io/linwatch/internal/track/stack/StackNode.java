package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import java.util.List;

/**
 * The contents of a stack, from the top down, as an immutable graph. Each path to a {@link Bottom}
 * lists the elements of one alternative by falling {@link #at}, and stands for every order in which
 * their windows let them be pushed. Nodes are equal only to themselves.
 */
abstract sealed class StackNode {
  /** The position at which the elements of unknown origin were pushed. */
  static final long BEFORE_START = Long.MIN_VALUE + 1;

  /** The last position at which the top element may have been pushed. */
  final long at;

  /** The most elements on any path, plus one for each alternative. */
  final int size;

  /** The most, over all paths, of the elements listed less those taken from the bottom. */
  final long surplus;

  /** Whether some path ends in a bottom that has not been seen empty. */
  final boolean open;

  private StackNode(long at, int size, long surplus, boolean open) {
    this.at = at;
    this.size = size;
    this.surplus = surplus;
    this.open = open;
  }

  /** An element that was pushed somewhere in the window after {@link #from}, up to {@link #at}. */
  static final class Element extends StackNode {
    /** The push, or the peek that revealed an element of unknown origin. */
    final BatchCall source;

    final Object value;
    final long from;

    final StackNode below;

    Element(BatchCall source, long from, long at, StackNode below) {
      super(at, below.size + 1, below.surplus + 1, below.open);
      this.source = source;
      this.value = source.element();
      this.from = from;

      this.below = below;
    }

    /** This element on another, with its window closing sooner. */
    Element pushedBy(long to, StackNode other) {
      return new Element(source, from, to, other);
    }

    Element on(StackNode other) {
      return other == below ? this : new Element(source, from, at, other);
    }
  }

  /** Two or more alternatives, none of them a fork. Whatever is pushed later is shared by all. */
  static final class Fork extends StackNode {
    final List<StackNode> alternatives;

    private Fork(List<StackNode> alternatives, long at, int size, long surplus, boolean open) {
      super(at, size + alternatives.size(), surplus, open);
      this.alternatives = alternatives;
    }

    static StackNode of(List<StackNode> alternatives) {
      long at = BEFORE_START;
      int size = 0;
      long surplus = Long.MIN_VALUE;
      boolean open = false;
      for (StackNode node : alternatives) {
        at = Math.max(at, node.at);
        size = Math.max(size, node.size);
        surplus = Math.max(surplus, node.surplus);
        open |= node.open;
      }
      return alternatives.size() == 1
          ? alternatives.get(0)
          : new Fork(alternatives, at, size, surplus, open);
    }
  }

  /** What lies under the listed elements: nothing, or elements of unknown origin. */
  static final class Bottom extends StackNode {
    static final Bottom EMPTY = new Bottom(0, Long.MIN_VALUE);
    static final Bottom UNKNOWN = new Bottom(0, Long.MAX_VALUE);

    /** The elements taken from here so far. */
    final long taken;

    /** When the stack was seen empty. Only calls invoked earlier can meet unknown elements. */
    final long until;

    Bottom(long taken, long until) {
      super(BEFORE_START, 0, -taken, until == Long.MAX_VALUE);
      this.taken = taken;
      this.until = until;
    }
  }
}
