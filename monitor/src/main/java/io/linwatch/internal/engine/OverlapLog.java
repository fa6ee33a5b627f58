package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.record.RecordedCall;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Which of one object's calls overlapped another. It is kept only under a guessed spec.
 *
 * <p>A <em>burst</em> is a stretch of two or more calls in which the object is never idle. Every
 * call in a burst overlaps another, and every other call ran alone.
 */
final class OverlapLog {
  private static final int MOST_BURSTS = 256;

  /** The first and last positions of the latest bursts, as a ring of pairs. */
  private long[] bursts = new long[0];

  private long count;
  private boolean inBurst;
  private long lastInvokedAt;
  private long burstEndedAt;

  /** The latest call's operation, if that call counts and has been alone so far. */
  private @Nullable String aloneSoFar;

  // Since the last time that they were passed on.
  private long calls;
  private long alone;
  private long longAlone;
  private final Set<String> operationsAlone = new HashSet<>();

  /**
   * Notes an invocation.
   *
   * @param idle whether no other call is running
   * @param judged whether a tracker is following the object
   */
  void invoked(RecordedCall call, boolean idle, boolean judged) {
    if (idle && inBurst) {
      bursts[slot(count - 1) + 1] = call.invokedAt() - 1;
      burstEndedAt = call.invokedAt();
    } else if (idle && aloneSoFar != null) {
      alone++;
      longAlone += call.invokedAt() - burstEndedAt > RaceOdds.FAR ? 1 : 0;
      operationsAlone.add(aloneSoFar);
    } else if (!idle && !inBurst) {
      beginBurst();
    }
    inBurst = !idle;
    lastInvokedAt = call.invokedAt();
    // Finding a queue empty fits any order of elements, so it says nothing for the guess.
    boolean foundEmpty =
        call.method.mapping.takes()
            && call.ending() != RecordedCall.RUNNING
            && call.result() == null;
    boolean counts = judged && !foundEmpty;
    calls += counts ? 1 : 0;
    aloneSoFar = counts && idle ? call.name() : null;
  }

  private void beginBurst() {
    int slot = slot(count++);
    if (slot == bursts.length) {
      bursts = Arrays.copyOf(bursts, Math.max(4, 2 * slot));
    }
    bursts[slot] = lastInvokedAt;
    bursts[slot + 1] = Operation.NEVER;
  }

  private static int slot(long burst) {
    return 2 * (int) (burst % MOST_BURSTS);
  }

  /** Whether any two calls have ever overlapped. */
  boolean any() {
    return count > 0;
  }

  /** Whether a burst that is still remembered lies at least partly between two positions. */
  boolean between(long from, long to) {
    for (long burst = Math.max(0, count - MOST_BURSTS); burst < count; burst++) {
      if (bursts[slot(burst)] <= to && bursts[slot(burst) + 1] >= from) {
        return true;
      }
    }
    return false;
  }

  /** Whether every call between two positions surely ran alone. */
  boolean noneBetween(long from, long to) {
    return (count <= MOST_BURSTS || from > bursts[slot(count)]) && !between(from, to);
  }

  /** Adds this object's counts to those of its class. */
  void passOn(GuessTrial trial) {
    if (calls > 0) {
      trial.count(new RaceOdds.Counts(calls, alone, longAlone), operationsAlone);
      longAlone = 0;
      calls = 0;
      alone = 0;
      operationsAlone.clear();
    }
  }

  long footprint() {
    return 200 + 8L * bursts.length;
  }
}
