package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.RecentKeys;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The verifier's own record of one object's calls. It is told of every event, and is at all times a
 * slice of the whole history.
 *
 * <p>Logging a call stores a reference, and links it to the last on its key or value. Now and then
 * the owner has the log {@linkplain #compact compacted}, which drops the calls that no later
 * violation is likely to need. What stays is the latest calls, and those that explain the present
 * state however old they are.
 */
public abstract sealed class CallLog permits ElementLog, PartitionLog {
  /** The most calls kept for one slow call, or on a partition whose state no call reveals. */
  static final int MOST_CALLS = 32_768;

  private static final int BYTES_PER_CALL = 96;
  private static final int BYTES_PER_GROUP = 96;
  private static final int BYTES_PER_SLOT = 12;
  private static final int FIRST_LIMIT = 64;

  /** Look-ups wait on memory, and take far less time when so many are made together. */
  private static final int BATCH = 64;

  /** The calls on one key, or on one value. */
  static class Group extends RecentKeys.Entry {
    /** The index of the latest, or -1. */
    int last = -1;

    Group() {
      this(null);
    }

    Group(@Nullable Object key) {
      super(key);
    }
  }

  /** The calls that are pending, among some that have responded since this was last filled. */
  private Operation[] invoked = new Operation[2];

  private int invocations;

  /** When the last of them began, if that is known. To ask the call would wait on memory. */
  private long lastInvoked;

  /** The calls that have responded, in that order. */
  Operation[] calls = new Operation[4];

  int size;

  /** For the first {@link #grouped} of them, the group and the index of its call before, or -1. */
  Group[] groups = new Group[4];

  int[] previous = new int[4];
  int grouped;

  /** Calls invoked up to this position count as inherited. */
  long cut;

  /** The response of the last violation that was confirmed, or 0. */
  long convictedAt;

  /** Whether calls that may matter were dropped for lack of room. */
  boolean lossy;

  /** How many of the calls added an element that is still held, or are the last on their key. */
  int essential;

  private int limit = FIRST_LIMIT;

  /** An empty log, for about so many keys at most. */
  public static CallLog of(Spec<?> spec, Start start, int keys) {
    return spec instanceof CollectionSpec<?> collection
        ? new ElementLog(collection, start)
        : new PartitionLog(spec, start, keys);
  }

  public final void invoked(Operation call) {
    if (invocations == invoked.length) {
      List<Operation> pending = pending();
      invocations = pending.size();
      invoked = pending.toArray(new Operation[Math.min(size, 256) + 2 * invocations + 2]);
    }
    invoked[invocations++] = call;
    lastInvoked = call.invokedAt();
  }

  /** Notes a response. The call must not change after this. */
  public final void responded(Operation call) {
    if (lastInvoked == call.invokedAt()) {
      invocations--;
      lastInvoked = 0;
    }
    if (size == calls.length) {
      resize(2 * size + 4);
    }
    if (size - grouped >= BATCH) {
      group();
    }
    calls[size++] = call;
  }

  /** Takes the advice that the call just logged is needless. Dropping a read is always sound. */
  public void dropLastIfRead() {}

  final void group() {
    for (; grouped < size; grouped++) {
      link(grouped, groupOf(calls[grouped]));
    }
  }

  private void link(int index, Group group) {
    groups[index] = group;
    previous[index] = group.last;
    group.last = index;
  }

  /**
   * Notes that a collection surely held at most so many elements, at some moment since this log
   * began and no more than so many events ago.
   */
  public void measured(long elements, long eventsAgo) {}

  /** Whether a call returned an element that has left a collection more often than it came. */
  public boolean overdraws(Operation call) {
    return false;
  }

  /** Whether it has grown enough to pay for a compaction. */
  public final boolean isDue() {
    return size >= limit;
  }

  /** Drops what is no longer needed. A call that is accused later may be gone, and go undecided. */
  public final void compact() {
    tidy();
    limit = size + Math.max(FIRST_LIMIT / 2, Math.max(size, Math.min(16 * size, 8_192)));
    // A fresh array is cheap to store into, until the collector has moved it.
    resize(limit);
  }

  /** Shrinks to about so many bytes, by forgetting the oldest calls if it must. */
  public final void trim(long bytes) {
    tidy();
    long fitting = Math.max(0, bytes / (BYTES_PER_CALL + BYTES_PER_SLOT + BYTES_PER_GROUP));
    if (size > fitting) {
      forget(size - (int) fitting);
      tidy();
    }
    limit = size + Math.max(FIRST_LIMIT / 2, size / 2);
    resize(size);
  }

  private void resize(int length) {
    calls = Arrays.copyOf(calls, length);
    groups = Arrays.copyOf(groups, length);
    previous = Arrays.copyOf(previous, length);
  }

  /** Drops all but some calls. The groups must have forgotten their last, and are linked anew. */
  final void keepOnly(BitSet stays) {
    int kept = 0;
    for (int i = stays.nextSetBit(0); i >= 0; i = stays.nextSetBit(i + 1)) {
      link(kept, groups[i]);
      calls[kept++] = calls[i];
    }
    Arrays.fill(calls, kept, size, null);
    Arrays.fill(groups, kept, size, null);
    size = kept;
    grouped = kept;
  }

  /** The indexes from one on. */
  final BitSet from(int index) {
    BitSet indexes = new BitSet(size);
    indexes.set(index, size);
    return indexes;
  }

  private void tidy() {
    group();
    List<Operation> pending = pending();
    invoked = pending.toArray(new Operation[pending.size() + 2]);
    lastInvoked = 0;
    invocations = pending.size();
    dropNeedless(pending);
  }

  /** Roughly the heap that it retains, in bytes. */
  public final long footprint() {
    return 100
        + (long) BYTES_PER_SLOT * calls.length
        + (long) BYTES_PER_CALL * size
        + (long) BYTES_PER_GROUP * essential;
  }

  /** The part of the footprint that is calls which a tracker of the same object holds too. */
  public final long sharedFootprint() {
    return this instanceof ElementLog ? (long) BYTES_PER_CALL * Math.min(essential, size) : 0;
  }

  final List<Operation> pending() {
    List<Operation> pending = new ArrayList<>();
    for (int i = 0; i < invocations; i++) {
      if (invoked[i].respondedAt() == Operation.NEVER) {
        pending.add(invoked[i]);
      }
    }
    return pending;
  }

  /** The index of the call that responded at a position, or -1. */
  final int indexOf(long response) {
    int index = size - 1;
    while (index >= 0 && calls[index].respondedAt() != response) {
      index--;
    }
    return index;
  }

  /**
   * Some of the logged calls and those pending, as they stood at a position, if they pass a test.
   */
  final History history(Start start, long cut, BitSet some, long end, Predicate<Operation> wanted) {
    List<Operation> all = pending();
    for (int i = some.nextSetBit(0); i >= 0; i = some.nextSetBit(i + 1)) {
      all.add(calls[i]);
    }
    List<Operation> slice = new ArrayList<>();
    for (Operation call : all) {
      if (call.invokedAt() < end) {
        Operation then = call.respondedAt() <= end ? call : call.opened();
        if (wanted.test(then)) {
          slice.add(call.invokedAt() <= cut ? then.asInherited() : then);
        }
      }
    }
    slice.sort(Comparator.comparingLong(Operation::invokedAt));
    return new History(start, slice);
  }

  abstract Group groupOf(Operation call);

  abstract void dropNeedless(List<Operation> pending);

  /** Cuts the history in time, after so many of the oldest calls. */
  abstract void forget(int count);

  /** Notes a confirmed violation, so that it cannot be the proof of a later one. */
  abstract void convict(int index, long end);
}
