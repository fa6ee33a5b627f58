package io.linwatch.internal.track.order;

import org.jspecify.annotations.Nullable;

/** One step of the order, with what it takes to undo it. */
final class Move {
  final SearchCall call;

  /** What the call did. A result that comes later may show that it did something else. */
  final SearchCall.Kind kind;

  /** The element that it added, took or saw. */
  final @Nullable SearchCall element;

  /** Whether it only takes back an earlier insertion, which need not have happened. */
  boolean retracts;

  /** Whether the element was not yet held, so that this move added it first. */
  boolean adds;

  private boolean released;

  /** How things stood before it. */
  long round;

  long clock;
  long hash;
  long frontFloor;
  long backFloor;
  long returnedAt;
  Room.@Nullable Freed freed;
  Room.@Nullable Refusal refusal;
  HeldElements.Unseen unseen = HeldElements.Unseen.NONE;
  HeldInRow.@Nullable Narrowed narrowed;

  Move(SearchCall call, SearchCall.Kind kind, @Nullable SearchCall element) {
    this.call = call;
    this.kind = kind;
    this.element = element;
  }

  /** Lets go of all that only undoing it would need. */
  void release() {
    released = true;

    narrowed = null;
    if (refusal != null && kind == SearchCall.Kind.FULL) {
      refusal.previous = null;
    }
    if (freed != null) {
      freed.previous = null;
    }
    if (kind == SearchCall.Kind.TAKE && element != null) {
      element.unlink();
    }
  }

  /** Whether it agrees with what is now known of a call that it placed. */
  boolean fits(SearchCall placed) {
    if (placed.kind == SearchCall.Kind.ADD) {
      return adds;
    }
    // Once it cannot be undone, it is too late to learn which unknown element it took.
    return placed.kind == kind
        && (element == null || placed.accepts(element) || (released && element.value == null));
  }
}
