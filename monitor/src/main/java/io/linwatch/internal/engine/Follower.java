package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.record.Call;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.values.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one lane's events. An operation goes to the {@link CurrentTracker}, and a call that cannot
 * matter is only counted. Any other call, or a gap, leaves the follower {@linkplain Blindness
 * blind}: it then only keeps the list of pending calls.
 */
final class Follower {
  final Lane lane;
  final Doubts doubts;
  final Scorer scorer;
  final CurrentTracker tracker;
  final Pending pending = new Pending();
  final Blindness blindness;
  private final Translator translator;

  Follower(Lane lane, Services services, SearchCredit credit) {
    this.lane = lane;
    int keys = Math.max(1, services.limits().keys() / lane.target.lanes.length);
    translator = new Translator(lane.target, keys);
    doubts = new Doubts(lane.target, services.targets());
    scorer = new Scorer(lane, doubts, translator, services);
    tracker = new CurrentTracker(lane, keys, credit, doubts, scorer);
    blindness = new Blindness(lane.target.binding.plan.family().isCollection());
  }

  void event(Call call) {
    if (call.invokedAt() == 0) {
      begin(call);
      invoked(call);
    } else if (pending.remove(call)) {
      responded(call, call.ending());
    }
    heedDoubt();
  }

  /** Takes an invocation and its response with nothing between, so that it is never pending. */
  void whole(Call call) {
    if (tracker.get() == null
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
    tracker.invoke(call);
    tracker.respond(call);
    heedDoubt();
  }

  private void begin(Call call) {
    call.invokeAt(tracker.nextPosition());
    if (scorer.overlaps != null) {
      scorer.overlaps.invoked(call, pending.isEmpty(), tracker.following());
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
      call.invokeAt(tracker.nextPosition());

      scorer.unchecked(call, Unchecked.ERROR);
    } else if (pending.remove(call)) {
      scorer.unchecked(call, Unchecked.ERROR);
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
      pending.add(call);
      if (tracker.following()) {
        tracker.invoke(call);
      } else {
        blindness.overlap(call);
      }
    } else if (call.method.reads) {

      scorer.unchecked(call, Unchecked.UNMODELLED);
    } else {
      beginUnmodelled(call);
    }
  }

  private void skip(Call call, byte ending, boolean operation) {

    if (ending == Call.NO_EFFECT && operation && tracker.following()) {
      scorer.checked(1);
    } else {
      scorer.unchecked(call, operation ? blindness.reason() : Unchecked.UNMODELLED);
    }
  }

  private void beginUnmodelled(Call call) {
    blindness.beginUnmodelled(
        call, tracker.following() && tracker.unseenTakers() == 0, pending.list());
    call.restate(call.name(), null, null);

    pending.add(call);
    tracker.drop();
  }

  private void responded(Call call, byte ending) {
    if (blindness.isUnmodelled(call)) {
      scorer.unchecked(call, Unchecked.UNMODELLED);
      tracker.resume(blindness.endUnmodelled(call, ending), pending.list());
      return;
    }
    if (!tracker.following()) {
      call.end(Status.UNKNOWN, null);
      scorer.unchecked(call, blindness.reason());
      return;
    }
    if (call.status() == Status.OPEN) {
      translator.response(call, ending);
      if (translator.changedMeaning()) {
        scorer.unchecked(call, Unchecked.UNKNOWN_STATE);
        restart();
        return;
      }
    }
    if (ending == Call.WITHDRAWN) {
      scorer.expectStandIn();
    }
    doubts.responding(call);
    tracker.respond(call);
    if (doubts.presumingStart() && call.method.mapping.takes()) {
      tracker.settle();
      doubts.fitted(call);
    }
  }

  private void renewIfStandInsChanged() {
    Keys keys = translator.keys();
    boolean keysLost = keys != null && keys.forgot() && tracker.startedKnown();
    if (translator.changedMeaning() || keysLost) {
      restart();
    }
  }

  /** Forgets the state, with no gap in the events. */
  void restart() {
    if (tracker.following()) {
      tracker.drop();
      tracker.resume(Start.UNKNOWN, pending.list());
    }
  }

  void beginGap(Unchecked reason) {
    blindness.beginGap(reason);
    tracker.expectUnseenTakers(0);
    tracker.drop();
  }

  /**
   * Ends a gap, with so many takers still running unseen.
   *
   * @param held the most that the queue holds, besides what pending calls add, if that is known
   */
  void endGap(int takers, long held) {
    tracker.expectUnseenTakers(takers);
    tracker.resume(blindness.endGap(held, pending.list()), pending.list());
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
      if (!wasPending || !blindness.isUnmodelled(call)) {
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
    tracker.abandon();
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
      scorer.unchecked(call, Unchecked.UNFINISHED);
    }
    scorer.publish();
  }

  /** Gives the verdicts that are due, and publishes the counts. */
  void settle() {
    tracker.settle();
    Keys keys = translator.keys();
    if (keys != null && keys.crowded()) {
      sweep();
    }
    scorer.publish();
  }

  void sweep() {
    translator.sweep(pending);
    renewIfStandInsChanged();
  }

  long footprint() {
    VerifiedTracker current = tracker.get();
    return 400
        + (scorer.overlaps == null ? 0 : scorer.overlaps.footprint())
        + translator.footprint()
        + (current == null ? 0 : current.footprint());
  }
}
