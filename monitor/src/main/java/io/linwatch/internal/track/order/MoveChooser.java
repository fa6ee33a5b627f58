package io.linwatch.internal.track.order;

import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tries the moves that may follow, likeliest first. The likeliest is to let a removal take effect
 * as soon as its result fits, and an insertion as late as may be. Nothing here can make an order
 * false, and only the advice on insertions rules out a move that might be needed.
 */
final class MoveChooser {
  /** Which elements a call is tried on. */
  private enum Way {
    UNLESS_IT_SHOULD_WAIT,
    KNOWN,
    UNSEEN
  }

  private final Linearizer search;
  private final HeldElements held;
  private final RunningCalls others;
  private List<SearchCall> invoked;
  private List<SearchCall> found = new ArrayList<>(0);

  MoveChooser(Linearizer search) {
    this.search = search;
    held = search.held;
    others = search.others;
    invoked = search.invoked;
  }

  /** G1 needs no fence for a store into a new array. */
  void renew() {
    invoked = search.invoked;
    found = new ArrayList<>();
  }

  /** Makes the likeliest move that leads to no dead end, if there is one. */
  boolean moveOn() {
    SearchCall due = search.dueIn(search.round);
    if (due.kind == Kind.NOTHING || (due.kind == Kind.LIMIT && others.size() == 1)) {
      return search.tryMove(new Move(due, due.kind, null));
    }
    for (int i = 0; search.lastPeek >= search.round && i < others.size(); i++) {
      SearchCall call = others.get(i);
      if (call.kind == Kind.SEE
          && (tryExcusing(call) || (isUrgent(call) && tryPlacing(call, i, Way.KNOWN)))) {
        return true;
      }
    }
    boolean tight = held.spareRoom() <= 0;
    if (tight && tryRefusal()) {
      return true;
    }
    for (int i = 0; i < others.size() && others.get(i).last != SearchCall.NEVER; i++) {
      SearchCall call = others.get(i);
      if ((call.required || call.value != null)
          && call.kind != Kind.SEE
          && call.mayGoIn(search.round)
          && tryPlacing(call, i, Way.UNLESS_IT_SHOULD_WAIT)) {
        return true;
      }
    }
    return (due.kind == Kind.ADD
            && (tryUnseenBefore(due) || tryAdd(due) || (search.advised && tryAdding(due))))
        || moveOnOtherwise(due, tight);
  }

  private boolean moveOnOtherwise(SearchCall due, boolean tight) {
    if (!due.required
        && search.tryMove(new Move(due, due.kind == Kind.LIMIT ? due.kind : Kind.NOTHING, null))) {
      return true;
    }
    for (int i = 0; i < others.size(); i++) {
      SearchCall call = others.get(i);
      if (call.value != null
          && (call.advice != null || call.kind == Kind.SEE)
          && tryPlacing(call, i, Way.KNOWN)) {
        return true;
      }
    }
    if (held.unseen.most() > 0) {
      for (int i = 0; i < others.size(); i++) {
        if (others.get(i).value != null && tryPlacing(others.get(i), i, Way.UNSEEN)) {
          return true;
        }
      }
    }
    if (tryRetracting()) {
      return true;
    }
    for (int i = 0; i < others.size(); i++) {
      SearchCall call = others.get(i);
      if (call.value == null
          && (tryPlacing(call, i, Way.KNOWN)
              || ((tight || held.unseen.least() > 0) && tryPlacing(call, i, Way.UNSEEN)))) {
        return true;
      }
    }
    return tight && tryAdding(null);
  }

  /** Tries the calls that need an unknown element which an insertion is about to cover. */
  private boolean tryUnseenBefore(SearchCall insertion) {
    for (int i = 0; held.unseen.most() > 0 && i < others.size(); i++) {
      SearchCall call = others.get(i);
      if (call.required
          && call.kind == Kind.TAKE
          && held.mayFindUnseen(call)
          && held.mayCover(insertion, call)
          && !mayGetInsertion(call)
          && tryPlacing(call, i, Way.UNSEEN)) {
        return true;
      }
    }
    return false;
  }

  private boolean mayGetInsertion(SearchCall call) {
    for (int i = search.begun; i < invoked.size() && invoked.get(i).first <= call.last; i++) {
      if (invoked.get(i).kind == Kind.ADD && call.accepts(invoked.get(i))) {
        return true;
      }
    }
    found.clear();
    held.findElements(call, found);
    return !found.isEmpty();
  }

  /** Fills the collection for a running offer that was refused. */
  private boolean tryRefusal() {
    for (int i = 0; i < others.size() && others.get(i).last != SearchCall.NEVER; i++) {
      SearchCall call = others.get(i);
      if (call.kind == Kind.FULL && call.mayGoIn(search.round)) {
        return !held.mayBeFull() ? tryAdding(null) : tryPlacing(call, i, Way.KNOWN);
      }
    }
    return false;
  }

  /** Tries the running insertions, or only those that should come before one of them. */
  private boolean tryAdding(@Nullable SearchCall before) {
    for (int i = 0; i < held.adders.size(); i++) {
      SearchCall call = held.adders.get(i);
      if ((before == null || precedes(call, before))
          && (search.advised || !held.adders.isCovered(i))
          && tryAdd(call)) {
        return true;
      }
    }
    return false;
  }

  private boolean tryAdd(SearchCall call) {
    if (search.advised && call.advice != null) {
      for (int i = 0; i < held.adders.size(); i++) {
        if (precedes(held.adders.get(i), call) || search.round < call.advice.notBefore) {
          return false;
        }
      }
    }
    Move move = new Move(call, Kind.ADD, call);
    move.adds = true;
    return search.tryMove(move);
  }

  static boolean precedes(SearchCall one, SearchCall other) {
    return one.advice != null
        && other.advice != null
        && one.front == other.front
        && one.advice.to < other.advice.from;
  }

  /** Tries the call at an index of {@link #others}, on the known elements or on the unknown. */
  private boolean tryPlacing(SearchCall call, int index, Way way) {
    boolean unseen = way == Way.UNSEEN;
    if (call.kind != Kind.TAKE && call.kind != Kind.SEE) {
      boolean fits =
          call.kind == Kind.EMPTY ? held.size == 0 : call.kind == Kind.FULL && held.mayBeFull();
      return fits && !unseen && search.tryMove(new Move(call, call.kind, null));
    }
    if (call.value == null && others.isCovered(index)) {
      return false;
    }
    List<SearchCall> elements = found;
    elements.clear();
    if (!unseen) {
      held.findElements(call, elements);
    } else if (call.kind == Kind.TAKE && held.unseen.most() > 0 && held.mayFindUnseen(call)) {
      elements.add(call.revealed());
    }
    if (elements.isEmpty() || others.isCovered(index)) {
      return false;
    }
    if (elements.size() > 1 || !call.required) {
      held.guessedIn = Math.max(held.guessedIn, search.round);
    }
    if (way == Way.UNLESS_IT_SHOULD_WAIT && shouldWait(call)) {
      return false;
    }

    for (int i = 0; i < elements.size(); i++) {
      SearchCall element = elements.get(i);
      Move move = new Move(call, call.kind, element);
      move.adds = unseen || (element.move == null && element.type.inserts());
      if (search.tryMove(move)) {
        return true;
      }
    }
    return false;
  }

  /** A peek that may have met an unknown element is not judged. */
  private boolean tryExcusing(SearchCall peek) {
    return held.unseen.most() > 0
        && held.mayFindUnseen(peek)
        && search.tryMove(new Move(peek, Kind.SEE, null));
  }

  /** A peek that settles an open order may settle it wrongly, so it waits for as long as it can. */
  private boolean isUrgent(SearchCall peek) {

    found.clear();
    held.findElements(peek, found);
    if (found.isEmpty()) {
      return false;
    }
    for (int i = 0; i < others.size(); i++) {
      SearchCall call = others.get(i);
      if (call.kind == Kind.TAKE
          && call.value != null
          && call.accepts(peek)
          && call.mayGoIn(search.round)
          && !shouldWait(call)) {
        return true;
      }
    }
    SearchCall due = search.dueIn(search.round);
    return peek.mayGoIn(search.round) && due.kind == Kind.ADD && held.mayCover(due, peek);
  }

  /**
   * Advises a removal to wait for a call that is yet to begin: a peek at its element, a shorter
   * removal that may need this very copy, or one refusal if there is no room.
   */
  private boolean shouldWait(SearchCall removal) {
    boolean full = held.size == held.capacity && removal.advice == null;
    boolean rival = search.hasFailed;
    boolean peeks = search.lastPeek >= search.round;
    for (int i = search.begun; (full || rival || peeks) && i < invoked.size(); i++) {
      SearchCall call = invoked.get(i);
      if (call.first > removal.last) {
        break;
      }
      boolean same = removal.accepts(call);
      if ((call.kind == Kind.SEE && same)
          || (call.kind == Kind.TAKE && same && rival && call.last < removal.last)
          || (call.kind == Kind.FULL && full)) {
        removal.advice().notBefore = call.first;
        return true;
      }
      rival &= !same;
    }
    return false;
  }

  private boolean tryRetracting() {
    found.clear();
    held.findRetractable(found);
    for (SearchCall element : found) {
      if (held.isRetractable(element) && element.seen == 0) {
        Move move = new Move(element, Kind.TAKE, element);
        move.retracts = true;
        if (search.tryMove(move)) {
          return true;
        }
      }
    }
    return false;
  }
}
