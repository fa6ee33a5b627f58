package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.BatchCall.Floor;
import io.linwatch.internal.track.batch.PendingByType;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the elements of unknown origin: how many are left, and a floor under their
 * ranks. Once a call has returned a value, no call invoked later can meet a smaller one; an empty
 * result rules out all. This errs only towards allowing too much.
 *
 * <p>Let a dequeue overlap enqueue(5) after an unknown start, and return 5. It took either that
 * copy or an older 5, and no later call may ever tell which. So the copy is <i>reclassified</i>: it
 * is struck off and counted as one of these. The floor does not pass such a copy until it has
 * surely arrived.
 */
final class UnknownRanks {
  /** Stands for the element of an adder whose copy was reclassified before its response. */
  static final Object RECLASSIFIED = new Object();

  private final PendingByType pending;
  private final RankOrder order;

  /** Null once they are all gone. Each reader notes the floor at its invocation. */
  private @Nullable Floor floor;

  private long left;

  /** A call invoked before the bound was promised may have had its element by then. */
  private long boundAt = Long.MIN_VALUE;

  /** How many of these may in truth be copies that were added in this epoch. */
  private long reclassified;

  private @Nullable Object leastReclassified;
  private long lastReclassifiedAt;

  UnknownRanks(Start start, PendingByType pending, RankOrder order) {
    this.pending = pending;
    this.order = order;
    floor = start.atMost() == 0 ? null : new Floor(null);
    left = start.atMost();
  }

  UnknownRanks copy() {
    UnknownRanks copy = new UnknownRanks(Start.INITIAL, pending, order);
    copy.floor = floor;
    copy.left = left;
    copy.boundAt = boundAt;
    copy.reclassified = reclassified;
    copy.leastReclassified = leastReclassified;
    copy.lastReclassifiedAt = lastReclassifiedAt;
    return copy;
  }

  boolean gone() {
    return floor == null || left == 0;
  }

  boolean wantsBound() {
    return floor != null && left == Long.MAX_VALUE;
  }

  void bound(long elements, long position) {
    if (elements + reclassified >= 0) {
      left = elements + reclassified;
      boundAt = position;
    }
  }

  /** Drops the floor once none is left, and no pending call could yet reclassify a copy. */
  void closeIfSpent() {
    if (floor != null
        && left == 0
        && pending.all().stream().noneMatch(call -> call.start <= boundAt || call.inherited())) {
      floor = null;
    }
  }

  void invoke(BatchCall call) {
    call.floor = call.type.inserts() ? null : floor;
  }

  /** Whether the reader may have met an element of unknown origin, at its invocation. */
  boolean couldServe(BatchCall reader) {
    return reader.floor != null && admits(reader.floor, reader);
  }

  /** Whether it may have, whatever its result turns out to be. */
  boolean couldServeAny(BatchCall call) {
    return call.reclassified || (call.floor != null && (left > 0 || call.start <= boundAt));
  }

  /**
   * Whether the reader could meet one even now, so that a copy of its value can be reclassified.
   */
  boolean canServe(BatchCall reader) {
    return floor != null && admits(floor, reader);
  }

  private boolean admits(Floor least, BatchCall reader) {
    Object value = reader.value();
    return (left > 0 || uncounted(reader))
        && (least.value() == null || value == null || order.compare(least.value(), value) <= 0);
  }

  private boolean uncounted(BatchCall reader) {
    return reader.start <= boundAt || !reader.sure();
  }

  /** Notes that a taker had an element of unknown origin, unless it had one of so many copies. */
  void served(BatchCall taker, int copies) {
    reclassified += copies;
    if (left != Long.MAX_VALUE) {
      left = Math.max(left + copies - (uncounted(taker) ? 0 : 1), 0);
    }
  }

  /**
   * Notes a reclassified copy that has surely arrived by a position, if ever.
   *
   * @param responding the call being judged, which is no longer among the pending
   */
  void reclassify(Object value, long position, BatchCall responding) {
    if (leastReclassified == null
        || lastReclassifiedAt < Math.min(pending.firstReader(), responding.start)
        || order.compare(value, leastReclassified) < 0) {
      leastReclassified = value;
    }
    lastReclassifiedAt = Math.max(lastReclassifiedAt, position);
  }

  /**
   * A position by which all of these have surely arrived. A reclassified copy may have come late.
   */
  long arrivedBy() {
    for (int i = 0; i < pending.adders.size(); i++) {
      if (pending.adders.get(i).reclassified) {
        return Long.MAX_VALUE;
      }
    }
    return leastReclassified == null ? Long.MIN_VALUE : lastReclassifiedAt;
  }

  /** Raises the floor to a reader's result. */
  void learn(BatchCall reader) {
    if (floor == null) {
      return;
    }
    Object least =
        lastReclassifiedAt > reader.start
            ? least(reader.value(), leastReclassified)
            : reader.value();
    for (int i = 0; i < pending.adders.size(); i++) {
      if (pending.adders.get(i).reclassified) {
        least = least(least, pending.adders.get(i).value());
      }
    }
    if (least == null) {
      floor = null;
    } else if (floor.value() == null || order.compare(least, floor.value()) > 0) {
      floor = new Floor(least);
    }
  }

  private @Nullable Object least(@Nullable Object a, @Nullable Object b) {
    return a == null || (b != null && order.compare(b, a) < 0) ? b : a;
  }
}
