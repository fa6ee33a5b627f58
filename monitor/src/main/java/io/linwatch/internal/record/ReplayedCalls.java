package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import org.jspecify.annotations.Nullable;

/** Records the two ends of a call on an object that is checked against its {@link Replica}. */
final class ReplayedCalls {
  private ReplayedCalls() {}

  /** Records the invocation, or else counts the call as unchecked and returns false. */
  static boolean begin(
      Frame frame,
      Target target,
      Replica replica,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    EventStream stream = target.streams[0];
    Replica.Call call = replica.call(frame.site.number, a0, a1, a2, frame.stack.replayed());
    Unchecked missed =
        Invocations.begin(
            frame.registration, stream, frame.site, frame.stack.caller(), null, 0, call);
    if (missed != null) {
      target.binding.watch.countUnchecked(missed, 1);
      return false;
    }
    // After the invocation, so that the checker knows of every call that has a time.
    frame.replayed = true;
    call.begin(target);
    return true;
  }

  static void end(
      Frame frame,
      RecordedCall recorded,
      ExceptionLog exceptions,
      @Nullable Object returned,
      @Nullable Throwable thrown) {
    Replica.Call call = frame.replayedCall();
    if (call != null && call.end(returned, thrown)) {
      call.calledFrom(Invocations.callSite(recorded.stream.target));
    }
    if (thrown != null && frame.countedOn == null) {
      exceptions.threw(frame, recorded, thrown);
    }
    frame.replayed = false;
    frame.registration.respond(RecordedCall.RETURNED, null);
  }
}
