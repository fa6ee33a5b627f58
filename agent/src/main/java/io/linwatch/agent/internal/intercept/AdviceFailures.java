package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import java.util.function.LongSupplier;

/** A number that changes whenever the advice fails, and keeps changing while such a call runs. */
final class AdviceFailures implements LongSupplier {
  /** The counts are racy, so after this long a difference is taken for a lost update. */
  private static final long LONGEST_CALL = 60_000_000_000L;

  private long value;
  private int begun = Hooks.faultsBegun;
  private int ended = Hooks.faultsEnded;
  private int offset = begun - ended;
  private long changedAt;

  @Override
  public long getAsLong() {
    return begun == Hooks.faultsBegun && ended == Hooks.faultsEnded && begun - ended == offset
        ? value
        : changed();
  }

  private synchronized long changed() {
    value++;
    long now = System.nanoTime();
    if (begun != Hooks.faultsBegun || ended != Hooks.faultsEnded) {
      changedAt = now;
      begun = Hooks.faultsBegun;
      ended = Hooks.faultsEnded;
    } else if (now - changedAt > LONGEST_CALL) {
      offset = begun - ended;
    }
    return value;
  }
}
