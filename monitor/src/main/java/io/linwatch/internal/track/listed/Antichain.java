package io.linwatch.internal.track.listed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A set of possibilities in which none dominates another in its hash bucket. Equal ones merge. */
final class Antichain<S> {
  /** Up to this size all possibilities share one bucket, which saves hashing. */
  private static final int FEW = 6;

  private final boolean presumeCrashed;
  private final List<ListedPossibility<S>> few = new ArrayList<>(4);
  private @Nullable Map<Integer, List<ListedPossibility<S>>> buckets;
  private int size;
  private long comparisons;

  Antichain(boolean presumeCrashed) {
    this.presumeCrashed = presumeCrashed;
  }

  /** Adds a possibility unless it is dominated, and drops those that it dominates. */
  boolean add(ListedPossibility<S> possibility) {
    List<ListedPossibility<S>> bucket = bucket(possibility);
    comparisons += bucket.size();
    for (int i = 0; i < bucket.size(); i++) {
      if (bucket.get(i).dominates(possibility, presumeCrashed)) {
        return false;
      }
    }
    size -= bucket.size();
    bucket.removeIf(other -> possibility.dominates(other, presumeCrashed));
    bucket.add(possibility);
    size += bucket.size();
    return true;
  }

  /** Whether it holds more than a budget allows, or took far longer to build than that many do. */
  boolean exceeds(int budget) {
    return size > budget || comparisons > 256L * budget;
  }

  List<ListedPossibility<S>> toList() {
    if (buckets == null) {
      return few;
    }
    List<ListedPossibility<S>> all = new ArrayList<>(size);
    buckets.values().forEach(all::addAll);
    return all;
  }

  private List<ListedPossibility<S>> bucket(ListedPossibility<S> possibility) {
    if (buckets == null) {
      if (few.size() < FEW) {
        return few;
      }
      buckets = new HashMap<>();
      few.forEach(held -> bucket(held).add(held));
    }
    return buckets.computeIfAbsent(
        possibility.bucketHash(presumeCrashed), hash -> new ArrayList<>(2));
  }
}
