package io.linwatch.internal.track.priority;

import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;

/** The order of {@link Ranks}, by plain numbers for as long as every rank is a whole number. */
final class RankOrder {
  private boolean whole = true;

  /** The number that goes with a value in {@link #compare}. */
  long key(Object value) {
    if (value instanceof Long number) {
      return number;
    }
    Object rank = value instanceof Integer ? value : Ranks.rank(value);
    if (rank instanceof Long || rank instanceof Integer) {
      return ((Number) rank).longValue();
    }
    whole = false;
    return 0;
  }

  int compare(long key, Object value, long otherKey, Object other) {
    return whole ? Long.compare(key, otherKey) : Ranks.compare(value, other);
  }

  /** Whether a pending reader may return something greater than a value, or an empty result. */
  boolean mayExceed(BatchCall reader, long key, Object value, PendingByType pending) {
    Object result = reader.value();
    return pending.mayReturnAnything(reader)
        || result == null
        || compare(key, value, key(result), result) < 0;
  }

  int compare(Bucket bucket, Bucket other) {
    return compare(bucket.key, bucket.value, other.key, other.value);
  }

  int compare(Copy copy, Copy other) {
    return compare(copy.key(), copy.value(), other.key(), other.value());
  }

  int compare(Object value, Object other) {
    return compare(key(value), value, key(other), other);
  }
}
