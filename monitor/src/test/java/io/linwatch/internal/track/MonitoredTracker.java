package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.spec.Spec;

/**
 * Passes a {@link Script}'s calls on to a tracker, carries out the monitor's, and notes the
 * verdicts.
 */
final class MonitoredTracker implements Tracker, Verdicts {
  private static final int NO_EPOCH = -1;

  final Tally tally = new Tally();

  /** The last response fed when, before any alarm, a call was last unchecked; or 0. */
  long doubtedAt;

  private final Tracker tracker;
  private long position;
  private long responses;
  private long measured;
  private long responsesThen;
  private int measuredIn = NO_EPOCH;

  MonitoredTracker(Spec<?> spec, Start start, Budget budget) {
    tracker = Trackers.create(spec, start, budget, this);
  }

  @Override
  public void invoke(Operation call) {
    if (!Script.isMonitors(call)) {
      tracker.invoke(call);
    }
  }

  @Override
  public boolean invokeAndRespond(Operation call) {
    if (Script.isMonitors(call)) {
      respond(call);
      return false;
    }
    responses++;
    position = call.respondedAt();
    return tracker.invokeAndRespond(call);
  }

  @Override
  public void respond(Operation call) {
    if (!Script.isMonitors(call)) {
      responses++;
      position = call.respondedAt();
      tracker.respond(call);
      return;
    }
    switch (call.name()) {
      case "settle" -> settle();
      case "trim" -> tracker.trim((Long) call.argument());
      case "measure" -> {
        measured = (Long) call.argument();
        responsesThen = responses;
        measuredIn = tracker.wantsBound() ? tracker.epoch() : NO_EPOCH;
      }
      case "bound" -> {
        if (measuredIn == tracker.epoch()) {
          tracker.bound(measured);
          tracker.boundLength(measured + responses - responsesThen);
        }
        measuredIn = NO_EPOCH;
      }
      default -> throw new IllegalArgumentException("a monitor cannot " + call.name());
    }
  }

  @Override
  public void settle() {
    tracker.settle();
    if (tally.total() != responses) {
      throw new AssertionError(responses + " responses, but the verdicts are " + tally);
    }
  }

  @Override
  public long possibilities() {
    return tracker.possibilities();
  }

  @Override
  public long footprint() {
    return tracker.footprint();
  }

  @Override
  public void checked(int operations) {
    tally.checked(operations);
  }

  @Override
  public void unchecked(Unchecked reason, int operations) {
    tally.unchecked(reason, operations);
    if (reason != Unchecked.UNKNOWN_EFFECT && tally.accused().isEmpty()) {
      doubtedAt = position;
    }
  }

  @Override
  public void accuse(Operation call) {
    tally.accuse(call);
  }
}
