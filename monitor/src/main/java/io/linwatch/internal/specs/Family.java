package io.linwatch.internal.specs;

import io.linwatch.spec.Spec;
import java.util.Locale;

/** The sort of object that a spec describes. Specs of one family are mapped and worded alike. */
public enum Family {
  QUEUE,
  /** A queue that may give out an element early, or more than once. */
  RELAXED_QUEUE,
  PRIORITY_QUEUE,
  STACK,
  DEQUE,
  SET,
  MAP,
  SORTED_MAP,
  REGISTER,
  COUNTER,
  LOCK,
  SEMAPHORE,
  /** A pool, a limiter, a lock with owners or a source of ids. Such a spec is a ClaimSpec. */
  CLAIMS,
  /** A built-in spec that needs no more said than its operations say. */
  OTHER,
  /** A user's own spec, of whose operations nothing is known. */
  OWN;

  public static Family of(Spec<?> spec) {
    return spec instanceof BuiltIn<?> builtIn ? builtIn.family() : OWN;
  }

  public boolean isQueue() {
    return this == QUEUE || this == RELAXED_QUEUE || this == PRIORITY_QUEUE;
  }

  /** Whether elements go in and come out again in some order. Such a spec is a CollectionSpec. */
  public boolean isCollection() {
    return isQueue() || this == STACK || this == DEQUE;
  }

  public boolean isMap() {
    return this == MAP || this == SORTED_MAP;
  }

  /** Whether the object holds elements or entries, and starts with none. */
  public boolean isContainer() {
    return isCollection() || isMap() || this == SET;
  }

  /** What a person calls such an object. */
  public String noun() {
    return switch (this) {
      case RELAXED_QUEUE -> "queue";
      case CLAIMS, OTHER, OWN -> "object";
      default -> name().toLowerCase(Locale.ROOT).replace('_', ' ');
    };
  }
}
