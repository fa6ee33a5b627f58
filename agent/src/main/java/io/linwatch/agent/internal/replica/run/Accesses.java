package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Notes how a call uses the state that it shares with others: in how many steps, and under which
 * lock. A step is one stretch under a lock, one call on a thread-safe object of the JDK's, or one
 * access to a field. Two calls of one step each, under the same lock or none, cannot interleave.
 */
public final class Accesses {
  /** A field or an element. */
  public record Place(Obj holder, int index) {}

  /** The writes of one call on one of the JDK's objects, or one write to a field. */
  private record Change(Object target, int from, int to, int step, @Nullable Object result) {}

  private final Heap heap;
  private final List<Change> changes = new ArrayList<>(0);

  /** All that was read and written, if that is wanted. */
  private final @Nullable Set<Place> read;

  private final @Nullable Set<Place> written;
  private int steps;
  private int locksHeld;
  private @Nullable Object lock;
  private boolean touched;
  private boolean touchedInStep;
  private boolean putBack;
  private boolean changedUnlocked;

  Accesses(Heap heap, boolean trace) {
    this.heap = heap;
    read = trace ? new HashSet<>() : null;
    written = trace ? new HashSet<>() : null;
  }

  void touch(Obj holder, int index, boolean writes) {
    if (!holder.type.lock) {
      touchedInStep = true;
      Set<Place> traced = writes ? written : read;
      if (traced != null) {
        traced.add(new Place(holder, index));
      }
    }
  }

  void lock(Object taken) {
    if (locksHeld++ == 0) {
      steps++;
      lock = taken;
    }
  }

  void unlock() {
    locksHeld = Math.max(0, locksHeld - 1);
  }

  /** Ends a step that began when the heap had so many writes. */
  void step(
      @Nullable Object target,
      boolean atomic,
      int from,
      @Nullable Object[] given,
      @Nullable Object result) {
    if (!touchedInStep) {
      return;
    }
    touchedInStep = false;
    touched = true;
    steps += locksHeld > 0 ? 0 : atomic ? 1 : 2;
    if (target != null
        && heap.writes().size() > from
        && changes(from, heap.writes().size(), null)) {
      for (Change earlier : changes.size() < 16 ? changes : List.<Change>of()) {
        putBack |=
            earlier.target == target
                && earlier.step != steps
                && earlier.result != null
                && !Map.class.isAssignableFrom(((Obj) target).type.type)
                && Arrays.stream(given).anyMatch(each -> each == earlier.result);
      }
      changedUnlocked |=
          locksHeld == 0
              && atomic
              && target instanceof Obj changed
              && (Map.class.isAssignableFrom(changed.type.type)
                  || Collection.class.isAssignableFrom(changed.type.type));
      changes.add(new Change(target, from, heap.writes().size(), steps, result));
    }
  }

  /** Whether the call's first so many writes have changed the state. */
  boolean changed(int writes) {
    return changes(0, writes, new HashSet<>());
  }

  /**
   * Whether a write found something else than its slot holds now; with a set, only a first write.
   */
  private boolean changes(int from, int to, @Nullable Set<Place> seen) {
    List<Heap.Write> writes = heap.writes();
    for (int i = from; i < to; i++) {
      Heap.Write write = writes.get(i);
      ClassInfo type = write.holder.type;
      if (!type.lock
          && !type.isBookkeeping(write.index)
          && (seen == null || seen.add(new Place(write.holder, write.index)))
          && !Slots.same(write.before(), write.holder.slots[write.index])) {
        return true;
      }
    }
    return false;
  }

  /**
   * Whether the call changed something in one step and undid that in a later one, as a bulkhead
   * takes a permit and gives it back. Others are then meant to see that it is in progress.
   */
  boolean undidItself() {
    if (putBack || steps < 2 || changes.size() < 2) {
      return putBack;
    }
    for (List<Change> group :
        changes.stream().collect(Collectors.groupingBy(Change::target)).values()) {
      Set<Place> seen = new HashSet<>();
      if (group.get(0).step != group.get(group.size() - 1).step
          && group.stream().noneMatch(change -> changes(change.from, change.to, seen))) {
        return true;
      }
    }
    return false;
  }

  public int steps() {
    return steps;
  }

  /** The lock that it last took while it held none. */
  public @Nullable Object lock() {
    return lock;
  }

  boolean changedUnlocked() {
    return changedUnlocked;
  }

  boolean locked() {
    return locksHeld > 0;
  }

  /** Whether it has used any state of the object's own. */
  boolean touched() {
    return touched || touchedInStep;
  }

  /** Whether this call wrote something that the other used. Both must have been traced. */
  public boolean affects(Accesses other) {
    return written != null
        && other.read != null
        && other.written != null
        && !(Collections.disjoint(written, other.read)
            && Collections.disjoint(written, other.written));
  }
}
