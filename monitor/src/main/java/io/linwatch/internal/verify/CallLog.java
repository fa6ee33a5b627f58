package io.linwatch.internal.verify;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/**
 * The verifier's own record of one object's calls. It is told of every event, and is at all times a
 * slice of the whole history.
 *
 * <p>Logging a call stores a reference, and looks up its key or value. Now and then the owner has
 * the log {@linkplain #compact compacted}, which drops the calls that no later violation is likely
 * to need. What stays is the latest calls, and those that explain the present state however old
 * they are.
 */
public abstract sealed class CallLog permits ElementLog, PartitionLog {
  /** The most calls kept for one slow call, or on a partition whose state no call reveals. */
  static final int MOST_CALLS = 32_768;

  private static final int BYTES_PER_CALL = 96;
  private static final int BYTES_PER_GROUP = 72;
  private static final int BYTES_PER_SLOT = 8;
  private static final int FIRST_LIMIT = 64;

  /** The calls that are pending, among some that have responded since this was last filled. */
  private Operation[] invoked = new Operation[2];

  private int invocations;

  /** The calls that have responded, in that order. */
  Operation[] calls = new Operation[4];

  /** For each of them, what is kept about its key or its value. */
  Object[] groups = new Object[4];

  int size;

  /** Calls invoked up to this position count as inherited. */
  long cut;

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
  }

  /** Notes a response. The call must not change after this. */
  public final void responded(Operation call) {
    if (invocations > 0 && invoked[invocations - 1].invokedAt() == call.invokedAt()) {
      invocations--;
    }
    if (size == calls.length) {
      resize(2 * size + 4);
    }
    groups[size] = groupOf(call);
    calls[size++] = call;
  }

  /**
   * Notes that a collection surely held at most so many elements, at some moment since this log
   * began and no more than so many events ago.
   */
  public void measured(long elements, long eventsAgo) {}

  /** Whether it has grown enough to pay for a compaction. */
  public final boolean isDue() {
    return size >= limit;
  }

  /** Drops what is no longer needed. A call that is accused later may be gone, and go undecided. */
  public final void compact() {
    tidy();
    limit = size + Math.max(FIRST_LIMIT / 2, Math.max(size, Math.min(8 * size, 8_192)));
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
  }

  /** Drops all but the calls whose indexes pass a test. */
  final void keepOnly(IntPredicate stays) {
    int kept = 0;
    for (int i = 0; i < size; i++) {
      if (stays.test(i)) {
        groups[kept] = groups[i];
        calls[kept++] = calls[i];
      }
    }
    Arrays.fill(calls, kept, size, null);
    Arrays.fill(groups, kept, size, null);
    size = kept;
  }

  private void tidy() {
    List<Operation> pending = pending();
    invoked = pending.toArray(new Operation[pending.size() + 2]);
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

  /** The calls that pass a test, from an index on, as they stood at a position. */
  final History history(Start start, long cut, int from, long end, Predicate<Operation> wanted) {
    List<Operation> all = new ArrayList<>(Arrays.asList(calls).subList(from, size));
    all.addAll(pending());
    List<Operation> slice = new ArrayList<>();
    for (Operation call : all) {
      if (call.invokedAt() < end && wanted.test(call)) {
        Operation then = call.respondedAt() <= end ? call : call.opened();
        slice.add(call.invokedAt() <= cut ? then.asInherited() : then);
      }
    }
    slice.sort(Comparator.comparingLong(Operation::invokedAt));
    return new History(start, slice);
  }

  /** Finds a call's group as it responds, while it is in the processor's cache. */
  abstract Object groupOf(Operation call);

  abstract void dropNeedless(List<Operation> pending);

  /** Cuts the history in time, after so many of the oldest calls. */
  abstract void forget(int count);

  /** Notes a confirmed violation, so that it cannot be the proof of a later one. */
  abstract void convict(int index, long end);
}
