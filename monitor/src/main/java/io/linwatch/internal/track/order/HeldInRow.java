package io.linwatch.internal.track.order;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a queue or a deque. Those added at the front are in the order of their
 * insertions, latest outermost, and so are those added at the back; unknown ones lie in between.
 *
 * <p>Which of two overlapping insertions came first may show only much later, so that is left open.
 * Each element has a span of time for its insertion, and any times within the spans give a true
 * order. An element's time is fixed when a call returns it, as leaves the others most freedom:
 *
 * <ul>
 *   <li>At the end where it was added, as late as may be. The others there came before it, or come
 *       after this call.
 *   <li>At the other end, as early as may be. The others on its side came after it, and those on
 *       the caller's side come after this call.
 * </ul>
 */
final class HeldInRow extends HeldElements {
  /** A span as it was before a move, and the element that lay below. */
  record Narrowed(
      SearchCall element,
      long earliest,
      long latest,
      long roomFrom,
      Room.@Nullable Refusal roomUntil,
      SearchCall below,
      @Nullable Narrowed next) {}

  /** The elements that were added at one end. */
  private static final class Side {
    /** Closes both rings: by invocation, and by the latest time. */
    final SearchCall ring;

    /** None of them, held or running, was inserted earlier, unless its time is fixed. */
    long floor;

    /** When an element was last returned at this end. */
    long returnedAt;

    Side(SearchCall ring) {
      this.ring = ring;
    }

    boolean isEmpty() {
      return ring.above == ring;
    }
  }

  private final Side front;
  private final Side back;

  HeldInRow(CollectionSpec<?> spec, long unknown) {
    super(spec, unknown);
    OperationType type = spec.types().get(0);
    Operation none = new Operation("", type.name(), null, null);
    front = new Side(new SearchCall(none, type, true, -1));
    back = new Side(new SearchCall(none, type, false, -1));
  }

  private Side side(boolean atFront) {
    return atFront ? front : back;
  }

  private long earliest(SearchCall element) {
    return Math.min(element.latest, Math.max(invoked(element), element.roomFrom));
  }

  /** The earliest time for an insertion, wherever there was room. */
  private long invoked(SearchCall element) {
    return Math.max(element.earliest, side(element.front).floor);
  }

  /** The latest time for an insertion, wherever there was room. A refusal may have hurried it. */
  private long deadline(SearchCall element) {
    boolean fixed =
        room == null || element.seen > 0 || element.latest < side(element.front).returnedAt;
    return fixed ? element.latest : Math.max(element.latest, element.deadline());
  }

  @Override
  void findElements(SearchCall call, List<SearchCall> found) {
    Side near = side(call.front);
    Side far = side(!call.front);
    long mustFollow = 0;
    for (SearchCall held = near.ring.below;
        held != near.ring && held.latest >= mustFollow;
        held = held.below) {
      if (call.accepts(held)) {
        found.add(held);
      }
      mustFollow = Math.max(mustFollow, earliest(held));
    }
    boolean reachesFar =
        near.isEmpty()
            && unseen.least() == 0
            && (unseen.most() == 0 || clock >= Linearizer.timeOf(unseenUntil + 1));
    long mustPrecede = Long.MAX_VALUE;
    for (SearchCall held = far.ring.newer;
        reachesFar && held != far.ring && Linearizer.timeOf(held.first) <= mustPrecede;
        held = held.newer) {
      mustPrecede = Math.min(mustPrecede, deadline(held));
      if (call.accepts(held)) {
        int index = found.size();
        while (index > 0 && found.get(index - 1).latest > held.latest) {
          index--;
        }
        found.add(index, held);
      }
    }
    for (int i = 0; i < adders.size(); i++) {
      SearchCall running = adders.get(i);
      if (call.accepts(running)
          && (running.front == call.front
              || (reachesFar && Math.max(running.earliest, far.floor) <= mustPrecede))) {
        found.add(running);
      }
    }
  }

  @Override
  boolean mayFindUnseen(SearchCall call) {
    return side(call.front).isEmpty();
  }

  @Override
  void findRetractable(List<SearchCall> found) {
    for (Side side : List.of(front, back)) {
      long mustFollow = 0;
      for (SearchCall held = side.ring.below;
          held != side.ring && held.latest >= mustFollow;
          held = held.below) {
        found.add(held);
        mustFollow = Math.max(mustFollow, held.earliest);
      }
      if (!side.isEmpty()) {
        found.add(side.ring.above);
      }
    }
  }

  @Override
  void forEach(Consumer<SearchCall> visitor) {
    for (Side side : List.of(front, back)) {
      for (SearchCall held = side.ring.above; held != side.ring; held = held.above) {
        visitor.accept(held);
      }
    }
  }

  @Override
  void insert(SearchCall element, boolean again) {
    if (!again) {
      SearchCall ring = side(element.front).ring;
      element.latest = clock + TICK / 2;
      element.earliest = element.type.inserts() ? element.earliest : clock;
      element.below = ring.below;
      element.above = ring;
      SearchCall older = ring.older;
      while (older.first > element.first) {
        older = older.older;
      }
      element.older = older;
      element.newer = older.newer;
    }
    element.older.newer = element;
    element.newer.older = element;
    element.below.above = element;
    element.above.below = element;
    hash += hashOf(element);
  }

  @Override
  void remove(SearchCall element) {
    element.older.newer = element.newer;
    element.newer.older = element.older;
    element.below.above = element.above;
    element.above.below = element.below;
    hash -= hashOf(element);
  }

  private static long hashOf(SearchCall element) {
    long span = (element.earliest * 31 + element.roomFrom) * 0x9E3779B1L + element.latest;
    return mix(
        mix(span) + 4L * element.hash + (element.front ? 2 : 0) + (element.required ? 1 : 0));
  }

  @Override
  boolean expose(Move move, SearchCall element) {
    boolean stays = move.kind == Kind.SEE;
    boolean near = element.front == move.call.front;
    move.call.unjudged =
        move.unseen.doubt() > 0 && (!element.type.inserts() || !(near || distinct));
    if (stays) {
      clock += TICK;
    }
    return near ? exposeNear(move, element, stays) : exposeFar(move, element, stays);
  }

  private boolean exposeNear(Move move, SearchCall element, boolean stays) {
    long time = element.latest;
    long before = stays ? time - 1 : time;
    Side side = side(element.front);
    boolean allowed = true;
    side.returnedAt = clock + TICK;
    for (SearchCall held = side.ring.below; held.latest > before; held = held.below) {
      if (held != element) {
        allowed &=
            earliest(held) <= before
                && (held.roomUntil == element.roomUntil || held.latest == time);
        narrow(move, held, held.earliest, before);
      }
    }
    for (int i = 0; i < adders.size(); i++) {
      SearchCall running = adders.get(i);
      if (running.front == element.front && Math.max(running.earliest, side.floor) > before) {
        holdBack(move, running);
      }
    }
    if (stays) {
      narrow(move, element, time, time);
      putAbove(element, side.ring.below == element ? element.below : side.ring.below);
    }
    return allowed;
  }

  private boolean exposeFar(Move move, SearchCall element, boolean stays) {
    Side side = side(element.front);
    SearchCall first = side.ring.above;
    long time = Math.max(Math.min(element.latest, invoked(element)), first.roomFrom);
    boolean allowed = time <= first.latest;
    if (element.roomFrom != first.roomFrom
        || element.roomUntil != first.roomUntil
        || (!allowed && room != null)) {
      allowed = time <= first.roomUntil() && takeFirstPlace(move, element, stays ? time + 1 : time);
    }
    side.floor = Math.max(side.floor, stays ? time + 1 : time);
    side(!element.front).floor = clock;
    if (unseen.doubt() > 0) {
      guessedIn = Math.max(guessedIn, move.round);
      unseenGoneIn = unseen.most() > 0 ? move.round : unseenGoneIn;
      boolean gone = distinct && element.required;
      long doubt = unseen.doubt() - (stays || !move.call.required ? 0 : 1);
      unseen = new Unseen(0, 0, gone ? 0 : doubt);
    }
    if (stays) {
      narrow(move, element, time, time);
      putAbove(element, side.ring);
    }
    return allowed && (!stays || element.above == side.ring || element.above.latest > time);
  }

  /**
   * Gives an element the first place on its side. Those before it move up by one, the more urgent
   * of two first. Says whether they can all be inserted there, and no sooner than a time.
   */
  private boolean takeFirstPlace(Move move, SearchCall element, long time) {
    SearchCall ring = side(element.front).ring;
    SearchCall end = element.above;
    while (element.below != ring) {
      swapWithBelow(move, element);
    }
    boolean moved = true;
    for (SearchCall held = element.above; held != ring; held = held.above) {
      SearchCall next = held.above;
      moved &= held != end;
      if (!moved && time <= held.latest) {
        break;
      }
      if (moved
          && next != end
          && deadline(next) < deadline(held)
          && invoked(next) <= held.roomUntil()) {
        swapWithBelow(move, next);
        held = next;
      }
      time = Math.max(time, Math.max(held.roomFrom, earliest(held)));
      if (time > deadline(held) || time > held.roomUntil()) {
        return false;
      }
      time = Math.max(time, Math.min(held.latest, held.roomUntil()));
      narrow(move, held, held.earliest, time);
    }
    return true;
  }

  private void swapWithBelow(Move move, SearchCall upper) {
    SearchCall lower = upper.below;
    long from = upper.roomFrom;
    Room.Refusal until = upper.roomUntil;
    remember(move, lower);
    remember(move, upper);
    hash -= hashOf(upper) + hashOf(lower);
    upper.roomFrom = lower.roomFrom;
    upper.roomUntil = lower.roomUntil;
    lower.roomFrom = from;
    lower.roomUntil = until;
    hash += hashOf(upper) + hashOf(lower);
    putAbove(upper, lower.below);
  }

  private static void remember(Move move, SearchCall it) {
    move.narrowed =
        new Narrowed(
            it,
            it.earliest,
            it.latest,
            it.roomFrom,
            it.roomUntil,
            it.move == null && it.type.inserts() ? it : it.below,
            move.narrowed);
  }

  private void narrow(Move move, SearchCall held, long earliest, long latest) {
    remember(move, held);
    hash -= hashOf(held);
    held.earliest = earliest;
    held.latest = latest;
    hash += hashOf(held);
  }

  private static void putAbove(SearchCall element, SearchCall below) {
    element.below.above = element.above;
    element.above.below = element.below;
    element.below = below;
    element.above = below.above;
    below.above = element;
    element.above.below = element;
  }

  @Override
  void holdBack(Move move) {
    clock += TICK;
    for (int i = 0; i < adders.size(); i++) {
      holdBack(move, adders.get(i));
    }
  }

  private void holdBack(Move move, SearchCall running) {
    if (running.earliest < clock) {
      remember(move, running);
      running.earliest = clock;
    }
  }

  /** Calls that use the row as a queue can wait. An insertion among them keeps its own span. */
  @Override
  long latestFor(Move move) {
    boolean inserts = move.call.type.inserts();
    boolean asQueue =
        side(inserts != move.call.front).isEmpty()
            && move.kind != Kind.EMPTY
            && !move.retracts
            && (move.element == null || (move.element.front == move.call.front) == inserts);
    return !asQueue
        ? super.latestFor(move)
        : move.kind == Kind.ADD ? Long.MAX_VALUE : move.call.deadline();
  }

  @Override
  boolean mayCover(SearchCall insertion, SearchCall call) {
    return insertion.front == call.front;
  }

  @Override
  void save(Move move) {
    move.frontFloor = front.floor;
    move.backFloor = back.floor;
    move.returnedAt = side(move.call.front).returnedAt;
  }

  @Override
  void restore(Move move) {
    front.floor = move.frontFloor;
    back.floor = move.backFloor;
    side(move.call.front).returnedAt = move.returnedAt;
    for (Narrowed was = move.narrowed; was != null; was = was.next) {
      was.element.earliest = was.earliest;
      was.element.latest = was.latest;
      was.element.roomFrom = was.roomFrom;
      was.element.roomUntil = was.roomUntil;
      if (was.below != was.element && was.below != was.element.below) {
        putAbove(was.element, was.below);
      }
    }
  }

  @Override
  long key() {
    long key = super.key() + mix(front.floor) * 3 + mix(back.floor) * 5;
    for (int i = 0; i < adders.size(); i++) {
      key += mix(adders.get(i).earliest * 31 + adders.get(i).operation.invokedAt());
    }
    return key;
  }
}
