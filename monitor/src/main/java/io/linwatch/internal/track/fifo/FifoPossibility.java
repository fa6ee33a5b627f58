package io.linwatch.internal.track.fifo;

import java.util.Arrays;

/**
 * A set of states of the queue, with the pending calls that have taken effect.
 *
 * <p>From the front, the queue holds the elements whose constraints are {@link Constraint#HELD};
 * then at most {@link #unknown} elements of any value, while that part is open; then the live
 * entries of the log, in any order that their intervals allow. A pending call has taken effect only
 * where a constraint needs it.
 */
final class FifoPossibility {
  private static final long[] NONE_REMOVED = {};
  private static final Constraint[] NO_CONSTRAINTS = {};

  /** The first live entry of the log, or the log's end. */
  long head;

  /** The latest time at which the queue was empty. */
  long emptyAt = Long.MIN_VALUE;

  /** The most elements left from an unknown start. */
  long unknown;

  /** When the last of those had gone, or {@link Constraint#HELD} while that part is open. */
  long unknownUntil = Constraint.HELD;

  /** When the element that is held at the front was first seen there. */
  long frontSince;

  /** An enqueue that began before this may have been ahead of that element. */
  long overtakersBefore;

  /** How many elements of the unknown start have been seen. */
  long unknownSeen;

  /** Of the 64 entries from the head on, those that have left. */
  private long nearRemoved;

  /** The entries beyond those that have left, ascending. */
  private long[] farRemoved = NONE_REMOVED;

  private int farCount;

  /** Ascending by time. */
  private Constraint[] constraints = NO_CONSTRAINTS;

  private int constraintCount;

  FifoPossibility copy() {
    FifoPossibility copy = new FifoPossibility();
    copy.head = head;
    copy.emptyAt = emptyAt;
    copy.unknown = unknown;
    copy.unknownUntil = unknownUntil;
    copy.frontSince = frontSince;
    copy.overtakersBefore = overtakersBefore;
    copy.unknownSeen = unknownSeen;
    copy.farRemoved = farCount == 0 ? NONE_REMOVED : Arrays.copyOf(farRemoved, farCount + 1);
    copy.farCount = farCount;
    copy.nearRemoved = nearRemoved;
    copy.constraints =
        constraintCount == 0 ? NO_CONSTRAINTS : Arrays.copyOf(constraints, constraintCount + 2);
    copy.constraintCount = constraintCount;
    return copy;
  }

  boolean unknownIsOpen() {
    return unknown > 0 && unknownUntil == Constraint.HELD;
  }

  long liveEntries(EnqueueLog log) {
    return log.end() - head - Long.bitCount(nearRemoved) - farCount;
  }

  boolean isLive(long index) {
    return index - head < Long.SIZE
        ? index >= head && ((nearRemoved >>> (index - head)) & 1) == 0
        : Arrays.binarySearch(farRemoved, 0, farCount, index) < 0;
  }

  /** Takes a live entry out of the queue. */
  void consume(long index) {
    if (index - head >= Long.SIZE) {
      removeFar(index);
      return;
    }
    nearRemoved |= 1L << (index - head);
    do {
      int passed = Long.numberOfTrailingZeros(~nearRemoved);
      head += passed;
      nearRemoved = passed == Long.SIZE ? 0 : nearRemoved >>> passed;
      while (farCount > 0 && farRemoved[0] - head < Long.SIZE) {
        nearRemoved |= 1L << (farRemoved[0] - head);
        System.arraycopy(farRemoved, 1, farRemoved, 0, --farCount);
      }
    } while ((nearRemoved & 1) != 0);
  }

  private void removeFar(long index) {
    if (farCount == farRemoved.length) {
      farRemoved = Arrays.copyOf(farRemoved, 2 * farCount + 2);
    }
    int i = farCount++;
    for (; i > 0 && farRemoved[i - 1] > index; i--) {
      farRemoved[i] = farRemoved[i - 1];
    }
    farRemoved[i] = index;
  }

  /** Orders possibilities by their live entries; zero if they have the same. */
  int compareEntries(FifoPossibility other) {
    if (head != other.head) {
      return Long.compare(head, other.head);
    }
    return nearRemoved != other.nearRemoved
        ? Long.compare(nearRemoved, other.nearRemoved)
        : Arrays.compare(farRemoved, 0, farCount, other.farRemoved, 0, other.farCount);
  }

  int constraintCount() {
    return constraintCount;
  }

  Constraint constraint(int index) {
    return constraints[index];
  }

  /** The index of the first constraint that is {@link Constraint#HELD}. They come last. */
  int firstHeld() {
    int index = constraintCount;
    while (index > 0 && constraints[index - 1].time() == Constraint.HELD) {
      index--;
    }
    return index;
  }

  boolean hasHeld() {
    return constraintCount > 0 && constraints[constraintCount - 1].time() == Constraint.HELD;
  }

  void add(Constraint constraint) {
    if (constraintCount == constraints.length) {
      constraints = Arrays.copyOf(constraints, 2 * constraintCount + 2);
    }
    int i = constraintCount++;
    for (; i > 0 && constraints[i - 1].time() > constraint.time(); i--) {
      constraints[i] = constraints[i - 1];
    }
    constraints[i] = constraint;
  }

  /** Replaces a constraint with one of the same time. */
  void replace(int index, Constraint constraint) {
    constraints[index] = constraint;
  }

  @SuppressWarnings("NullAway") // Slots past the count are never read.
  Constraint remove(int index) {
    Constraint removed = constraints[index];
    constraintCount--;
    for (int i = index; i < constraintCount; i++) {
      constraints[i] = constraints[i + 1];
    }
    constraints[constraintCount] = null;
    return removed;
  }
}
