package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import io.linwatch.internal.track.batch.PendingEffects;
import io.linwatch.internal.track.stack.StackNode.Bottom;
import io.linwatch.internal.track.stack.StackNode.Element;
import io.linwatch.internal.track.stack.StackPossibility.Popped;
import java.util.List;

/** The pop or peek being judged, the possibility that it starts from, and what it may do there. */
@SuppressWarnings("NullAway.Init") // One is reused for every call, and begin() comes first.
final class StackRead {
  private final PendingByType pending;

  private BatchCall call;
  private StackPossibility from;
  private UnknownLimit unknowns;
  private EqualPushes equalPushes;
  private long requiredBy;

  private boolean metUnknown;

  /** The last response of a pop whose result was not seen. */
  private long lastUnseen = Long.MIN_VALUE;

  StackRead(PendingByType pending) {
    this.pending = pending;
  }

  void begin(BatchCall reader, UnknownLimit limits, EqualPushes pushes) {
    call = reader;
    unknowns = limits;
    equalPushes = pushes;

    if (reader.unseen() && reader.type.removes()) {
      lastUnseen = reader.end();
    }
    metUnknown = false;
  }

  /**
   * Starts from a possibility, in which the call could meet a required removal with the given
   * deadline.
   */
  void startFrom(StackPossibility possibility, long deadline) {
    from = possibility;
    requiredBy = deadline;
  }

  BatchCall call() {
    return call;
  }

  StackPossibility from() {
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
   * A pop that could meet a required removal need not take another copy at the same moment or
   * later: the pop that would meet it instead is still pending, so the two can exchange elements.
   * That does not hold for an element of unknown origin, for which the other may have come too
   * late.
   */
  boolean worthTrying(long moment) {
    return requiredBy == Long.MAX_VALUE || moment <= pending.lastReaderBefore(requiredBy);
  }

  /** Whether every push since this element's has had the call's value. */
  boolean alike(Element element) {
    return alikeSince(Math.min(element.from, element.source.start));
  }

  boolean alikeSince(long position) {
    return !call.unseen() && equalPushes.spans(call.element(), position, pending);
  }

  boolean mayMeetUnknown(Bottom bottom) {
    return !call.unseen() && unknowns.offers(bottom, call);
  }

  boolean metUnknown() {
    return metUnknown;
  }

  /**
   * Adds the way in which the call returns a pushed element, if the required removals can be met.
   */
  boolean add(
      Object element,
      List<Popped> required,
      StackNode top,
      long moment,
      List<StackPossibility> ways) {
    if (!pending.canMeet(required)) {
      return false;
    }
    ways.add(new StackPossibility(after(element, moment), required, top));
    return true;
  }

  /** Adds the way in which the call finds nothing, or an element of unknown origin. */
  void addAtBottom(Bottom bottom, List<Popped> required, long moment, List<StackPossibility> ways) {
    if (!pending.canMeet(required)) {
      return;
    }
    metUnknown |= unknowns.offers(bottom, call);
    PendingEffects effects = from.effects();
    StackNode top = bottom;
    if (findsEmpty()) {
      top = bottom.until > moment ? new Bottom(bottom.taken, moment) : bottom;
    } else if (!peeks()) {
      effects = after(call.element(), moment);
      top = unknowns.take(bottom, call);
    } else if (bottom.open && pending.takers.firstStart() > moment && lastUnseen < call.start) {
      // No pop can have taken it, or anything from on top of it, unnoticed, so this is the top for
      // good.
      top =
          new Element(
              call, StackNode.BEFORE_START, StackNode.BEFORE_START, unknowns.take(bottom, call));
    }
    ways.add(new StackPossibility(effects, required, top));
  }

  private PendingEffects after(Object value, long moment) {
    return peeks() ? from.effects() : from.effects().showing(value, moment, call, pending);
  }
}
