package io.linwatch.internal.specs;

import org.pcollections.PMap;

/** Counts in a persistent map, which leaves out those that are zero so that equal states merge. */
final class Counts {
  private Counts() {}

  /** The map with one count changed, but not below zero. */
  static PMap<Object, Long> plus(PMap<Object, Long> counts, Object key, long change) {
    long count = counts.getOrDefault(key, 0L) + change;
    return count > 0 ? counts.plus(key, count) : counts.minus(key);
  }
}
