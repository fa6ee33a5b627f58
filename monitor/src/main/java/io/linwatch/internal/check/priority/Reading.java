package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Pending;
import java.util.ArrayList;
import java.util.List;

/** Finds the ways in which a dequeue or peek may have returned a value, in one possibility. */
@SuppressWarnings("NullAway.Init") // One is reused for every call, and begin() comes first.
final class Reading {
  private final Pending pending;
  private final Order order;
  private final Choice choice;
  private final Moments moments;
  private Call call;
  private long start;
  private List<Possibility> found;

  Reading(Pending pending, Order order, Backlog backlog, Moments moments) {
    this.pending = pending;
    this.order = order;
    choice = new Choice(pending, order, backlog);
    this.moments = moments;
  }

  /** If the call was invoked before {@code horizon}, any moment will do for it. */
  void begin(Call reader, long horizon, List<Possibility> ways) {
    call = reader;
    start = Math.max(reader.start, horizon);
    found = ways;
  }

  void findEmpty(Possibility from) {
    moments.aim(null, from, call.end());
    place(from, start);
  }

  /** Lists the copies that the other methods use. */
  Choice aim(Object value, Possibility from) {
    choice.list(call, value, start, from);
    moments.aim(value, from, call.end());
    return choice;
  }

  /**
   * Tries the copies that are on record. A young one that gets in the way later than another is the
   * better one to leave, so it is tried only if it can be had sooner and the other needed debts.
   */
  void useCopies(Possibility from) {
    for (int i = 0; i < choice.owed.size(); i++) {
      use(choice.owed.get(i), from);
    }
    if (choice.old != null) {
      use(choice.old, from);
    }
    long soonest = Long.MAX_VALUE;
    for (int i = 0; i < choice.young.size(); i++) {
      Copy copy = choice.young.get(i);
      if (copy.earliest() < soonest) {
        boolean free = use(copy, from);
        if (hasNoRegrets(copy)) {
          soonest = free ? Long.MIN_VALUE : copy.earliest();
        }
      }
    }
  }

  /** A peek keeps its copy from rivals, and brings a pending adder's forward. */
  private boolean hasNoRegrets(Copy copy) {
    return call.type.reads()
        ? !unborn(copy) && (choice.rivals == 0 || copy.earliest() > start)
        : !unborn(copy) || pending.sure(copy.source());
  }

  private boolean unborn(Copy copy) {
    return copy.since() > call.end();
  }

  /** Tells whether the copy can be used with no new debt. */
  private boolean use(Copy copy, Possibility from) {
    call.source = copy.source();
    long after = Math.max(start, copy.earliest());
    Possibility rest =
        unborn(copy)
            ? from.with(from.effects().with(copy.source(), copy.value()))
            : from.losing(copy);
    if (call.type.reads()) {
      Copy seen = unborn(copy) ? Copy.of(copy.source(), order, call.end()) : copy;
      boolean same = !unborn(copy) && after == copy.earliest();
      return place(same ? from : rest.holding(seen.seenAt(after)), after);
    }
    boolean free = take(copy, rest, after);
    for (int i = 0; i < pending.peekers.size(); i++) {
      Call peeker = pending.peekers.get(i);
      if (peeker.start > after
          && peeker.start < copy.deadline()
          && pending.mayReturn(peeker, copy.value())) {
        take(copy, rest, peeker.start);
      }
    }
    return free;
  }

  /** Takes a copy after a position, so that the peekers invoked by then may have seen it. */
  private boolean take(Copy copy, Possibility rest, long after) {
    if (pending.peekers.size() > 0) {
      rest = rest.with(rest.effects().showing(copy.value(), after + 1, call, pending));
    }
    if (copy.since() < after && pending.firstReader() < after) {
      rest = rest.covering(new Cover(call, copy.value(), copy.key(), copy.since(), after));
    }
    return place(rest, after);
  }

  /** Lets the call meet an element of unknown origin, leaving the copies alone. */
  void useUnknown(Possibility from, Unknowns unknowns) {
    long since = unknowns.arrivedBy();
    Object value = call.element();
    Possibility rest = showing(from);
    if (call.type.removes()
        && call.sure()
        && since < start
        && choice.owed.size() + choice.young.size() == 0) {
      rest = rest.covering(new Cover(call, value, order.key(value), since, start));
    }
    place(rest, start);
  }

  /** The copies that a taker may have had instead of an element of unknown origin. */
  List<Copy> suspects() {
    List<Copy> suspects = new ArrayList<>(choice.owed);
    suspects.addAll(choice.young);
    if (choice.old != null) {
      suspects.add(choice.old);
    }
    return suspects;
  }

  /** Whether the taker may simply have had the only suspect, with nothing else to learn. */
  boolean explainedBy(List<Copy> suspects, Possibility from) {
    if (suspects.size() != 1 || pending.peekers.size() > 0) {
      return false;
    }
    Copy copy = suspects.get(0);
    call.source = copy.source();
    return !copy.owed()
        && copy.earliest() < copy.since()
        && (unborn(copy) ? pending.sure(copy.source()) : copy.source().sure())
        && moments.place(from, Math.max(start, copy.earliest()), new ArrayList<>());
  }

  /** Lets the call take an element of unknown origin, and makes ghosts of the suspects. */
  void haunt(List<Copy> suspects, Possibility from, Unknowns unknowns) {
    for (Copy copy : suspects) {
      if (unborn(copy)) {
        copy.source().note = Unknowns.GHOST;
        from = from.with(from.effects().with(copy.source(), Unknowns.GHOST));
      } else {
        unknowns.haunt(copy.value(), copy.since(), call);
        from = from.losing(copy);
      }
    }
    if (call.sure()) {
      useUnknown(from, unknowns);
    } else if (pending.canPay(from.debts())) {
      found.add(showing(from));
    }
  }

  private Possibility showing(Possibility from) {
    return call.type.reads()
        ? from
        : from.with(from.effects().showing(call.element(), call.end(), call, pending));
  }

  private boolean place(Possibility possibility, long after) {
    if (start == call.start) {
      return moments.place(possibility, after, found);
    }
    return pending.canPay(possibility.debts()) && found.add(possibility);
  }
}
