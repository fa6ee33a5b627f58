package io.linwatch.internal.track.order;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * When a collection with a capacity had room. The n-th insertion of the order needs the n-th
 * <i>place</i>, which exists from the removal that freed it, and must be filled by the next
 * refusal. Any element may have any place, so long as its insertion ran at such a time.
 */
final class Room {
  /** A removal, before which there were only so many places. */
  static final class Freed {
    final long time;
    final long places;
    @Nullable Freed previous;

    Freed(long time, long places, @Nullable Freed previous) {
      this.time = time;
      this.places = places;
      this.previous = previous;
    }
  }

  /** A refusal, or the next one until there has been one. */
  static final class Refusal {
    /** The latest time to which it could be put off, with all that follows it in the order. */
    long time = Long.MAX_VALUE;

    @Nullable Refusal previous;
  }

  private long filled;
  private @Nullable Freed freed;
  private Refusal next = new Refusal();

  /** Gives an element the next place. */
  void fill(SearchCall element) {
    filled++;
    Freed removal = freed;
    while (removal != null && removal.places >= filled && removal.previous != null) {
      removal = removal.previous;
    }
    element.roomFrom = removal == null ? 0 : removal.time;
    element.roomUntil = next;
  }

  void unfill() {
    filled--;
  }

  /** Notes a removal, just before which so many more elements would have fitted. */
  void free(long time, long spare) {
    freed = new Freed(time, filled + spare, freed != null ? freed : new Freed(0, 0, null));
  }

  void refuse() {
    Refusal refusal = next;

    next = new Refusal();
    next.previous = refusal;
  }

  /** Notes a move that cannot be put off past a time. Undoing it does not take that back. */
  void keepBefore(long time) {
    for (Refusal last = next.previous; last != null && last.time > time; last = last.previous) {
      last.time = time;
    }
  }

  void save(Move move) {
    move.freed = freed;
    move.refusal = next;
  }

  void restore(Move move) {
    freed = move.freed;
    next = Objects.requireNonNull(move.refusal);
    next.time = Long.MAX_VALUE;
  }

  long key() {
    return freed == null ? 0 : HeldElements.mix(freed.time + freed.places);
  }
}
