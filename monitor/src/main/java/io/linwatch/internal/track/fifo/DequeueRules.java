package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.fifo.Constraint.Kind;
import io.linwatch.internal.track.fifo.EnqueueLog.Entry;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The ways in which a dequeue or a peek can have returned a value.
 *
 * <p>Either it took effect earlier, and a constraint records the element; or it takes effect now,
 * on an element that is brought to the front. Then the pending dequeues are required to remove the
 * elements that were surely ahead. No other pending dequeue need take effect yet: its element stays
 * at the front, so it can do so later.
 *
 * <p>The exception is while a peek or a stutter has left a certain element at the front. Let
 * enqueue(1) and enqueue(2) overlap, a dequeue begin, a peek return 1, and then the dequeue return
 * 2. That is right, with the dequeue before the peek. So a call that began before the element was
 * seen may still take effect just ahead of it.
 *
 * <p>With distinct values there is one way. Among equal values, exchanging two calls or two
 * elements shows that some ways are never worse than others, and only those are followed:
 *
 * <ul>
 *   <li>The earliest required removal that the call can meet beats a later one, and beats a new
 *       element, because any other call that could meet it is still pending and can take those.
 *   <li>An entry beats one that responded later, or has not responded, unless that one has fewer
 *       sure predecessors. Whatever place the later one leaves free, it can fill itself. An
 *       optional entry beats only another such, and none for a peek, which makes it certain.
 * </ul>
 */
final class DequeueRules {
  /** Where an element comes from. */
  private enum Source {
    CONSTRAINT,
    UNKNOWN,
    ENTRY,
    PENDING_ENQUEUE
  }

  private final SharedCalls calls;
  private final EnqueueLog log;
  private final ConstraintCheck check;
  private final Successors successors;
  private final QueueFront front;

  @SuppressWarnings("NullAway.Init") // Set before each use.
  private Operation call;

  private boolean peeking;
  private boolean certain;
  private @Nullable Object value;

  /** The last way found. It is put off so that the only way can change its possibility in place. */
  private @Nullable Source source;

  private long index;

  private @Nullable InheritedDequeues inherited;

  /** Whether the ways being sought, and the way put off, get ahead of the held element. */
  private boolean seekingAhead;

  private boolean ahead;

  DequeueRules(SharedCalls calls, ConstraintCheck check, Successors successors, QueueFront front) {
    this.calls = calls;
    this.log = calls.log;
    this.check = check;
    this.successors = successors;
    this.front = front;
  }

  /** Names the call that has just responded, and whether it surely took effect. */
  void explain(Operation call, boolean peeking, boolean certain) {
    this.call = call;
    this.peeking = peeking;
    this.certain = certain;
  }

  /** Adds every successor in which the call returned {@code value}. Uses up {@code p}. */
  void returned(FifoPossibility p, @Nullable Object value) {
    this.value = value;
    int required = p.constraintCount() == 0 ? -1 : earliest(p, Kind.REQUIRED_REMOVAL, value);
    if (peeking && (required >= 0 || earliest(p, Kind.PEEKABLE, value) >= 0)) {
      successors.add(p);
      return;
    }
    if (p.constraintCount() > 0) {
      findConstraints(p, required);
    }
    boolean unknown = p.unknown > 0 && calls.mayBeUnknown(value);
    if (unknown && call.invokedAt() < p.unknownUntil) {
      found(p, Source.UNKNOWN, 0);
    }
    if (required < 0) {
      findPendingEnqueues(p, findEntries(p, Long.MAX_VALUE));
    }
    if (p.hasHeld() && call.invokedAt() < p.frontSince && calls.discipline.reach() == 1) {
      seekingAhead = true;
      if (unknown && p.unknownIsOpen()) {
        found(p, Source.UNKNOWN, 0);
      }
      if (required < 0) {
        findPendingEnqueues(p, findEntries(p, p.overtakersBefore));
      }
      seekingAhead = false;
    }
    if (source != null) {
      follow(p, source);
      source = null;
    }
  }

  /** Makes all that an inherited dequeue may have taken optional, and follows none of it. */
  void makeOptional(FifoPossibility p, InheritedDequeues inheritedDequeues) {
    inherited = inheritedDequeues;
    returned(p, call.result());
    inherited = null;
  }

  /** The values that a dequeue with an unknown result may have taken, and perhaps some more. */
  Set<@Nullable Object> reachableValues(FifoPossibility p) {
    Set<@Nullable Object> values = new HashSet<>();
    values.add(Constraint.ANY);
    for (int i = 0; i < p.constraintCount(); i++) {
      values.add(p.constraint(i).value());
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

  private void findConstraints(FifoPossibility p, int required) {
    if (required >= 0) {
      found(p, Source.CONSTRAINT, required);
    }
    findOptional(p, value, required);
    if (calls.mayBeUnknown(value) && !Constraint.ANY.equals(value)) {
      findOptional(p, Constraint.ANY, required);
      int peekable = peeking ? earliest(p, Kind.PEEKABLE, Constraint.ANY) : -1;
      if (peekable >= 0) {
        found(p, Source.CONSTRAINT, peekable);
      }
    }
  }

  private void findOptional(FifoPossibility p, @Nullable Object wanted, int required) {
    if (peeking) {
      // Each must be tried. Say that two unknown elements may have left, dequeue A began in time
      // for both, and B only for the second. The peek returns x. If A then returns x and B returns
      // y, it saw the first. If A returns y and B returns x, it saw the second.
      for (int i = 0; i < p.constraintCount(); i++) {
        if (usable(p.constraint(i), Kind.OPTIONAL_REMOVAL, wanted)) {
          found(p, Source.CONSTRAINT, i);
        }
      }
      return;
    }
    // The earliest beats a later one, unless a peek began between them: no other dequeue need take
    // the later one, and the peek can have seen it only if one does.
    long limit = required < 0 ? Long.MAX_VALUE : p.constraint(required).time();
    Constraint last = null;
    for (int i = 0; i < p.constraintCount(); i++) {
      Constraint optional = p.constraint(i);
      if (usable(optional, Kind.OPTIONAL_REMOVAL, wanted)
          && (required < 0 || optional.time() < limit)
          && (last == null || calls.peeks.anyBetween(last.time(), optional.time()))) {
        found(p, Source.CONSTRAINT, i);
        last = optional;
      }
    }
  }

  private int earliest(FifoPossibility p, Kind kind, @Nullable Object wanted) {
    for (int i = 0; i < p.constraintCount(); i++) {
      if (usable(p.constraint(i), kind, wanted)) {
        return i;
      }
    }
    return -1;
  }

  private boolean usable(Constraint constraint, Kind kind, @Nullable Object wanted) {
    return constraint.kind() == kind
        && call.invokedAt() < constraint.time()
        && constraint.has(wanted);
  }

  /**
   * Looks among the enqueues that began before a time. Returns the time before which a pending one
   * must have begun to be worth following.
   */
  private long findEntries(FifoPossibility p, long before) {

    long limit = before;
    long optionalLimit = before;
    long passable = passable();
    for (long i = nextBefore(p.head, limit); i < log.end(); i = nextBefore(i + 1, limit)) {
      Entry entry = log.at(i);
      if (!p.isLive(i)) {
        continue;
      }
      if (entry.holds(value) && !(entry.optional && entry.invokedAt >= optionalLimit)) {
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

  /**
   * Pending enqueues with the same sure predecessors give the same constraint, so one stands for
   * all.
   */
  private void findPendingEnqueues(FifoPossibility p, long limit) {
    long covered = Long.MIN_VALUE;
    for (int i = 0; calls.enqueues.beganBefore(i + 1, limit); i++) {
      Operation enqueue = calls.enqueues.get(i);
      if (enqueue.invokedAt() >= covered && Objects.equals(enqueue.argument(), value)) {
        found(p, Source.PENDING_ENQUEUE, i);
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
  private long reachLimit(FifoPossibility p) {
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

  private long lastPredecessorResponse(FifoPossibility p, long invokedAt) {
    long last = Long.MIN_VALUE;
    for (long i = p.head; log.at(i).respondedAt < invokedAt; i++) {
      last = p.isLive(i) ? log.at(i).respondedAt : last;
    }
    return last;
  }

  private void found(FifoPossibility p, Source newSource, long newIndex) {
    if (inherited != null) {
      if (newSource == Source.CONSTRAINT) {
        inherited.onConstraint(p, (int) newIndex);
      } else if (newSource == Source.ENTRY) {
        inherited.onEntry(newIndex);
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

  private void follow(FifoPossibility p, Source from) {
    long now = ahead ? p.frontSince : calls.now;
    switch (from) {
      case CONSTRAINT -> meet(p, (int) index);
      case UNKNOWN -> {
        p.unknown--;
        p.unknownSeen++;
        reveal(p, null, ahead ? now : p.unknownUntil);
      }
      case ENTRY -> {
        Operation origin = log.at(index).call;
        front.advance(p, log.at(index).invokedAt, now);
        p.consume(index);
        reveal(p, origin, ahead ? now : Constraint.HELD);
      }
      case PENDING_ENQUEUE -> {
        Operation origin = calls.enqueues.get((int) index);
        front.advance(p, origin.invokedAt(), now);
        long time = p.head < log.end() ? log.at(p.head).respondedAt : now;
        time = ahead ? Math.min(time, p.overtakersBefore) : time;
        p.add(new Constraint(Kind.REQUIRED_INSERT, value, time));
        reveal(p, origin, ahead ? now : Constraint.HELD);
      }
    }
  }

  private void meet(FifoPossibility p, int markIndex) {
    Constraint constraint = p.constraint(markIndex);
    if (!peeking) {
      p.remove(markIndex);
      notePeekable(p, Math.min(constraint.time(), calls.now));
    } else if (constraint.kind() == Kind.PEEKABLE) {
      p.replace(markIndex, constraint.as(Kind.PEEKABLE, value));
    } else {
      p.replace(markIndex, constraint.as(Kind.REQUIRED_REMOVAL, value));
    }
    successors.add(p);
  }

  /** The call returns a new element: just before {@code until}, or now if that is held. */
  private void reveal(FifoPossibility p, @Nullable Operation origin, long until) {
    if (until != Constraint.HELD) {
      leave(p, until);
      successors.add(p);
    } else if (calls.discipline.reach() == 1) {
      front.clear(p);
      p.frontSince = calls.now;
      p.overtakersBefore =
          origin == null ? Long.MIN_VALUE : Math.min(calls.now, origin.respondedAt());
      leave(p, Constraint.HELD);
      successors.add(p);
    } else {
      front.makeWay(
          p,
          cleared -> {
            leave(cleared, Constraint.HELD);
            successors.add(cleared);
          });
    }
  }

  /**
   * Constrains what is left of an element after its first return: it is at the front until then.
   */
  private void leave(FifoPossibility p, long until) {
    if (peeking) {
      p.add(new Constraint(Kind.REQUIRED_REMOVAL, value, until));
    } else {
      notePeekable(p, Math.min(until, calls.now));
    }
    for (int i = 1; i < calls.discipline.returns(); i++) {
      p.add(new Constraint(Kind.OPTIONAL_REMOVAL, value, until));
    }
  }

  private void notePeekable(FifoPossibility p, long time) {
    if (calls.peeks.size() > 0) {
      Constraint peekable =
          new Constraint(Kind.PEEKABLE, value, time, certain ? call.invokedAt() : Long.MIN_VALUE);
      if (check.peekableIsWanted(peekable)) {
        p.add(peekable);
      }
    }
  }
}
