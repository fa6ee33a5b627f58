package io.linwatch.internal.track.fifo;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a possibility requires of, or allows to, the calls that have not responded. It names no
 * particular call: any that began before {@code time} will do.
 *
 * @param value the element's value, or {@link #ANY}
 * @param time when the call takes effect, or {@link #HELD}
 * @param since for {@code PEEKABLE}, the invocation of the dequeue, if that surely happened
 */
record Constraint(Kind kind, @Nullable Object value, long time, long since) {
  /** The time of an element that is known to be at the front, but need not have left yet. */
  static final long HELD = Long.MAX_VALUE;

  /** The value of an element from an unknown start that nobody has seen. */
  static final Object ANY = new Object();

  enum Kind {
    /**
     * A pending dequeue must return this element. After enqueue(1) and then enqueue(2), a dequeue
     * that returns 2 is right only if another, which is still pending, returns 1.
     */
    REQUIRED_REMOVAL,
    /**
     * A pending dequeue may return this element. The history is the same, but it is not known
     * whether enqueue(1) had any effect.
     */
    OPTIONAL_REMOVAL,
    /** A pending enqueue must add this value: a dequeue returned 1 before enqueue(1) responded. */
    REQUIRED_INSERT,
    /** A pending peek may have seen this element just before it left. */
    PEEKABLE
  }

  Constraint(Kind kind, @Nullable Object value, long time) {
    this(kind, value, time, Long.MIN_VALUE);
  }

  boolean isElement() {
    return kind == Kind.REQUIRED_REMOVAL || kind == Kind.OPTIONAL_REMOVAL;
  }

  boolean has(@Nullable Object other) {
    return Objects.equals(value, other);
  }

  Constraint as(Kind otherKind, @Nullable Object otherValue) {
    return new Constraint(otherKind, otherValue, time, since);
  }
}
