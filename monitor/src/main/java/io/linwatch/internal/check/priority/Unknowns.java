package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.history.Start;
import org.jspecify.annotations.Nullable;

/**
 * What is known of the elements of unknown origin: how many are left, and a floor under their
 * ranks. Once a call has returned a value, no call invoked later can meet a smaller one; an empty
 * result rules out all. This errs only towards allowing too much.
 *
 * <p>When a taker may have had either such an element or a copy that is on record, the copy is
 * struck off and counted as one of these: a <i>ghost</i>. That avoids a branch that nothing might
 * ever settle. The floor does not pass a ghost until it has surely arrived.
 */
final class Unknowns {
  /** Marks an adder whose copy became a ghost before its response. */
  static final Object GHOST = new Object();

  /** No element of unknown origin is smaller than the value, if there is one. */
  private record Floor(@Nullable Object value) {}

  private final Pending pending;
  private final Order order;

  /** Null once they are all gone. Each reader notes the floor at its invocation. */
  private @Nullable Floor floor;

  private long left;

  /** A call invoked before the bound was promised may have had its element by then. */
  private long boundAt = Long.MIN_VALUE;

  /** How many of these may in truth be copies that were added in this era. */
  private long adopted;

  private @Nullable Object leastGhost;
  private long lastGhostAt;

  Unknowns(Start start, Pending pending, Order order) {
    this.pending = pending;
    this.order = order;
    floor = start.atMost() == 0 ? null : new Floor(null);
    left = start.atMost();
  }

  Unknowns copy() {
    Unknowns copy = new Unknowns(Start.INITIAL, pending, order);
    copy.floor = floor;
    copy.left = left;
    copy.boundAt = boundAt;
    copy.adopted = adopted;
    copy.leastGhost = leastGhost;
    copy.lastGhostAt = lastGhostAt;
    return copy;
  }

  boolean gone() {
    return floor == null || left == 0;
  }

  boolean wantsBound() {
    return floor != null && left == Long.MAX_VALUE;
  }

  void bound(long elements, long position) {
    if (elements + adopted >= 0) {
      left = elements + adopted;
      boundAt = position;
    }
  }

  /** Closes the matter once none is left, and no pending call could yet make a ghost. */
  void closeIfSpent() {
    if (floor != null
        && left == 0
        && pending.all().stream().noneMatch(call -> call.start <= boundAt || call.inherited())) {
      floor = null;
    }
  }

  void invoke(Call call) {
    call.note = call.type.inserts() ? null : floor;
  }

  /** Whether the reader may have met an element of unknown origin, at its invocation. */
  boolean couldServe(Call reader) {
    return reader.note instanceof Floor then && admits(then, reader);
  }

  /** Whether it may have, whatever its result turns out to be. */
  boolean couldServeAny(Call call) {
    return GHOST.equals(call.note)
        || (call.note instanceof Floor && (left > 0 || call.start <= boundAt));
  }

  /** Whether the reader could meet one even now, so that a copy of its value can become a ghost. */
  boolean canServe(Call reader) {
    return floor != null && admits(floor, reader);
  }

  private boolean admits(Floor least, Call reader) {
    Object value = reader.value();
    return (left > 0 || uncounted(reader))
        && (least.value == null || value == null || order.compare(least.value, value) <= 0);
  }

  private boolean uncounted(Call reader) {
    return reader.start <= boundAt || !reader.sure();
  }

  /** Notes that a taker had an element of unknown origin, unless it had one of so many copies. */
  void served(Call taker, int copies) {
    adopted += copies;
    if (left != Long.MAX_VALUE) {
      left = Math.max(left + copies - (uncounted(taker) ? 0 : 1), 0);
    }
  }

  /**
   * Notes a ghost that has surely arrived by a position, if ever.
   *
   * @param responding the call being judged, which is no longer among the pending
   */
  void haunt(Object value, long position, Call responding) {
    if (leastGhost == null
        || lastGhostAt < Math.min(pending.firstReader(), responding.start)
        || order.compare(value, leastGhost) < 0) {
      leastGhost = value;
    }
    lastGhostAt = Math.max(lastGhostAt, position);
  }

  /** A position by which all of these have surely arrived. A ghost may have come late. */
  long arrivedBy() {
    for (int i = 0; i < pending.adders.size(); i++) {
      if (GHOST.equals(pending.adders.get(i).note)) {
        return Long.MAX_VALUE;
      }
    }
    return leastGhost == null ? Long.MIN_VALUE : lastGhostAt;
  }

  /** Raises the floor to a reader's result. */
  void learn(Call reader) {
    if (floor == null) {
      return;
    }
    Object least = lastGhostAt > reader.start ? least(reader.value(), leastGhost) : reader.value();
    for (int i = 0; i < pending.adders.size(); i++) {
      if (GHOST.equals(pending.adders.get(i).note)) {
        least = least(least, pending.adders.get(i).value());
      }
    }
    if (least == null) {
      floor = null;
    } else if (floor.value == null || order.compare(least, floor.value) > 0) {
      floor = new Floor(least);
    }
  }

  private @Nullable Object least(@Nullable Object a, @Nullable Object b) {
    return a == null || (b != null && order.compare(b, a) < 0) ? b : a;
  }
}
