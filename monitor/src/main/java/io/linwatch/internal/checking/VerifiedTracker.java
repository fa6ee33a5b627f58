package io.linwatch.internal.checking;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.internal.verify.CallLog;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Verifier;
import io.linwatch.spec.Spec;

/**
 * Follows one object with a tracker and the verifier's log side by side, and has the verifier rule
 * on each call that the tracker accuses. Everything that counts violations goes through this.
 */
public final class VerifiedTracker implements Tracker {
  /** For so many events, compacting the log waits for the tracker to owe no verdict. */
  private static final int MOST_OVERDUE = 8_192;

  private static final int EVENTS_TO_RECOVER = 200_000;

  /** A call that is not accused gets as much time as one after so many false accusations. */
  private static final int UNLIKELY = 2;

  /** Receives one verdict for each operation that responded. */
  public interface Listener {
    void checked(int operations);

    void unchecked(Unchecked reason, int operations);

    /** One more operation was accused, and the verifier has ruled on it. */
    void ruled(Ruling ruling);
  }

  private final Spec<?> spec;
  private final TrackerFactory trackers;
  private final SearchCredit credit;
  private final Listener listener;
  private final CallLog log;
  private final Tracker tracker;

  /** The responses that have no verdict yet. */
  private int owed;

  private int overdue;

  /** The responses that have not yet earned credit. */
  private long unpaid;

  /** The latest response. */
  private long position;

  /** The recent accusations that went unconfirmed, less those confirmed since. */
  private int failures;

  private long failedAt;

  /** Whether the tracker last lost the state for want of room, and not by a violation. */
  private boolean overflowed;

  public VerifiedTracker(
      Spec<?> spec,
      Start start,
      Budget budget,
      TrackerFactory trackers,
      SearchCredit credit,
      Listener listener) {
    this.spec = spec;
    this.trackers = trackers;
    this.credit = credit;
    this.listener = listener;
    log = CallLog.of(spec, start, budget.keys());
    tracker = trackers.create(spec, start, budget, new Relay());
  }

  @Override
  public void invoke(Operation operation) {
    log.invoked(operation);
    tracker.invoke(operation);
    compactIfDue();
  }

  @Override
  public void respond(Operation operation) {
    logResponse(operation);
    tracker.respond(operation);
    compactIfDue();
  }

  @Override
  public boolean invokeAndRespond(Operation operation) {
    logResponse(operation);
    boolean toldNothing = tracker.invokeAndRespond(operation);
    if (toldNothing) {
      log.dropLastIfRead();
    }
    compactIfDue();
    return toldNothing;
  }

  private void logResponse(Operation operation) {
    log.responded(operation);
    owed++;
    unpaid++;
    position = operation.respondedAt();
  }

  @Override
  public void settle() {
    tracker.settle();
    compactIfDue();
  }

  private void compactIfDue() {
    if (log.isDue() && (owed <= 0 || ++overdue > MOST_OVERDUE)) {
      tracker.settle();
      overdue = 0;
      log.compact();
    }
  }

  /**
   * Tells the verifier of a collection's size, which must be sure. {@link #bound} and {@link
   * #boundLength} reach only the tracker, so they may be guesses.
   */
  public void measured(long elements, long eventsAgo) {
    log.measured(elements, eventsAgo);
  }

  @Override
  public boolean wantsBound() {
    return tracker.wantsBound();
  }

  @Override
  public int epoch() {
    return tracker.epoch();
  }

  @Override
  public void bound(long elements) {
    tracker.bound(elements);
  }

  @Override
  public void boundLength(long elements) {
    tracker.boundLength(elements);
  }

  @Override
  public long possibilities() {
    return tracker.possibilities();
  }

  @Override
  public long footprint() {
    return tracker.footprint() + log.footprint() - shared();
  }

  private long shared() {
    return Math.min(tracker.footprint(), log.sharedFootprint());
  }

  /** Compacts the log first, which loses nothing. Then both give up the same share. */
  @Override
  public void trim(long bytes) {
    tracker.settle();
    log.trim(Long.MAX_VALUE);
    double share = (double) bytes / footprint();
    if (share < 1) {
      overflowed = true;
      tracker.trim((long) (tracker.footprint() * share));
    }
    if (footprint() > bytes) {
      log.trim(Math.max((long) (log.footprint() * share), bytes - tracker.footprint()));
    }
  }

  /**
   * A tracker may know results early, and so accuse a call only once later ones have responded.
   * After {@code acquire(), acquire()}, a running {@code release()} excuses the second, until it
   * fails. So what is not confirmed at the call's response is judged again with all since, unless
   * those still await verdicts of their own.
   */
  private Ruling rule(Operation accused, Effort effort) {
    try {
      Hint hint = new Hint(spec, trackers, effort);
      Verifier verifier = new Verifier(spec, hint::needlessValues, credit.stepsPerSearch(), effort);
      Ruling ruling = verifier.rule(log, accused, accused.respondedAt());
      if (ruling.confirmed() || owed > 0 || position == accused.respondedAt()) {
        return ruling;
      }
      Ruling later = verifier.rule(log, accused, position);
      return later.confirmed()
          ? later
          : new Ruling(later.decision(), ruling.accused(), ruling.evidence());
    } catch (RuntimeException stateThatTheSpecDidNotExpect) {
      return Ruling.undecided(accused);
    }
  }

  private final class Relay implements Verdicts {
    @Override
    public void checked(int operations) {
      owed -= operations;
      listener.checked(operations);
    }

    @Override
    public void unchecked(Unchecked reason, int operations) {
      owed -= operations;
      listener.unchecked(reason, operations);
    }

    /**
     * A tracker that gave up may have met a violation, which a few calls often show. And whatever
     * it has forgotten, no element may leave more often than it came.
     */
    @Override
    public void unchecked(Unchecked reason, Operation call) {
      owed--;
      boolean gaveUp = reason == Unchecked.TOO_MANY_STATES;
      overflowed |= gaveUp;
      Ruling ruling = gaveUp || (overflowed && log.overdraws(call)) ? verify(call, UNLIKELY) : null;
      if (ruling != null && ruling.confirmed()) {
        listener.ruled(ruling);
      } else {
        listener.unchecked(reason, 1);
      }
    }

    @Override
    public void accuse(Operation accused) {
      owed--;
      overflowed = false;
      listener.ruled(verify(accused, 0));
    }

    private Ruling verify(Operation call, int doubts) {
      failures = position - failedAt > EVENTS_TO_RECOVER ? 0 : failures;
      Ruling ruling = rule(call, credit.withdraw(unpaid, failures + doubts));
      credit.settle(ruling.confirmed());
      unpaid = 0;
      if (ruling.confirmed()) {
        failures = Math.max(0, failures - 1);
      } else {
        failures++;
        failedAt = position;
      }
      return ruling;
    }
  }
}
