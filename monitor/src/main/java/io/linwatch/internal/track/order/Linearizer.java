package io.linwatch.internal.track.order;

import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A depth-first search for an order of the calls, which can go on as more calls come.
 *
 * <p>Going forward it makes the likeliest move, and notes no other. Going back it notes the state
 * that it leaves as a dead end, so that the next move is the likeliest that leads elsewhere. An
 * order that it finds is a true one, whatever was guessed.
 */
final class Linearizer {
  /** How a search ended. */
  enum Ending {
    FOUND,
    /** No order follows the moves that can no longer be undone. */
    EXHAUSTED,
    STOPPED
  }

  final HeldElements held;

  /** The latest calls by invocation, and by response. */
  List<SearchCall> invoked = new ArrayList<>(0);

  List<SearchCall> responded = new ArrayList<>(0);

  /** The running calls that are no insertions. */
  final RunningCalls others = new RunningCalls();

  private List<Move> moves = new ArrayList<>(0);

  /** The removals that have not responded, and whose moves can no longer be undone. */
  private final List<SearchCall> unanswered = new ArrayList<>(0);

  private final MoveChooser chooser;
  private Set<Long> deadEnds = Set.of();

  /** The round of the first response that is kept. Moves before it cannot be undone. */
  long oldest = 1;

  long round = 1;

  /** Responses of later rounds are hidden. */
  long horizon;

  /** The round that the order must get past. It is not after the horizon. */
  long goal;

  /** The latest round that the last search reached. */
  long furthest;

  /** The moves made so far, including those that were undone. */
  long steps;

  /** Whether insertions keep to their advice, which may rule out every order. */
  boolean advised;

  /** How many of the {@link #invoked} calls have begun. */
  int begun;

  private int hashed;
  private long lastDeadEnd;

  /** The last round that a peek ends. */
  long lastPeek;

  /** Whether the likeliest order has ever been wrong, so that it pays to look further ahead. */
  boolean hasFailed;

  Linearizer(HeldElements held) {
    this.held = held;
    chooser = new MoveChooser(this);
    held.clock = timeOf(round);
  }

  static long timeOf(long round) {
    return round * 16 * HeldElements.TICK;
  }

  /** The round in which a call that is invoked now begins. */
  long nextRound() {
    return oldest + responded.size();
  }

  SearchCall dueIn(long round) {
    return responded.get((int) (round - oldest));
  }

  /**
   * Shows the responses up to a round, and undoes any move that they contradict.
   *
   * @return false if such a move is too old; the horizon is then the round of that response
   */
  boolean showUpTo(long end) {
    // Reading the elements waits on memory, and takes far less time when many are read together.
    for (; hashed < invoked.size(); hashed++) {
      SearchCall call = invoked.get(hashed);
      call.hash = call.type.inserts() ? Objects.hashCode(call.value) : call.hash;
    }
    boolean bounded = held.capacity != Long.MAX_VALUE;
    while (horizon < end) {
      SearchCall call = dueIn(++horizon);
      if (call.kind == Kind.LIMIT) {
        call.last = horizon;
        continue;
      }
      boolean running = call.first <= round && calls(call).remove(call);
      call.showResponse(horizon, bounded);
      lastPeek = call.kind == Kind.SEE ? horizon : lastPeek;
      if (running) {
        calls(call).add(call);
      }
      if (!unanswered.isEmpty() && call.kind != Kind.ADD) {
        exchangeMoves(call);
      }
      Move move = call.move;
      if (move != null && !move.fits(call) && !goBackTo(move.round)) {
        return false;
      }
    }
    return true;
  }

  /**
   * A removal that was given an element long before its result came may have been the wrong one.
   * Then it changes places with another that was running too.
   */
  private void exchangeMoves(SearchCall call) {
    Move own = unanswered.remove(call) ? call.move : null;
    if (own != null ? own.fits(call) : call.move != null) {
      return;
    }
    List<SearchCall> candidates = new ArrayList<>(unanswered);
    for (int i = 0; own != null && i < others.size(); i++) {
      candidates.add(others.get(i));
    }
    for (SearchCall other : candidates) {
      Move move = other.move;
      if (other.kind == Kind.TAKE
          && other.value == null
          && other.front == call.front
          && (own == null || other.first <= own.round)
          && (move == null || (move.fits(call) && call.first <= move.round))) {
        give(call, move);
        give(other, own);
        unanswered.remove(other);
        if (own != null) {
          unanswered.add(other);
        }
        return;
      }
    }
  }

  private void give(SearchCall call, @Nullable Move move) {
    others.remove(call);
    call.move = move;
    if (move == null) {
      others.add(call);
    }
  }

  /** Hides the responses after a round. */
  void hideAfter(long end) {
    goBackTo(end + 1);
    for (; horizon > end; horizon--) {
      SearchCall call = dueIn(horizon);
      if (call.kind != Kind.LIMIT) {
        boolean running = calls(call).remove(call);
        call.hideResponse();
        if (running) {
          calls(call).add(call);
        }
      }
    }
  }

  private RunningCalls calls(SearchCall call) {
    return call.kind == Kind.ADD ? held.adders : others;
  }

  /** Undoes the moves of a round and those after, and says if all of them could be. */
  boolean goBackTo(long target) {
    if (target < oldest) {
      return false;
    }
    while (!moves.isEmpty() && moves.get(moves.size() - 1).round >= target) {
      undo();
    }
    return true;
  }

  /**
   * Extends the order past the goal.
   *
   * @param patience how many moves it may try without getting any further
   */
  Ending run(long patience) {
    others.renew();
    held.adders.renew();
    chooser.renew();
    begin();
    advance();
    furthest = round;
    long stop = steps + patience;
    Ending ending = Ending.FOUND;
    while (round <= goal && ending == Ending.FOUND) {
      if (chooser.moveOn()) {
        if (round > furthest) {
          furthest = round;
          stop = steps + patience;
        }
      } else if (moves.isEmpty()) {
        ending = Ending.EXHAUSTED;
      } else if (steps > stop) {
        ending = Ending.STOPPED;
      } else {
        deadEnds = deadEnds.isEmpty() ? new HashSet<>() : deadEnds;
        deadEnds.add(held.key());
        lastDeadEnd = Math.max(lastDeadEnd, round);
        undo();
      }
    }
    hasFailed |= ending != Ending.FOUND;
    deadEnds = Set.of();
    lastDeadEnd = 0;
    return ending;
  }

  /** Makes a move, unless it is not allowed or leads to a dead end. */
  boolean tryMove(Move move) {
    steps++;
    move.round = round;
    moves.add(move);
    long placed = move.retracts ? 0 : place(move.call, move);
    SearchCall element = move.element;
    if (element != null && element != move.call && element.type.inserts()) {
      placed += move.adds ? place(element, move) : 0;
      element.seen += move.kind == Kind.SEE ? 1 : 0;
    }
    if (held.apply(move)) {
      held.hash += placed;
      advance();
      if (round > lastDeadEnd || !deadEnds.contains(held.key())) {
        return true;
      }
    }
    undo();
    return false;
  }

  private long place(SearchCall call, Move move) {
    call.move = move;
    calls(call).remove(call);
    return HeldElements.mix(~call.operation.invokedAt());
  }

  /** Passes the rounds whose calls have a place. */
  private void advance() {
    while (round <= horizon && dueIn(round).move != null) {
      round++;
      held.clock = Math.max(timeOf(round), held.clock + HeldElements.TICK);
      begin();
    }
  }

  private void begin() {
    for (; begun < invoked.size() && invoked.get(begun).first <= round; begun++) {
      SearchCall call = invoked.get(begun);
      call.earliest = held.clock;
      calls(call).add(call);
    }
  }

  private void undo() {
    Move move = moves.remove(moves.size() - 1);
    round = move.round;
    for (; begun > 0 && invoked.get(begun - 1).first > round; begun--) {
      calls(invoked.get(begun - 1)).remove(invoked.get(begun - 1));
    }
    held.undo(move);
    SearchCall element = move.element;
    if (element != null && element != move.call && element.type.inserts()) {
      element.seen -= move.kind == Kind.SEE ? 1 : 0;
      if (move.adds) {
        unplace(element);
      }
    }
    if (!move.retracts) {
      unplace(move.call);
    }
  }

  private void unplace(SearchCall call) {
    call.move = null;
    calls(call).add(call);
  }

  /** The insertions that have no place yet, whether they have begun or not. */
  List<SearchCall> comingInsertions() {
    List<SearchCall> coming = new ArrayList<>();
    for (int i = 0; i < held.adders.size(); i++) {
      coming.add(held.adders.get(i));
    }
    coming.sort(Comparator.comparingLong(call -> call.first));
    for (SearchCall call : invoked.subList(begun, invoked.size())) {
      if (call.kind == Kind.ADD) {
        coming.add(call);
      }
    }
    return coming;
  }

  /** Makes the moves before a round final, and lets go of their calls. */
  void forgetBefore(long start) {
    int old = 0;
    for (; old < moves.size() && moves.get(old).round < start; old++) {
      Move move = moves.get(old);
      move.release();
      if (move.kind == Kind.TAKE && move.call.last == SearchCall.NEVER) {
        unanswered.add(move.call);
      }
    }
    moves = without(moves, old);
    responded = without(responded, (int) (start - oldest));
    oldest = start;
    held.forgottenBefore = start;
    held.renew();
    old = 0;
    while (old < begun && invoked.get(old).first <= start) {
      old++;
    }
    invoked = without(invoked, old);
    begun -= old;
    hashed -= old;
  }

  /**
   * Drops the first items. The list is a new one, since G1 needs no fence for a store into that.
   */
  private static <T> List<T> without(List<T> list, int count) {
    List<T> rest = new ArrayList<>(Math.min(list.size(), list.size() - count + 2_048));
    rest.addAll(list.subList(count, list.size()));
    return rest;
  }
}
