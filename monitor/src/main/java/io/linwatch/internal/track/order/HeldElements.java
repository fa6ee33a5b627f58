package io.linwatch.internal.track.order;

import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a collection holds at the end of the order so far. This class counts the elements, known and
 * unknown, against the capacity; a subclass knows which of them may leave next.
 */
abstract sealed class HeldElements permits HeldInRow {
  /** Leaves room between the times of two steps, to tell which of two elements came first. */
  static final int TICK = 1 << 10;

  /**
   * The elements that were there when the epoch began, and that no call has returned yet.
   *
   * @param least how many this order needs
   * @param most how many it allows
   * @param doubt how many any order allows. Calls that may have met one are not judged
   */
  record Unseen(long least, long most, long doubt) {
    static final Unseen NONE = new Unseen(0, 0, 0);

    Unseen atMost(long elements) {
      return new Unseen(least, Math.min(most, elements), Math.min(doubt, elements));
    }
  }

  /** The insertions that have no place yet. */
  final RunningCalls adders = new RunningCalls();

  final long capacity;
  final boolean distinct;
  Unseen unseen;
  int size;

  /** The held elements that may instead be among the unknown ones. */
  private int inherited;

  /** Rises with the rounds, and within one wherever the order of two moves matters later. */
  long clock;

  /** A hash of the known elements, and of which calls have a place. */
  long hash;

  /** The latest round in which a move was made whose wrongness might show only much later. */
  long guessedIn = -1;

  /** Moves before this round can no longer be undone. */
  long forgottenBefore;

  /** The latest round in which the unknown elements were supposed to be gone, or 0. */
  long unseenGoneIn;

  /** While some may be left, that is not supposed again up to this round. */
  long unseenUntil;

  /** Null if there is no capacity. */
  final @Nullable Room room;

  HeldElements(CollectionSpec<?> spec, long unknown) {
    capacity = spec.bounded() ? spec.capacity() : Long.MAX_VALUE;
    distinct = spec.distinct();
    room = spec.bounded() ? new Room() : null;
    long most = Math.min(unknown, capacity);
    unseen = most == 0 ? Unseen.NONE : new Unseen(0, most, most);
  }

  /** Lists the elements, held or being added, that a call may return now, likeliest first. */
  abstract void findElements(SearchCall call, List<SearchCall> found);

  /** Whether a call may return an unknown element now. */
  abstract boolean mayFindUnseen(SearchCall call);

  /** Lists held elements that are next to leave, and whose insertions need not have happened. */
  abstract void findRetractable(List<SearchCall> found);

  /** Visits the held elements, about in the order of their insertions. */
  abstract void forEach(Consumer<SearchCall> visitor);

  /** Takes in an element. With {@code again}, that undoes the last {@link #remove}. */
  abstract void insert(SearchCall element, boolean again);

  abstract void remove(SearchCall element);

  /** Notes all that follows from an element being next to leave, and says if it can be. */
  abstract boolean expose(Move move, SearchCall element);

  /** Notes that all running insertions are yet to take effect. */
  void holdBack(Move move) {}

  /** The latest time to which a move could be put off, with those before it, and still be true. */
  long latestFor(Move move) {
    return clock + TICK / 2;
  }

  /** Whether an insertion may come between a call's end and the element that it returns. */
  abstract boolean mayCover(SearchCall insertion, SearchCall call);

  /** Lets go of room that is not needed. G1 needs no fence for a store into a new array. */
  void renew() {}

  void save(Move move) {}

  void restore(Move move) {}

  /** A hash of all that decides which moves can follow. */
  long key() {
    return hash + (room == null ? 0 : room.key()) + mix(unseen.most * 31 + unseen.least);
  }

  static long mix(long value) {
    long mixed = (value + 1) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 29)) * 0xBF58476D1CE4E5B9L;
  }

  /** The places that are free even if all running insertions take effect. It may be negative. */
  final long spareRoom() {
    return capacity - size - unseen.most - adders.size();
  }

  final boolean mayBeFull() {
    return size + unseen.most >= capacity;
  }

  private void count(SearchCall element, int change) {
    size += change;
    inherited += element.inherited && element.type.inserts() ? change : 0;
  }

  /** Whether an insertion can be undone after the event: no refusal has counted its element. */
  final boolean isRetractable(SearchCall element) {
    Move added = element.move;
    return !element.required
        && element.last != SearchCall.NEVER
        && added != null
        && added.kind == Kind.ADD
        && (element.inherited || element.roomUntil() == Long.MAX_VALUE);
  }

  /** Makes a move, and says if it is allowed. Either way, {@link #undo} takes it back. */
  final boolean apply(Move move) {
    move.clock = clock;
    move.hash = hash;
    move.unseen = unseen;
    save(move);
    if (room != null) {
      room.save(move);
      room.keepBefore(latestFor(move));
    }
    SearchCall element = move.element;
    if (element == null) {
      return observe(move);
    }
    boolean allowed = !move.adds || add(move, element);
    if (move.kind != Kind.ADD && !move.retracts) {
      allowed &= expose(move, element);
    }
    if (move.kind == Kind.TAKE) {
      if (room != null && !move.retracts && size + unseen.least + adders.size() > capacity) {
        guessedIn = Math.max(guessedIn, move.round);
        clock += TICK;
        room.free(clock, capacity - size - unseen.least);
      }
      remove(element);
      count(element, -1);
    }
    return allowed;
  }

  private boolean add(Move move, SearchCall element) {
    if (room != null) {
      room.fill(element);
    }
    insert(element, false);
    count(element, 1);
    if (!element.type.inserts()) {
      long doubt = unseen.doubt - (move.call.required ? 1 : 0);
      unseen = new Unseen(Math.max(0, unseen.least - 1), unseen.most - 1, doubt);
    } else if (unseen.most - inherited > capacity - size) {
      unseen = new Unseen(unseen.least, capacity - size + inherited, unseen.doubt);
    }
    return size + unseen.least <= capacity;
  }

  private boolean observe(Move move) {
    Unseen before = unseen;
    move.call.unjudged = before.doubt > 0 && (move.kind == Kind.FULL || move.kind == Kind.SEE);
    switch (move.kind) {
      case EMPTY -> {
        move.call.unjudged = before.doubt > 0 && before.most < before.doubt;
        unseen = Unseen.NONE;
        holdBack(move);
        return size == 0 && before.least == 0;
      }
      case FULL -> {
        Objects.requireNonNull(room).refuse();
        room.keepBefore(move.call.deadline());
        guessedIn = Math.max(guessedIn, move.round);
        if (before.most > 0) {
          unseen = new Unseen(capacity - size, before.most, before.doubt);
        }
        return mayBeFull();
      }
      case LIMIT -> {
        unseen = before.atMost((Long) Objects.requireNonNull(move.call.value));
        return unseen.least <= unseen.most;
      }
      default -> {
        return true;
      }
    }
  }

  final void undo(Move move) {
    SearchCall element = move.element;
    if (element != null && move.kind == Kind.TAKE) {
      insert(element, true);
      count(element, 1);
    }
    restore(move);
    if (element != null && move.adds) {
      remove(element);
      count(element, -1);
    }
    clock = move.clock;
    hash = move.hash;
    unseen = move.unseen;
    if (room != null) {
      room.restore(move);
      if (move.adds) {
        room.unfill();
      }
    }
  }
}
