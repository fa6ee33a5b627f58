package io.linwatch.internal.check.stack;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Effects;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.check.stack.Node.Bottom;
import io.linwatch.internal.check.stack.Node.Element;
import io.linwatch.internal.check.stack.Possibility.Popped;
import java.util.List;

/** The pop or peek being judged, the possibility that it starts from, and what it may do there. */
@SuppressWarnings("NullAway.Init") // One is reused for every call, and begin() comes first.
final class Reading {
  private final Pending pending;

  private Call call;
  private Possibility from;
  private Unknowns unknowns;
  private Run run;
  private long debtDeadline;

  private boolean metUnknown;

  /** The last response of a pop whose result was not seen. */
  private long lastUnseen = Long.MIN_VALUE;

  Reading(Pending pending) {
    this.pending = pending;
  }

  void begin(Call reader, Unknowns limits, Run pushes) {
    call = reader;
    unknowns = limits;
    run = pushes;

    if (reader.unseen() && reader.type.removes()) {
      lastUnseen = reader.end();
    }
    metUnknown = false;
  }

  /** Starts from a possibility, in which the call could pay a debt with the given deadline. */
  void startFrom(Possibility possibility, long payable) {
    from = possibility;
    debtDeadline = payable;
  }

  Call call() {
    return call;
  }

  Possibility from() {
    return from;
  }

  boolean peeks() {
    return call.type.reads();
  }

  boolean findsEmpty() {
    return call.value() == null && !call.unseen();
  }

  boolean matches(Object value) {
    return call.unseen() || value.equals(call.value());
  }

  boolean takes(Object value) {
    return !peeks() && value.equals(call.value());
  }

  /**
   * A pop that could pay a debt need not take another copy at the same moment or later: the pop
   * that would pay instead is still pending, so the two can trade. That does not hold for an
   * element of unknown origin, which the other may have come too late to be given.
   */
  boolean worthTrying(long moment) {
    return debtDeadline == Long.MAX_VALUE || moment <= pending.lastReaderBefore(debtDeadline);
  }

  /** Whether every push since this element's has had the call's value. */
  boolean alike(Element element) {
    return alikeSince(Math.min(element.from, element.source.start));
  }

  boolean alikeSince(long position) {
    return !call.unseen() && run.spans(call.element(), position, pending);
  }

  boolean mayMeetUnknown(Bottom bottom) {
    return !call.unseen() && unknowns.offers(bottom, call);
  }

  boolean metUnknown() {
    return metUnknown;
  }

  /** Adds the way in which the call returns a pushed element, if its debts can be paid. */
  boolean add(Call source, List<Popped> debts, Node top, long moment, List<Possibility> ways) {
    if (!pending.canPay(debts)) {
      return false;
    }
    call.source = source;
    ways.add(new Possibility(after(source.element(), moment), debts, top));
    return true;
  }

  /** Adds the way in which the call finds nothing, or an element of unknown origin. */
  void addAtBottom(Bottom bottom, List<Popped> debts, long moment, List<Possibility> ways) {
    if (!pending.canPay(debts)) {
      return;
    }
    metUnknown |= unknowns.offers(bottom, call);
    Effects effects = from.effects();
    Node top = bottom;
    if (findsEmpty()) {
      top = bottom.until > moment ? new Bottom(bottom.taken, moment) : bottom;
    } else if (!peeks()) {
      effects = after(call.element(), moment);
      top = unknowns.take(bottom, call);
    } else if (bottom.open && pending.takers.firstStart() > moment && lastUnseen < call.start) {
      // No pop can have taken it, or anything from on top of it, unnoticed, so this is the top for
      // good.
      top = new Element(call, Node.DAWN, Node.DAWN, null, unknowns.take(bottom, call));
    }
    ways.add(new Possibility(effects, debts, top));
  }

  private Effects after(Object value, long moment) {
    return peeks() ? from.effects() : from.effects().showing(value, moment, call, pending);
  }
}
