package io.linwatch.internal.engine;

import io.linwatch.internal.record.Watch;
import java.util.Map;

/**
 * What one checking thread found on its last round of all its streams.
 *
 * @param bytes the memory that they retain
 * @param watches the figures for each watch
 */
record Readings(long bytes, Map<Watch, OfWatch> watches) {
  static final Readings NONE = new Readings(0, Map.of());

  /**
   * @param possibilities the possibilities held
   * @param blockingAge how long the oldest call that may block had been pending, in nanoseconds
   * @param otherAge the same for calls that should not block
   */
  record OfWatch(long possibilities, long blockingAge, long otherAge) {
    static final OfWatch ZERO = new OfWatch(0, 0, 0);

    OfWatch plus(OfWatch more) {
      return new OfWatch(
          possibilities + more.possibilities,
          Math.max(blockingAge, more.blockingAge),
          Math.max(otherAge, more.otherAge));
    }
  }
}
