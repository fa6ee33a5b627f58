package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.Activity;
import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Copies an object between two of its calls, without holding up any. */
final class Copier {
  /**
   * The object as it was at a time of its clock.
   *
   * @param waiting the calls that were waiting for another then
   */
  record Taken(ObjectCopy copy, long time, List<CallRecord> waiting) {}

  /** How long it keeps trying each time, in nanoseconds. */
  private static final long TRYING = 300_000;

  private static final long AFTER_TOO_LARGE = 60_000_000_000L;

  private final Activity activity;
  private final long limit;

  /** A large one that was disturbed, and needs only to be brought up to date. */
  private @Nullable ObjectCopy unfinished;

  private long triedAt = System.nanoTime();
  private long cost;
  private long copiedTime = -1;
  private boolean tooLarge;

  Copier(Activity activity, long limit) {
    this.activity = activity;
    this.limit = limit;
  }

  boolean tooLarge() {
    return tooLarge;
  }

  long bytes() {
    return unfinished == null ? 0 : unfinished.bytes();
  }

  void letGo() {
    unfinished = null;
    copiedTime = -1;
  }

  /**
   * Tries for a copy, unless that would take more than a share of the time.
   *
   * @param share the inverse of that share
   */
  @Nullable Taken take(Object object, ReplayedClass type, int share) {
    long start = System.nanoTime();
    if (start - triedAt < (tooLarge ? AFTER_TOO_LARGE : cost * share)
        || Activity.time(activity.read()) == copiedTime) {
      return null;
    }
    Taken taken = null;
    long now = start;
    for (int tries = 0; taken == null && (tries < 3 || now - start < TRYING); tries++) {
      taken = attempt(object, type);
      if (tooLarge) {
        break;
      }
      now = System.nanoTime();
    }
    triedAt = start;
    // The thread may have lost its processor meanwhile, so the size is a limit on what is charged.
    cost = Math.min(now - start, TRYING + 4 * (taken == null ? bytes() : taken.copy.bytes()));
    return taken;
  }

  private @Nullable Taken attempt(Object object, ReplayedClass type) {
    long reading = activity.read();
    List<CallRecord> waiting = Activity.running(reading) == 0 ? List.of() : activity.waiting();
    if (waiting.size() != Activity.running(reading)) {
      Thread.onSpinWait();
      return null;
    }
    long waits = waits(waiting);
    ObjectCopy copy = unfinished;
    if (copy == null) {
      copy = new ObjectCopy(type.program, object, type.boundary.state, limit);
      tooLarge = copy.truncated();
    } else {
      copy.refresh();
    }
    boolean undisturbed =
        (waiting.isEmpty() || activity.waiting().equals(waiting))
            && waits(waiting) == waits
            && activity.read() == reading;
    unfinished = undisturbed || copy.truncated() ? null : copy;
    if (!undisturbed || copy.truncated()) {
      return null;
    }
    copiedTime = Activity.time(reading);
    return new Taken(copy, copiedTime, waiting);
  }

  private static long waits(List<CallRecord> calls) {
    return calls.isEmpty() ? 0 : calls.stream().mapToLong(call -> call.details().waits).sum();
  }
}
