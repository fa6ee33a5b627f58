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

  /** For checking a file. */
  public static final Budget OFFLINE = new Budget(200_000, Integer.MAX_VALUE);
}
