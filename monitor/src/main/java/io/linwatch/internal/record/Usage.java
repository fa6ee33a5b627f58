package io.linwatch.internal.record;

import java.util.concurrent.atomic.LongAdder;

/** How a watch's objects are used, and what following them costs. Every figure only rises. */
public final class Usage {
  /** The calls that reached the checker. */
  public final LongAdder calls = new LongAdder();

  /** Those of them that began while another ran on the same object. */
  public final LongAdder overlapping = new LongAdder();

  /** The callers' time in the recorder, from a sample of the calls. */
  public final LongAdder recordingNanos = new LongAdder();

  /**
   * The checker's time in the longer steps, by the wall clock. It apportions the checker's time.
   */
  public final LongAdder checkingNanos = new LongAdder();
}
