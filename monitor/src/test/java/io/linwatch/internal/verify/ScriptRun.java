package io.linwatch.internal.verify;

import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Script;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.spec.Spec;
import java.util.Set;

/** Feeds a {@link Script} to a tracker and the verifier, and does what its monitor does. */
final class ScriptRun implements Tracker {
  private final VerifiedTracker tracker;
  private long position;
  private long size;
  private long measuredAt;
  private int measuredIn = -1;

  private ScriptRun(VerifiedTracker tracker) {
    this.tracker = tracker;
  }

  /** With {@code trimming} false, the monitor is never short of memory. */
  static Rulings of(Script script, TrackerFactory trackers, boolean trimming, long steps) {
    History history = new History(Start.INITIAL, script.operations());
    for (Operation call : script.operations()) {
      if (call.name().equals("start")) {
        Start start = call.argument() instanceof Long n ? Start.holdingAtMost(n) : Start.UNKNOWN;
        // With a spec that is no collection, the slice counts nothing.
        Spec<?> any = BuiltIns.named("register");
        history = new History(start, Slices.after(any, history, call.respondedAt()).operations());
      }
    }
    history = history.without(call -> !trimming && call.name().equals("trim"));
    Set<Long> early = Set.copyOf(script.early().stream().map(Operation::invokedAt).toList());
    Rulings rulings = new Rulings(script.spec(), history.start(), script.budget(), trackers, steps);
    Replay.feed(history, new ScriptRun(rulings.tracker), call -> early.contains(call.invokedAt()));
    return rulings;
  }

  private static boolean isMonitors(Operation call) {
    return call.process().equals("monitor");
  }

  @Override
  public void invoke(Operation call) {
    if (!isMonitors(call)) {
      position++;
      tracker.invoke(call);
    }
  }

  @Override
  public boolean invokeAndRespond(Operation call) {
    if (isMonitors(call)) {
      respond(call);
      return false;
    }
    position += 2;
    return tracker.invokeAndRespond(call);
  }

  @Override
  public void respond(Operation call) {
    switch (isMonitors(call) ? call.name() : "") {
      case "settle" -> tracker.settle();
      case "trim" -> tracker.trim((Long) call.argument());
      case "measure" -> {
        size = (Long) call.argument();
        measuredAt = position;
        measuredIn = tracker.epoch();
      }
      case "bound" -> {
        if (measuredIn == tracker.epoch()) {
          tracker.measured(size, position - measuredAt);
          tracker.bound(size);
          tracker.boundLength(size + position - measuredAt);
        }
        measuredIn = -1;
      }
      default -> {
        position++;
        tracker.respond(call);
      }
    }
  }

  @Override
  public void settle() {
    tracker.settle();
  }

  @Override
  public long possibilities() {
    return tracker.possibilities();
  }

  @Override
  public long footprint() {
    return tracker.footprint();
  }
}
