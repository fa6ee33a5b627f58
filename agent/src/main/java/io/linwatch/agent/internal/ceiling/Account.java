package io.linwatch.agent.internal.ceiling;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Watch;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** What one watch, or one class of a pattern, has cost and shown. One thread uses it. */
public final class Account {
  /**
   * So many calls with no overlap, or so many with no verdict, and a class that was found rests.
   */
  static final long CALLS_TO_OVERLAP = 20_000;

  static final long CALLS_TO_VERDICT = 3_000;

  private static final int TRIAL_TURNS = 3;
  private static final double MOST_SURCHARGE = 4;
  private static final long SECOND = 1_000_000_000;
  private static final long FIRST_REST = 5 * SECOND;
  private static final long LONGEST_REST = 300 * SECOND;

  /** What a call is taken to cost before any has been measured, in nanoseconds. */
  private static final double FIRST_GUESS = 3_000;

  /** What a call costs that passes an open gate and finds its object unwatched. */
  private static final double PASSING = 60;

  /** What the checker spends on a call outside the steps that it times. */
  private static final long UNTIMED = 200;

  public final Watch watch;

  /** A rising estimate of the calls that are made, recorded or not; null if there is none. */
  private final @Nullable DoubleSupplier made;

  private final double prior;

  boolean recording;

  /** Its cost so far, divided by its {@link #weight}. The lowest goes first. */
  double served;

  private long turns;
  private long restUntil;
  private long rest = FIRST_REST;

  // The figures at the last step.
  private long calls;
  private long overlapping;
  private long checked;
  private long recordingNanos;
  private long work;
  private double madeBefore;
  private double callsMadePerNano;

  // The calls that had been recorded at the last overlap and the last verdict.
  private long callsAtOverlap;
  private long callsAtVerdict;
  private long verdictAt;

  // Of the latest turns. Checking goes on after a turn has ended, and counts towards it.
  private double turnsCost;
  private double turnsNanos;
  private double turnsCalls;
  private double uncounted;

  /** For a watch that the user named. It begins with a turn. */
  public Account(Watch watch) {
    this(watch, null, 1);
    recording = true;
  }

  /**
   * For a class that a pattern found. It begins paused.
   *
   * @param prior how much more it deserves than a class that is otherwise alike
   */
  public Account(Watch watch, @Nullable DoubleSupplier made, double prior) {
    this.watch = watch;
    this.made = made;
    this.prior = prior;
    madeBefore = made == null ? 0 : made.getAsDouble();
    // The class may have had another account before.
    calls = watch.usage.calls.sum();
    recordingNanos = watch.usage.recordingNanos.sum();
    callsAtOverlap = calls;
    callsAtVerdict = calls;
    work = watch.usage.checkingNanos.sum() + UNTIMED * calls;
    restUntil = System.nanoTime() - LONGEST_REST;
  }

  public boolean recording() {
    return recording;
  }

  /** Its part in the checker's work since the last time, in no unit. */
  long takeWork() {
    long before = work;
    work = watch.usage.checkingNanos.sum() + UNTIMED * watch.usage.calls.sum();
    return work - before;
  }

  /** Brings the figures up to date, and returns the cost since the last time. */
  double charge(long now, long elapsed, double checking) {
    long newCalls = watch.usage.calls.sum() - calls;
    calls += newCalls;
    long nanos = watch.usage.recordingNanos.sum() - recordingNanos;
    recordingNanos += nanos;
    double callsMade = callsMade(elapsed);
    double cost =
        surcharge() * (checking + nanos + (recording && made != null ? PASSING * callsMade : 0));
    served += cost / weight();
    // Older turns fade as new ones are taken.
    double kept = recording ? Math.exp(-cost / 50e6 - elapsed / 5e9) : 1;
    turnsCost = turnsCost * kept + cost;
    turnsCalls = turnsCalls * kept + newCalls;
    turnsNanos = turnsNanos * kept + (recording ? elapsed : 0);
    if (!recording) {
      uncounted += callsMade;
      watch.countUnchecked(Unchecked.PAUSED, (long) uncounted);
      uncounted %= 1;
    }
    noteEvidence(now);
    return cost;
  }

  private double callsMade(long elapsed) {
    if (made == null) {
      return turnsNanos == 0 ? 0 : elapsed * turnsCalls / turnsNanos;
    }
    double more = made.getAsDouble() - madeBefore;
    madeBefore += more;
    double kept = Math.exp(-elapsed / 3e9);
    callsMadePerNano = callsMadePerNano * kept + (1 - kept) * more / Math.max(1, elapsed);
    return more;
  }

  private void noteEvidence(long now) {
    long overlaps = watch.usage.overlapping.sum();
    long verdicts = watch.checked();
    if (overlaps > overlapping) {
      callsAtOverlap = calls;
    }
    if (verdicts > checked) {
      callsAtVerdict = calls;
      verdictAt = now;
    }
    if (overlaps > overlapping && verdicts > checked) {
      rest = FIRST_REST;
    }
    overlapping = overlaps;
    checked = verdicts;
  }

  /** The processors that it takes while it records. */
  double rate() {
    return turnsNanos > 0 ? turnsCost / turnsNanos : callsMadePerNano * FIRST_GUESS;
  }

  /**
   * How many times over its cost is charged. The whole budget is only for a class that may yet show
   * a race soon: it is exposed, its calls get verdicts, and few of them have overlapped. So a long
   * search that finds nothing goes on at a small part of the ceiling.
   */
  private double surcharge() {
    if (!watch.discovered()) {
      return 1;
    }
    boolean unpromising =
        prior <= 1
            || watch.suspected() > 0
            || 2 * checked + 500 < calls
            || (overlapping == 0 && calls > CALLS_TO_OVERLAP / 4);
    return unpromising ? MOST_SURCHARGE : Math.min(MOST_SURCHARGE, 1 + overlapping / 100.0);
  }

  /** How much of the budget it deserves: more if its calls overlap and get verdicts. */
  double weight() {
    if (!watch.discovered()) {
      return 1;
    }
    double overlap = Math.sqrt((overlapping + 1.0) / (calls + 100));
    double judged = Math.min(1, (checked + 200.0) / (calls + 200));
    return prior * overlap * judged / (1 + 4 * watch.suspected());
  }

  /** Sends a class that was found to rest, if recording it is of no use now; and says so. */
  boolean restsFrom(long now) {
    boolean alone = calls - callsAtOverlap >= CALLS_TO_OVERLAP;
    boolean unjudged = calls - callsAtVerdict >= CALLS_TO_VERDICT && now - verdictAt > 3 * SECOND;
    if (!watch.discovered() || !(alone || unjudged)) {
      return false;
    }
    restUntil = now + rest;
    rest = Math.min(LONGEST_REST, 2 * rest);
    callsAtOverlap = calls;
    callsAtVerdict = calls;
    return true;
  }

  boolean rests(long now) {
    return now - restUntil < 0;
  }

  /** Whether it has had no verdict and few turns, so that nothing is known of its worth. */
  boolean untried() {
    return checked == 0 && turns < TRIAL_TURNS;
  }

  boolean isNew() {
    return turns == 0 && !recording && watch.discovered();
  }

  void beginTurn(long now) {
    turns++;
    recording = true;
    verdictAt = now;
  }
}
