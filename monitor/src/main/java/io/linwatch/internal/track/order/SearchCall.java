package io.linwatch.internal.track.order;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call as the search sees it. An insertion also stands for its element. */
final class SearchCall {
  static final long NEVER = Long.MAX_VALUE;

  /** What a call does, as far as is known. */
  enum Kind {
    ADD,
    /** It removes an element: the {@link #value}, or any if that is null. */
    TAKE,
    /** It returns an element, and leaves it. */
    SEE,
    EMPTY,
    FULL,
    /** It has no effect, and tells nothing. */
    NOTHING,
    /** It returned what no state allows, such as null from a blocking take. */
    IMPOSSIBLE,
    /** It is no call, but a promise that at most {@link #value} unknown elements are held. */
    LIMIT
  }

  final Operation operation;
  final OperationType type;

  /** Whether it acts at the front. */
  final boolean front;

  /** The round in which it was invoked. */
  long first;

  /** The round that its response ends, or {@link #NEVER} while the search is not to know. */
  long last = NEVER;

  Kind kind = Kind.NOTHING;
  @Nullable Object value;
  int hash;

  /** Whether it may have had its effect before this epoch. */
  boolean inherited;

  /** Whether every order must include it. */
  boolean required;

  /** Its place in the order, if it has one. */
  @Nullable Move move;

  /** Whether it fitted only as far as can be told while some elements are unknown. */
  boolean unjudged;

  /** The insertions that may have come after it, and the removals that may be counted later. */
  int overlapping;

  /** What {@link Retries} advises, if anything. */
  @Nullable Advice advice;

  /** The times between which the element may have been inserted. */
  long earliest;

  long latest;

  /** The times between which its place in the {@link Room} may have been filled. */
  long roomFrom;

  Room.@Nullable Refusal roomUntil;

  /** Its neighbours in a {@link HeldInRow}, by invocation and by {@link #latest}. */
  SearchCall older = this;

  SearchCall newer = this;
  SearchCall below = this;
  SearchCall above = this;

  /** How many peeks have returned the element. */
  int seen;

  SearchCall(Operation operation, OperationType type, boolean front, long first) {
    this.operation = operation;
    this.type = type;
    this.front = front;
    this.first = first;
    inherited = operation.inherited();
    value = type.inserts() ? operation.argument() : null;
    hideResponse();
  }

  /** Makes it a call of which only the invocation is known. */
  void hideResponse() {
    last = NEVER;
    required = false;
    if (type.inserts()) {
      kind = value == null ? Kind.NOTHING : Kind.ADD;
    } else {
      kind = type.removes() ? Kind.TAKE : Kind.NOTHING;
      value = null;
    }
  }

  /** Reads the response, which ends a round. */
  void showResponse(long round, boolean bounded) {
    last = round;
    if (operation.status() != Status.OK) {
      kind = operation.status() == Status.FAILED ? Kind.NOTHING : kind;
      return;
    }
    Object result = operation.result();
    if (!type.inserts()) {
      setValue(result);
      Kind found = type.removes() ? Kind.TAKE : Kind.SEE;
      kind = result != null ? found : type.waits() ? Kind.IMPOSSIBLE : Kind.EMPTY;
    } else if (type.offers() && !Boolean.TRUE.equals(result)) {
      Kind refusal = bounded && value != null ? Kind.FULL : Kind.NOTHING;
      kind = result instanceof Boolean ? refusal : Kind.IMPOSSIBLE;
    }
    required = !inherited;
    if (inherited && kind != Kind.ADD && kind != Kind.TAKE) {
      kind = Kind.NOTHING;
    }
  }

  /** Makes it a call of an epoch that starts after a round. */
  void restartAfter(long round) {
    inherited |= first <= round;
    first = Math.max(1, first - round);
    move = null;
    advice = null;

    seen = 0;
    roomFrom = 0;
    roomUntil = null;
    unjudged = false;
    unlink();
    hideResponse();
  }

  /** Lets go of its neighbours, once it is not held. */
  void unlink() {
    older = this;
    newer = this;
    below = this;
    above = this;
  }

  /** An element of unknown origin, which this call has found at its end. */
  SearchCall revealed() {
    SearchCall element = new SearchCall(operation, type, front, first);
    element.setValue(value);
    element.required = true;
    return element;
  }

  private void setValue(@Nullable Object value) {
    this.value = value;
    hash = Objects.hashCode(value);
  }

  /** The end of its last round. */
  long deadline() {
    return last == NEVER ? NEVER - 1 : Linearizer.timeOf(last + 1) - 1;
  }

  long roomUntil() {
    return roomUntil == null ? Long.MAX_VALUE : roomUntil.time;
  }

  /** Whether this removal or peek may return an element. */
  boolean accepts(SearchCall element) {
    return value == null || (hash == element.hash && value.equals(element.value));
  }

  /** Whether it could stand in for a call that is due no sooner, so that that need not be tried. */
  boolean covers(SearchCall other) {
    return kind == other.kind
        && front == other.front
        && required == other.required
        && (value == null ? other.value == null : accepts(other));
  }

  boolean mayGoIn(long round) {
    return advice == null || round >= advice.notBefore;
  }

  Advice advice() {
    if (advice == null) {
      advice = new Advice();
    }
    return advice;
  }

  /** A guess at where a call belongs. It steers the search, and proves nothing. */
  static final class Advice {
    /** The call should have no place before this round. */
    long notBefore;

    /** An insertion should come after all those whose {@code to} is below its {@code from}. */
    long from;

    long to = NEVER;

    /** The round in which a removal is supposed to take effect, or 0. */
    long guess;
  }
}
