package io.linwatch.internal.track;

/**
 * What one tracker may spend before it gives up on the state and answers unchecked.
 *
 * @param possibilities the most that it may hold for one object or key
 * @param keys the most keys that it may remember; idle ones are evicted to unknown
 */
public record Budget(int possibilities, int keys) {
  /** For a monitor inside someone else's JVM. */
  public static final Budget ONLINE = new Budget(4_096, 100_000);

  /** The heap that checking a file is meant to fit in. In a smaller one it tries less. */
  private static final long OFFLINE_HEAP = 240 << 20;

  /** The share of that heap which this JVM has, up to 1. */
  public static final double OFFLINE_SHARE =
      Math.min(1, (double) Runtime.getRuntime().maxMemory() / OFFLINE_HEAP);

  /** For checking a file. */
  public static final Budget OFFLINE =
      new Budget((int) (200_000 * OFFLINE_SHARE), Integer.MAX_VALUE);
}
