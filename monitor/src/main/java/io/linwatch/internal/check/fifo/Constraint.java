package io.linwatch.internal.check.fifo;

import io.linwatch.internal.history.Operation;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Something that a possibility requires of, or allows to, a call that has not responded. It names
 * no particular call: any that began before {@code time} will do.
 *
 * @param value the element's value, or {@link #ANY}
 * @param time when the call takes effect, or {@link #HELD}
 * @param origin the element's enqueue, if known; for a sighting, the dequeue, if it surely happened
 * @param cause the call whose result made the mark, kept as evidence
 * @param causeOrigin the enqueue of what that call returned, kept as evidence
 */
record Constraint(
    Kind kind,
    @Nullable Object value,
    long time,
    @Nullable Operation origin,
    @Nullable Operation cause,
    @Nullable Operation causeOrigin) {
  /** The time of an element that is known to be at the front, but need not have left yet. */
  static final long HELD = Long.MAX_VALUE;

  /** The value of an element from an unknown start that nobody has seen. */
  static final Object ANY = new Object();

  enum Kind {
    /** A dequeue must return this element. */
    REQUIRED_REMOVAL,
    /** A dequeue may return this element. */
    OPTIONAL_REMOVAL,
    /** An enqueue must have added this value, which has been seen already. */
    REQUIRED_INSERT,
    /** A peek may have seen this element just before it left. */
    PEEKABLE
  }

  boolean isElement() {
    return kind == Kind.REQUIRED_REMOVAL || kind == Kind.OPTIONAL_REMOVAL;
  }

  boolean has(@Nullable Object other) {
    return Objects.equals(value, other);
  }

  Constraint as(Kind otherKind, @Nullable Object otherValue) {
    return new Constraint(otherKind, otherValue, time, origin, cause, causeOrigin);
  }

  /** The same, with the given call to answer for it. */
  Constraint due(long newTime, @Nullable Operation newCause, @Nullable Operation newCauseOrigin) {
    return new Constraint(kind, value, newTime, origin, newCause, newCauseOrigin);
  }
}
