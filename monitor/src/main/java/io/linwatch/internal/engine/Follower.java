package io.linwatch.internal.engine;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.record.Call;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.trackers.Trackers;
import io.linwatch.internal.values.Keys;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Feeds one lane's events to a tracker, and replaces the tracker whenever the object may have
 * changed unseen.
 *
 * <p>The follower is at times {@linkplain Blindness blind}. It then has no tracker, and only keeps
 * the list of pending calls. When it can see again it starts a new tracker from an unknown state,
 * and hands it those calls as inherited.
 */
final class Follower {
  /** Marks a call that was counted at its invocation, and that no tracker is told of. */
  private static final Object SKIPPED = new Object();

  /** Marks a pending call that may change anything. */
  private static final Object UNMODELLED = new Object();

  final Lane lane;
  final Doubts doubts;
  final Scorer scorer;
  final Pending pending = new Pending();
  final Blindness blindness;
  private final Translator translator;
  private final Services services;
  private final Budget budget;

  private @Nullable Tracker tracker;

  /** How the tracker starts, or started; null while blind. */
  private @Nullable Start start;

  private long clock;

  /** Takers that are running unseen, as calls whose results will never be known. */
  private final List<Operation> ghosts = new ArrayList<>(0);

  Follower(Lane lane, Services services) {
    this.lane = lane;
    this.services = services;
    int keys = Math.max(1, services.limits().keys() / lane.target.lanes.length);
    budget = new Budget(Budget.ONLINE.possibilities(), keys);
    translator = new Translator(lane.target, keys);
    doubts = new Doubts(lane.target, services.targets());
    scorer = new Scorer(lane, doubts, translator, services);
    blindness = new Blindness(family().isCollection());
    start = lane.target.traits.start();
  }

  void event(Call call) {
    if (call.invokedAt() == 0) {
      begin(call);
      invoked(call);
    } else if (call.note != SKIPPED && pending.remove(call)) {
      responded(call, call.ending());
    }
    heedDoubt();
  }

  /** Takes an invocation and its response with nothing between, so that it is never pending. */
  void whole(Call call) {
    Tracker current = tracker;
    if (current == null
        || call.ending() != Call.RETURNED
        || call.method.role != Role.OPERATION
        || !translator.steady(call)
        || doubts.attentive()) {
      event(call);
      event(call);
      return;
    }
    begin(call);
    translator.invocation(call, Call.RETURNED);
    translator.response(call, Call.RETURNED);
    current.invoke(call);
    call.respondAt(++clock);
    scorer.expectVerdict();
    current.respond(call);
    scorer.responded(call);
    heedDoubt();
  }

  private void begin(Call call) {
    call.invokeAt(++clock);
    if (scorer.overlaps != null) {
      scorer.overlaps.invoked(call, pending.isEmpty(), start != null);
    }
  }

  private void heedDoubt() {
    if (scorer.restarting) {
      scorer.restarting = false;
      beginGap(Unchecked.UNKNOWN_STATE);
    }
  }

  /** Counts an event of a disabled watch, running none of the code that may have disabled it. */
  void discard(Call call) {
    abandonTracker();
    if (call.invokedAt() == 0) {
      call.invokeAt(++clock);
      call.note = SKIPPED;
      count(call, Unchecked.ERROR);
    } else if (pending.remove(call)) {
      count(call, Unchecked.ERROR);
    }
  }

  private void invoked(Call call) {
    byte ending = call.ending();
    boolean operation = call.method.role == Role.OPERATION;
    if (ending == Call.NO_EFFECT || ending == Call.WITHDRAWN) {
      skip(call, ending, operation);
    } else if (operation && translator.invocation(call, ending)) {
      if (ending != Call.RUNNING) {
        translator.response(call, ending);
      }
      renewIfStandInsChanged();
      if (start != null) {
        Tracker current = tracker != null ? tracker : startTracker(start);
        pending.add(call);
        current.invoke(call);
      } else {
        pending.add(call);
        blindness.overlap(call);
      }
    } else if (call.method.reads) {
      call.note = SKIPPED;
      count(call, Unchecked.UNMODELLED);
    } else {
      beginUnmodelled(call);
    }
  }

  private void skip(Call call, byte ending, boolean operation) {
    call.note = SKIPPED;
    if (ending == Call.NO_EFFECT && operation && start != null) {
      scorer.checked(1);
    } else {
      count(call, operation ? blindness.reason() : Unchecked.UNMODELLED);
    }
  }

  private void beginUnmodelled(Call call) {
    blindness.beginUnmodelled(start != null && ghosts.isEmpty(), pending.list());
    call.restate(call.name(), null, null);
    call.note = UNMODELLED;
    pending.add(call);
    dropTracker();
  }

  private void responded(Call call, byte ending) {
    if (call.note == UNMODELLED) {
      count(call, Unchecked.UNMODELLED);
      resume(blindness.endUnmodelled(call, ending));
      return;
    }
    if (start == null) {
      call.end(Status.UNKNOWN, null);
      count(call, blindness.reason());
      return;
    }
    if (call.status() == Status.OPEN) {
      translator.response(call, ending);
      if (translator.changedMeaning()) {
        count(call, Unchecked.UNKNOWN_STATE);
        restart();
        return;
      }
    }
    if (ending == Call.WITHDRAWN) {
      scorer.expectStandIn();
    }
    call.respondAt(++clock);
    if (tracker != null) {
      doubts.responding(call);
      scorer.expectVerdict();
      tracker.respond(call);
      scorer.responded(call);
      if (doubts.presumingStart() && call.method.mapping.takes()) {
        tracker.settle();
        doubts.fitted(call);
      }
    }
  }

  private void renewIfStandInsChanged() {
    Keys keys = translator.keys();
    boolean keysLost = keys != null && keys.forgot() && start != null && start.known();
    if (translator.changedMeaning() || keysLost) {
      restart();
    }
  }

  /** Forgets the state, with no gap in the events. */
  void restart() {
    if (start != null) {
      dropTracker();
      resume(Start.UNKNOWN);
    }
  }

  void beginGap(Unchecked reason) {
    blindness.beginGap(reason);
    ghosts.clear();
    dropTracker();
  }

  /**
   * Ends a gap, with so many takers still running unseen.
   *
   * @param held the most that the queue holds, besides what pending calls add, if that is known
   */
  void endGap(int takers, long held) {

    for (int i = 0; i < takers && family().isCollection(); i++) {
      String take = family() == Family.DEQUE ? "take-first" : "take";
      Operation ghost = new Operation(new Caller(-1 - i, "unseen-" + i), take, null, null);
      ghost.invokeAt(++clock);
      ghosts.add(ghost);
    }
    resume(blindness.endGap(held, pending.list()));
  }

  int ghosts() {
    return ghosts.size();
  }

  /** Notes that only so many of the unseen takers are still running. */
  void ghostsLeft(int takers) {
    while (ghosts.size() > takers) {
      Operation ghost = ghosts.remove(ghosts.size() - 1);
      if (tracker != null) {
        ghost.end(Status.UNKNOWN, null);
        ghost.respondAt(++clock);
        scorer.expectStandIn();
        scorer.expectVerdict();
        tracker.respond(ghost);
      }
    }
  }

  /** Starts afresh, unless there is no start yet. */
  private void resume(@Nullable Start from) {
    start = from;
    // A queue's tracker starts at once, so that its size is asked for at once.
    if (from == null || (pending.isEmpty() && ghosts.isEmpty() && !family().isCollection())) {
      return;
    }
    Tracker fresh = startTracker(from);
    List<Operation> running = new ArrayList<>(pending.list());
    running.addAll(ghosts);
    running.sort((a, b) -> Long.compare(a.invokedAt(), b.invokedAt()));
    for (Operation call : running) {
      call.note = null;
      call.inherit();
      fresh.invoke(call);
    }
  }

  private Tracker startTracker(Start from) {
    doubts.starting(from);
    tracker = Trackers.create(lane.target.traits.spec(), from, budget, scorer);
    return tracker;
  }

  private void dropTracker() {
    Tracker old = tracker;
    tracker = null;
    start = null;
    if (old != null) {
      old.settle();
    }
  }

  /** Recovers from an exception in the middle of an event, whose call may be in any state. */
  void fail(@Nullable Call call) {
    abandonTracker();
    lane.close(Unchecked.ERROR);
    if (call == null) {
      return;
    }
    boolean wasPending = pending.remove(call);
    if (wasPending || call.respondedAt() == Operation.NEVER) {
      if (!wasPending || call.note != UNMODELLED) {
        beginUnmodelled(call);
      } else {
        pending.add(call);
      }
      if (call.ending() != Call.RUNNING) {
        pending.remove(call);
        responded(call, Call.UNKNOWN_EFFECT);
      }
    }
  }

  private void abandonTracker() {
    tracker = null;
    scorer.writeOff();
    beginGap(Unchecked.ERROR);
  }

  /**
   * Ends the calls whose responses were not recorded. Only for when all that is buffered is void.
   */
  void endLostCalls() {
    end(pending.lost());
  }

  /** The same, for any other time. */
  void endLostCallsInOrder() {
    end(pending.lostAndPassed(lane.buffer));
  }

  private void end(List<Call> calls) {
    for (Call call : calls) {
      if (pending.remove(call)) {
        byte ending = call.ending();
        responded(call, ending == Call.RUNNING ? Call.UNKNOWN_EFFECT : ending);
      }
    }
  }

  /** Counts all that is left, since no more events will come. */
  void finish() {
    beginGap(Unchecked.UNFINISHED);
    for (Call call : pending.list()) {
      pending.remove(call);
      count(call, Unchecked.UNFINISHED);
    }
    scorer.publish();
  }

  /** Gives the verdicts that are due, and publishes the counts. */
  void settle() {
    if (tracker != null) {
      tracker.settle();
    }
    Keys keys = translator.keys();
    if (keys != null && keys.crowded()) {
      sweep();
    }
    if (translator.keysUnknown()) {
      services.hints().keysUnknown(lane.target.binding.watch);
    }
    if (translator.allTie()) {
      services.hints().orderUnjudged(lane.target.binding.watch);
    }
    scorer.publish();
  }

  void sweep() {
    translator.sweep(pending);
    renewIfStandInsChanged();
  }

  /** The tracker, unless the follower is blind or has had no call since it could see. */
  @Nullable Tracker tracker() {
    return tracker;
  }

  long footprint() {
    return 400
        + (scorer.overlaps == null ? 0 : scorer.overlaps.footprint())
        + translator.footprint()
        + (tracker == null ? 0 : tracker.footprint());
  }

  /** A call that concerns every lane is counted on the first. */
  private void count(Call call, Unchecked reason) {
    boolean counts = call.method.role == Role.OPERATION || lane.index == 0;
    if (counts && call.ending() != Call.WITHDRAWN) {
      lane.target.binding.watch.countUnchecked(reason, 1);
    }
  }

  private Family family() {
    return lane.target.binding.plan.family();
  }
}
