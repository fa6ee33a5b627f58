package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.record.Drained;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.values.Keys;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts one stream's events. An operation goes to the {@link CurrentTracker}, and a call that
 * cannot matter is only counted. Any other call, or a gap, makes the state {@linkplain GapState
 * unknown}. The driver then only keeps the list of pending calls.
 */
final class TrackerDriver {
  /** The most removals of one call that are tracked as running at once. */
  private static final int MOST_PARTS = 256;

  final EventStream stream;
  final AssumptionFilter assumptions;
  final VerdictCounter verdicts;
  final CurrentTracker tracker;
  final Pending pending = new Pending();
  final GapState gapState;
  private final Translator translator;

  TrackerDriver(EventStream stream, Services services, SearchCredit credit) {
    this.stream = stream;
    int keys = Math.max(1, services.limits().keys() / stream.target.streams.length);
    translator = new Translator(stream.target, keys);
    assumptions = new AssumptionFilter(stream.target, services.targets());
    verdicts = new VerdictCounter(stream, assumptions, translator, services);
    tracker =
        new CurrentTracker(
            stream,
            keys,
            services.limits().memory() / services.limits().threads(),
            credit,
            assumptions,
            verdicts);
    gapState = new GapState(stream.target.binding.plan.family().isCollection());
  }

  void event(RecordedCall call) {
    if (call.method.perElement != null && inParts(call)) {
      return;
    }
    if (call.invokedAt() == 0) {
      begin(call);
      invoked(call);
    } else if (pending.remove(call)) {
      if (call.ending() == RecordedCall.UNKNOWN_EFFECT) {
        call.overlapped = !pending.isEmpty() || tracker.nextPosition() > call.invokedAt() + 1;
      }
      responded(call, call.ending());
    }
    heedDoubt();
  }

  /**
   * Takes an event of a {@code drainTo} as that of each removal, if those were known from the
   * start.
   */
  private boolean inParts(RecordedCall call) {
    if (call.invokedAt() == 0) {
      List<RecordedCall> removals = removals(call);
      if (removals.isEmpty() || removals.size() > MOST_PARTS) {
        return false;
      }
      call.invokeAt(tracker.nextPosition());
      call.restate(call.name(), null, removals);
    }
    if (!(call.argument() instanceof List<?> parts)) {
      return false;
    }
    parts.forEach(part -> event((RecordedCall) part));
    return true;
  }

  private static List<RecordedCall> removals(RecordedCall call) {
    return call.ending() == RecordedCall.RETURNED && call.result() instanceof Drained drained
        ? drained.removals(call)
        : List.of();
  }

  /** Takes an invocation and its response with nothing between, so that it is never pending. */
  void whole(RecordedCall call) {
    if (gapState.inGap()
        && call.ending() == RecordedCall.RETURNED
        && call.method.role == Role.OPERATION) {
      // A gap ends only if its events are passed faster than the callers fill the buffer again.
      begin(call);
      call.end(Status.UNKNOWN, null);
      verdicts.unchecked(call, gapState.reason());
      return;
    }
    if (tracker.get() == null
        || call.ending() != RecordedCall.RETURNED
        || call.method.role != Role.OPERATION
        || !translator.steady(call)
        || assumptions.attentive()) {
      List<RecordedCall> removals = call.method.perElement == null ? List.of() : removals(call);
      if (removals.isEmpty()) {
        event(call);
        event(call);
      }
      removals.forEach(this::whole);
      return;
    }
    begin(call);
    translator.invocation(call, RecordedCall.RETURNED);
    translator.response(call, RecordedCall.RETURNED);
    tracker.invokeAndRespond(call);
    heedDoubt();
  }

  private void begin(RecordedCall call) {
    call.invokeAt(tracker.nextPosition());
    if (verdicts.overlaps != null) {
      verdicts.overlaps.invoked(call, pending.isEmpty(), tracker.following());
    }
  }

  private void heedDoubt() {
    if (verdicts.restarting) {
      verdicts.restarting = false;
      beginGap(Unchecked.UNKNOWN_STATE);
    }
  }

  /** Counts an event of a disabled watch, running none of the code that may have disabled it. */
  void discard(RecordedCall call) {
    abandonTracker();
    if (call.invokedAt() == 0) {
      call.invokeAt(tracker.nextPosition());

      verdicts.unchecked(call, Unchecked.ERROR);
    } else if (pending.remove(call)) {
      verdicts.unchecked(call, Unchecked.ERROR);
    }
  }

  private void invoked(RecordedCall call) {
    byte ending = call.ending();
    boolean operation = call.method.role == Role.OPERATION;
    if (ending == RecordedCall.NO_EFFECT || ending == RecordedCall.WITHDRAWN) {
      skip(call, ending, operation);
    } else if (operation && translator.invocation(call, ending)) {
      if (ending != RecordedCall.RUNNING) {
        translator.response(call, ending);
      }
      renewIfStandInsChanged();
      pending.add(call);
      if (tracker.following()) {
        tracker.invoke(call);
      } else {
        gapState.overlap(call);
      }
    } else if (call.method.reads) {

      verdicts.unchecked(call, Unchecked.UNMODELLED);
    } else {
      beginUnmodelled(call);
    }
  }

  private void skip(RecordedCall call, byte ending, boolean operation) {

    if (ending == RecordedCall.NO_EFFECT
        && (operation || call.method.perElement != null)
        && tracker.following()) {
      verdicts.checked(1);
    } else {
      verdicts.unchecked(call, operation ? gapState.reason() : Unchecked.UNMODELLED);
    }
  }

  private void beginUnmodelled(RecordedCall call) {
    gapState.beginUnmodelled(
        call, tracker.following() && tracker.unseenTakers() == 0, pending.list());
    call.restate(call.name(), null, null);

    pending.add(call);
    tracker.drop();
  }

  private void responded(RecordedCall call, byte ending) {
    if (gapState.isUnmodelled(call)) {
      verdicts.unchecked(call, Unchecked.UNMODELLED);
      tracker.resume(gapState.endUnmodelled(call, ending), pending.list());
      return;
    }
    if (!tracker.following()) {
      call.end(Status.UNKNOWN, null);
      verdicts.unchecked(call, gapState.reason());
      return;
    }
    if (call.status() == Status.OPEN) {
      translator.response(call, ending);
      if (translator.changedMeaning()) {
        verdicts.unchecked(call, Unchecked.UNKNOWN_STATE);
        restart();
        return;
      }
    }
    if (ending == RecordedCall.WITHDRAWN) {
      verdicts.expectStandIn();
    }
    assumptions.responding(call);
    tracker.respond(call);
    if (assumptions.presumingStart() && call.method.mapping.takes()) {
      tracker.settle();
      assumptions.fitted(call);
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
    gapState.beginGap(reason);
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
    tracker.resume(gapState.endGap(held, pending.list()), pending.list());
  }

  /** Recovers from an exception in the middle of an event, whose call may be in any state. */
  void fail(@Nullable RecordedCall call) {
    abandonTracker();
    stream.close(Unchecked.ERROR);
    if (call == null) {
      return;
    }
    boolean wasPending = pending.remove(call);
    if (wasPending || call.respondedAt() == Operation.NEVER) {
      if (!wasPending || !gapState.isUnmodelled(call)) {
        beginUnmodelled(call);
      } else {
        pending.add(call);
      }
      if (call.ending() != RecordedCall.RUNNING) {
        pending.remove(call);
        responded(call, RecordedCall.UNKNOWN_EFFECT);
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
    end(pending.lostAndPassed(stream.buffer));
  }

  private void end(List<RecordedCall> calls) {
    for (RecordedCall call : calls) {
      if (pending.remove(call)) {
        byte ending = call.ending();
        responded(call, ending == RecordedCall.RUNNING ? RecordedCall.UNKNOWN_EFFECT : ending);
      }
    }
  }

  /** Counts all that is left, since no more events will come. */
  void finish() {
    beginGap(Unchecked.UNFINISHED);
    for (RecordedCall call : pending.list()) {
      pending.remove(call);
      verdicts.unchecked(call, Unchecked.UNFINISHED);
    }
    verdicts.publish();
  }

  /** Gives the verdicts that are due, and publishes the counts. */
  void settle() {
    tracker.settle();
    Keys keys = translator.keys();
    if (keys != null && keys.crowded()) {
      sweep();
    }
    verdicts.publish();
  }

  void sweep() {
    translator.sweep(pending);
    renewIfStandInsChanged();
  }

  long footprint() {
    Tracker current = tracker.get();
    return 400
        + (verdicts.overlaps == null ? 0 : verdicts.overlaps.footprint())
        + translator.footprint()
        + (current == null ? 0 : current.footprint());
  }
}
