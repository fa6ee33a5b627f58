package io.linwatch.internal.mapping;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.values.WeakOrder;
import io.linwatch.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * What sets one object apart from others of its class.
 *
 * @param spec its spec, with its capacity
 * @param start what is known of its state
 * @param presumed whether a known start rests only on the object being new
 * @param order whether its keys or elements are compared, and whether the monitor can do the same
 * @param comparator the comparator, or null for the natural order
 * @param keys how it tells keys apart, if it does not compare them
 */
public record Traits(
    Spec<?> spec,
    Start start,
    boolean presumed,
    Order order,
    @Nullable WeakOrder comparator,
    Equality keys) {

  /** Whether an object orders what it holds. */
  public enum Order {
    NONE,
    /** By an order that the monitor can apply later, on its own thread. */
    KNOWN,
    /** By one that the monitor cannot know, or that may change. */
    UNRELIABLE
  }

  /** How an object came to be watched. */
  public enum Origin {
    /** It has just been made, from nothing that it could have copied. */
    NEW,
    /** No one else is using it, but it may hold anything. */
    UNSHARED,
    /** It was met in use. */
    IN_USE
  }
}
