package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import java.util.ArrayList;
import java.util.List;

/** Finds the ways in which a dequeue or peek may have returned a value, in one possibility. */
@SuppressWarnings("NullAway.Init") // One is reused for every call, and begin() comes first.
final class PriorityRead {
  private final PendingByType pending;
  private final RankOrder order;
  private final Candidates choice;
  private final MomentSearch moments;
  private BatchCall call;
  private long start;
  private List<PriorityPossibility> found;

  PriorityRead(PendingByType pending, RankOrder order, SharedCopies backlog, MomentSearch moments) {
    this.pending = pending;
    this.order = order;
    choice = new Candidates(pending, order, backlog);
    this.moments = moments;
  }

  /** If the call was invoked before {@code horizon}, any moment will do for it. */
  void begin(BatchCall reader, long horizon, List<PriorityPossibility> ways) {
    call = reader;
    start = Math.max(reader.start, horizon);
    found = ways;
  }

  void findEmpty(PriorityPossibility from) {
    moments.prepare(null, from, call.end());
    place(from, start);
  }

  /** Lists the copies that the other methods use. */
  Candidates prepare(Object value, PriorityPossibility from) {
    choice.list(call, value, start, from);
    moments.prepare(value, from, call.end());
    return choice;
  }

  /**
   * Tries the copies that are on record. A young one that gets in the way later than another is the
   * better one to leave, so it is tried only if it can be had sooner and the other required new
   * removals.
   */
  void useCopies(PriorityPossibility from) {
    for (int i = 0; i < choice.required.size(); i++) {
      use(choice.required.get(i), from);
    }
    if (choice.old != null) {
      use(choice.old, from);
    }
    long soonest = Long.MAX_VALUE;
    for (int i = 0; i < choice.young.size(); i++) {
      Copy copy = choice.young.get(i);
      if (copy.earliest() < soonest) {
        boolean free = use(copy, from);
        if (losesNothing(copy)) {
          soonest = free ? Long.MIN_VALUE : copy.earliest();
        }
      }
    }
  }

  /**
   * Whether using this copy leaves the other readers no worse off. A peek may not: its copy must
   * stay until it has looked, and a pending adder must take effect before it.
   */
  private boolean losesNothing(Copy copy) {
    return call.type.reads()
        ? !addIsPending(copy) && (choice.competitors == 0 || copy.earliest() > start)
        : !addIsPending(copy) || pending.sure(copy.source());
  }

  private boolean addIsPending(Copy copy) {
    return copy.since() > call.end();
  }

  /** Tells whether the copy can be used without requiring a new removal. */
  private boolean use(Copy copy, PriorityPossibility from) {
    long after = Math.max(start, copy.earliest());
    PriorityPossibility rest =
        addIsPending(copy)
            ? from.with(from.effects().with(copy.source(), copy.value()))
            : from.losing(copy);
    if (call.type.reads()) {
      Copy seen = addIsPending(copy) ? Copy.of(copy.source(), order, call.end()) : copy;
      boolean same = !addIsPending(copy) && after == copy.earliest();
      return place(same ? from : rest.holding(seen.seenAt(after)), after);
    }
    boolean free = take(copy, rest, after);
    for (int i = 0; i < pending.peekers.size(); i++) {
      BatchCall peeker = pending.peekers.get(i);
      if (peeker.start > after
          && peeker.start < copy.deadline()
          && pending.mayReturn(peeker, copy.value())) {
        take(copy, rest, peeker.start);
      }
    }
    return free;
  }

  /** Takes a copy after a position, so that the peekers invoked by then may have seen it. */
  private boolean take(Copy copy, PriorityPossibility rest, long after) {
    if (pending.peekers.size() > 0) {
      rest = rest.with(rest.effects().showing(copy.value(), after + 1, call, pending));
    }
    if (copy.since() < after && pending.firstReader() < after) {
      rest = rest.withSpan(new HeldSpan(copy.value(), copy.key(), copy.since(), after));
    }
    return place(rest, after);
  }

  /** Lets the call meet an element of unknown origin, leaving the copies alone. */
  void useUnknown(PriorityPossibility from, UnknownRanks unknowns) {
    long since = unknowns.arrivedBy();
    Object value = call.element();
    PriorityPossibility rest = showing(from);
    if (call.type.removes()
        && call.sure()
        && since < start
        && choice.required.size() + choice.young.size() == 0) {
      rest = rest.withSpan(new HeldSpan(value, order.key(value), since, start));
    }
    place(rest, start);
  }

  /** The copies that a taker may have had instead of an element of unknown origin. */
  List<Copy> alternatives() {
    List<Copy> alternatives = new ArrayList<>(choice.required);
    alternatives.addAll(choice.young);
    if (choice.old != null) {
      alternatives.add(choice.old);
    }
    return alternatives;
  }

  /** Whether the taker may simply have had the only such copy, with nothing else to learn. */
  boolean explainedBy(List<Copy> alternatives, PriorityPossibility from) {
    if (alternatives.size() != 1 || pending.peekers.size() > 0) {
      return false;
    }
    Copy copy = alternatives.get(0);
    return !copy.isRequired()
        && copy.earliest() < copy.since()
        && (addIsPending(copy) ? pending.sure(copy.source()) : copy.source().sure())
        && moments.place(from, Math.max(start, copy.earliest()), new ArrayList<>());
  }

  /**
   * Lets the call take an element of unknown origin, and counts the copies that it may have had
   * instead as unknown too.
   */
  void reclassify(List<Copy> alternatives, PriorityPossibility from, UnknownRanks unknowns) {
    for (Copy copy : alternatives) {
      if (addIsPending(copy)) {
        copy.source().reclassified = true;
        from = from.with(from.effects().with(copy.source(), UnknownRanks.RECLASSIFIED));
      } else {
        unknowns.reclassify(copy.value(), copy.since(), call);
        from = from.losing(copy);
      }
    }
    if (call.sure()) {
      useUnknown(from, unknowns);
    } else if (pending.canMeet(from.required())) {
      found.add(showing(from));
    }
  }

  private PriorityPossibility showing(PriorityPossibility from) {
    return call.type.reads()
        ? from
        : from.with(from.effects().showing(call.element(), call.end(), call, pending));
  }

  private boolean place(PriorityPossibility possibility, long after) {
    if (start == call.start) {
      return moments.place(possibility, after, found);
    }
    return pending.canMeet(possibility.required()) && found.add(possibility);
  }
}
