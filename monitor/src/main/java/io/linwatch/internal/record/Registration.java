package io.linwatch.internal.record;

import org.jspecify.annotations.Nullable;

/**
 * Where a running call has been announced to the checker, so that its end can be announced there
 * too. Each field is set before or straight after the step that it stands for, with no call in
 * between, because any call may overflow the stack.
 */
final class Registration {
  /** The call, if it is recorded on one stream. */
  @Nullable RecordedCall call;

  /** Where the call is counted, if it runs unrecorded on one stream or on an unwatched object. */
  @Nullable UnrecordedCalls unseen;

  long unrecordedKind;

  /** One registration for each stream, if the call concerns them all. */
  Registration @Nullable [] parts;

  /** Moves all of this to a new one, for a call that outlasts its frame. */
  Registration handOver() {
    Registration moved = new Registration();
    moved.call = call;
    moved.unseen = unseen;
    moved.unrecordedKind = unrecordedKind;
    moved.parts = parts;
    call = null;
    unseen = null;
    parts = null;
    return moved;
  }

  /** Records the response, if the invocation was recorded. */
  void respond(byte ending, @Nullable Object result) {
    RecordedCall recorded = call;
    if (recorded != null) {
      recorded.stream.respond(recorded, ending, result);
      call = null;
    }
  }

  /** Ends what is still open, without a response. Each step is safe to repeat after a failure. */
  void release() {
    if (call != null) {
      call.lost = true;
      call = null;
    }
    if (unseen != null) {
      unseen.end(unrecordedKind);
      unseen = null;
    }
    if (parts != null) {
      for (Registration part : parts) {
        if (part != null) {
          part.release();
        }
      }
      parts = null;
    }
  }
}
