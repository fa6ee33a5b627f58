package io.linwatch.internal.check.fifo;

import io.linwatch.internal.check.fifo.EnqueueLog.Entry;
import io.linwatch.internal.check.fifo.Mark.Kind;
import io.linwatch.internal.history.Operation;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a dequeue or a peek can have returned a value.
 *
 * <p>Either it took effect earlier, and a mark records the element; or it takes effect now, on an
 * element that is brought to the front. Then that element's sure predecessors become debts of the
 * dequeues still pending. No other pending dequeue need take effect yet: its element stays at the
 * front, so it can do so later. The exception is while a peek or a stutter has left a certain
 * element at the front: a call that began before that was seen may still take effect just ahead of
 * it.
 *
 * <p>With distinct values there is one way. Among equal values, exchanging two calls or two
 * elements shows that some ways are never worse than others, and only those are followed:
 *
 * <ul>
 *   <li>The earliest debt that the call can meet beats a later one, and beats a new element,
 *       because any other call that could meet that debt is still pending and can take those.
 *   <li>An entry beats one that responded later, or has not responded, unless that one has fewer
 *       sure predecessors. Whatever place the later one leaves free, it can fill itself. An
 *       optional entry beats only another such, and none for a peek, which makes it certain.
 * </ul>
 */
final class Removals {
  /** Where an element comes from. */
  private enum Source {
    MARK,
    UNKNOWN,
    ENTRY,
    LOAN
  }

  private final Calls calls;
  private final EnqueueLog log;
  private final Obligations obligations;
  private final Successors successors;
  private final Front front;

  @SuppressWarnings("NullAway.Init") // Set before each use.
  private Operation call;

  private boolean peeking;
  private boolean certain;
  private @Nullable Object value;

  /** The last way found. It is put off so that the only way can change its possibility in place. */
  private @Nullable Source source;

  private long index;

  private @Nullable Doubts doubting;

  /** Whether the ways being sought, and the way put off, get ahead of the held element. */
  private boolean seekingAhead;

  private boolean ahead;

  /** The mark that a call met last, kept as evidence. */
  @Nullable Mark met;

  Removals(Calls calls, Obligations obligations, Successors successors, Front front) {
    this.calls = calls;
    this.log = calls.log;
    this.obligations = obligations;
    this.successors = successors;
    this.front = front;
  }

  /** Names the call that has just responded, and whether it surely took effect. */
  void explain(Operation call, boolean peeking, boolean certain) {
    this.call = call;
    this.peeking = peeking;
    this.certain = certain;
    this.met = null;
  }

  /** Adds every successor in which the call returned {@code value}. Uses up {@code p}. */
  void returned(Possibility p, @Nullable Object value) {
    this.value = value;
    int debt = p.markCount() == 0 ? -1 : earliest(p, Kind.DEBT, value);
    if (peeking && (debt >= 0 || earliest(p, Kind.SIGHTING, value) >= 0)) {
      successors.add(p);
      return;
    }
    if (p.markCount() > 0) {
      findMarks(p, debt);
    }
    boolean unknown = p.unknown > 0 && calls.mayBeUnknown(value);
    if (unknown && call.invokedAt() < p.unknownUntil) {
      found(p, Source.UNKNOWN, 0);
    }
    if (debt < 0) {
      findLoans(p, findEntries(p, Long.MAX_VALUE));
    }
    if (p.hasHeld() && call.invokedAt() < p.frontSince && calls.discipline.reach() == 1) {
      seekingAhead = true;
      if (unknown && p.unknownIsOpen()) {
        found(p, Source.UNKNOWN, 0);
      }
      if (debt < 0) {
        findLoans(p, findEntries(p, p.frontRivalsBefore));
      }
      seekingAhead = false;
    }
    if (source == null) {
      successors.reject(p);
    } else {
      follow(p, source);
      source = null;
    }
  }

  /** Tells {@code doubts} of all that the call may have taken, and follows none of it. */
  void doubt(Possibility p, Doubts doubts) {
    doubting = doubts;
    returned(p, call.result());
    doubting = null;
  }

  /** The values that a dequeue with an unknown result may have taken, and perhaps some more. */
  Set<@Nullable Object> reachableValues(Possibility p) {
    Set<@Nullable Object> values = new HashSet<>();
    values.add(Mark.ANY);
    for (int i = 0; i < p.markCount(); i++) {
      values.add(p.mark(i).value());
    }
    long limit = reachLimit(p);
    for (long i = nextBefore(p.head, limit); i < log.end(); i = nextBefore(i + 1, limit)) {
      values.add(log.at(i).call.argument());
    }
    for (int i = 0; calls.enqueues.beganBefore(i + 1, limit); i++) {
      values.add(calls.enqueues.get(i).argument());
    }
    return values;
  }

  private void findMarks(Possibility p, int debt) {
    if (debt >= 0) {
      found(p, Source.MARK, debt);
    }
    findSpare(p, value, debt);
    if (calls.mayBeUnknown(value) && !Mark.ANY.equals(value)) {
      findSpare(p, Mark.ANY, debt);
      int sighting = peeking ? earliest(p, Kind.SIGHTING, Mark.ANY) : -1;
      if (sighting >= 0) {
        found(p, Source.MARK, sighting);
      }
    }
  }

  private void findSpare(Possibility p, @Nullable Object wanted, int debt) {
    if (peeking) {
      // A later spare is the lighter debt, an earlier one the lesser loss: neither beats the other.
      for (int i = 0; i < p.markCount(); i++) {
        if (usable(p.mark(i), Kind.SPARE, wanted)) {
          found(p, Source.MARK, i);
        }
      }
      return;
    }
    // The earliest beats a later one, unless a peek began between them: no other dequeue need take
    // the later one, and the peek can have seen it only if one does.
    long limit = debt < 0 ? Long.MAX_VALUE : p.mark(debt).time();
    Mark last = null;
    for (int i = 0; i < p.markCount(); i++) {
      Mark spare = p.mark(i);
      if (usable(spare, Kind.SPARE, wanted)
          && (debt < 0 || spare.time() < limit)
          && (last == null || calls.peeks.anyBetween(last.time(), spare.time()))) {
        found(p, Source.MARK, i);
        last = spare;
      }
    }
  }

  private int earliest(Possibility p, Kind kind, @Nullable Object wanted) {
    for (int i = 0; i < p.markCount(); i++) {
      if (usable(p.mark(i), kind, wanted)) {
        return i;
      }
    }
    return -1;
  }

  private boolean usable(Mark mark, Kind kind, @Nullable Object wanted) {
    return mark.kind() == kind && call.invokedAt() < mark.time() && mark.has(wanted);
  }

  /**
   * Looks among the enqueues that began before a time. Returns the time before which a pending one
   * must have begun to be worth following.
   */
  private long findEntries(Possibility p, long before) {
    int hash = Objects.hashCode(value);
    long limit = before;
    long optionalLimit = before;
    long passable = passable();
    for (long i = nextBefore(p.head, limit); i < log.end(); i = nextBefore(i + 1, limit)) {
      Entry entry = log.at(i);
      if (!p.isLive(i)) {
        continue;
      }
      if (entry.holds(value, hash) && !(entry.optional && entry.invokedAt >= optionalLimit)) {
        found(p, Source.ENTRY, i);
        if (entry.optional) {
          optionalLimit = peeking ? optionalLimit : lastPredecessorResponse(p, entry.invokedAt);
        } else {
          limit = lastPredecessorResponse(p, entry.invokedAt);
          if (limit == Long.MIN_VALUE) {
            break;
          }
        }
      }
      if (!entry.optional && passable-- == 0) {
        limit = Math.min(limit, entry.respondedAt);
      }
    }
    return limit;
  }

  /** Pending enqueues with the same sure predecessors give the same loan, so one stands for all. */
  private void findLoans(Possibility p, long limit) {
    long covered = Long.MIN_VALUE;
    for (int i = 0; calls.enqueues.beganBefore(i + 1, limit); i++) {
      Operation enqueue = calls.enqueues.get(i);
      if (enqueue.invokedAt() >= covered && Objects.equals(enqueue.argument(), value)) {
        found(p, Source.LOAN, i);
        long next = p.head;
        while (next < log.end()
            && (!p.isLive(next) || log.at(next).respondedAt < enqueue.invokedAt())) {
          next++;
        }
        covered = next < log.end() ? log.at(next).respondedAt : Long.MAX_VALUE;
      }
    }
  }

  /** The most sure predecessors that an element can have and still be returned now. */
  private long passable() {
    return calls.dequeues.size() + calls.discipline.reach() - 1L;
  }

  /** An element whose enqueue began after this time is out of reach. */
  private long reachLimit(Possibility p) {
    long passable = passable();
    for (long i = p.head; i < log.end(); i++) {
      if (p.isLive(i) && !log.at(i).optional && passable-- == 0) {
        return log.at(i).respondedAt;
      }
    }
    return Long.MAX_VALUE;
  }

  /** The first entry from {@code from} on that began before {@code time}, if any. */
  private long nextBefore(long from, long time) {
    long i = from;
    while (i < log.end() && log.at(i).invokedAt >= time) {
      i = log.at(i).nextOlder;
    }
    return i;
  }

  private long lastPredecessorResponse(Possibility p, long invokedAt) {
    long last = Long.MIN_VALUE;
    for (long i = p.head; log.at(i).respondedAt < invokedAt; i++) {
      last = p.isLive(i) ? log.at(i).respondedAt : last;
    }
    return last;
  }

  private void found(Possibility p, Source newSource, long newIndex) {
    if (doubting != null) {
      if (newSource == Source.MARK) {
        doubting.onMark(p, (int) newIndex);
      } else if (newSource == Source.ENTRY) {
        doubting.onEntry(newIndex);
      }
      return;
    }
    if (source != null) {
      follow(p.copy(), source);
    }
    source = newSource;
    index = newIndex;
    ahead = seekingAhead;
  }

  private void follow(Possibility p, Source from) {
    long now = ahead ? p.frontSince : calls.now;
    switch (from) {
      case MARK -> meet(p, (int) index);
      case UNKNOWN -> {
        p.unknown--;
        p.alignment++;
        reveal(p, null, ahead ? now : p.unknownUntil);
      }
      case ENTRY -> {
        Operation origin = log.at(index).call;
        front.advance(p, log.at(index).invokedAt, now, call, origin);
        p.consume(index);
        reveal(p, origin, ahead ? now : Mark.HELD);
      }
      case LOAN -> {
        Operation origin = calls.enqueues.get((int) index);
        front.advance(p, origin.invokedAt(), now, call, origin);
        long time = p.head < log.end() ? log.at(p.head).respondedAt : now;
        time = ahead ? Math.min(time, p.frontRivalsBefore) : time;
        p.add(new Mark(Kind.LOAN, value, time, origin, call, origin));
        reveal(p, origin, ahead ? now : Mark.HELD);
      }
    }
  }

  private void meet(Possibility p, int markIndex) {
    Mark mark = p.mark(markIndex);
    if (!peeking) {
      met = p.remove(markIndex);
      sight(p, Math.min(mark.time(), calls.now));
    } else if (mark.kind() == Kind.SIGHTING) {
      p.replace(markIndex, mark.as(Kind.SIGHTING, value));
    } else {
      p.replace(markIndex, mark.as(Kind.DEBT, value).due(mark.time(), call, mark.origin()));
    }
    successors.add(p);
  }

  /** The call returns a new element: just before {@code until}, or now if that is held. */
  private void reveal(Possibility p, @Nullable Operation origin, long until) {
    if (until != Mark.HELD) {
      leave(p, origin, until);
      successors.add(p);
    } else if (calls.discipline.reach() == 1) {
      front.clear(p, call, origin);
      p.frontSince = calls.now;
      p.frontRivalsBefore =
          origin == null ? Long.MIN_VALUE : Math.min(calls.now, origin.respondedAt());
      leave(p, origin, Mark.HELD);
      successors.add(p);
    } else {
      front.makeWay(
          p,
          call,
          origin,
          cleared -> {
            leave(cleared, origin, Mark.HELD);
            successors.add(cleared);
          });
    }
  }

  /** Marks what is left of an element after its first return: it is at the front until then. */
  private void leave(Possibility p, @Nullable Operation origin, long until) {
    if (peeking) {
      p.add(new Mark(Kind.DEBT, value, until, origin, call, origin));
    } else {
      sight(p, Math.min(until, calls.now));
    }
    for (int i = 1; i < calls.discipline.returns(); i++) {
      p.add(new Mark(Kind.SPARE, value, until, origin, call, origin));
    }
  }

  private void sight(Possibility p, long time) {
    if (calls.peeks.size() > 0) {
      Mark sighting = new Mark(Kind.SIGHTING, value, time, certain ? call : null, null, null);
      if (obligations.sightingIsWanted(sighting)) {
        p.add(sighting);
      }
    }
  }
}
