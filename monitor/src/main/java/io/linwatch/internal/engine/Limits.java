package io.linwatch.internal.engine;

/**
 * What the monitor may take from its host.
 *
 * @param buffer events per buffer
 * @param waitWhenFull whether a full buffer slows the caller rather than losing coverage
 * @param cpu the share of one core that checking may use, over all its threads
 * @param memory bytes that trackers may retain
 * @param threads checking threads
 * @param objects the most objects tracked for one watch
 * @param keys the most keys remembered for one object
 */
public record Limits(
    int buffer, boolean waitWhenFull, double cpu, long memory, int threads, int objects, int keys) {
  /** Half a core, and an eighth of the heap up to 64 MB. */
  public static final Limits DEFAULT =
      new Limits(
          65_536,
          false,
          0.5,
          Math.min(64L << 20, Runtime.getRuntime().maxMemory() / 8),
          1,
          10_000,
          100_000);

  /**
   * The share of a core if the user names none. Callers that wait must not wait for a budget too.
   */
  public static double usualCpu(boolean waitWhenFull) {
    return waitWhenFull ? Double.POSITIVE_INFINITY : DEFAULT.cpu();
  }
}
