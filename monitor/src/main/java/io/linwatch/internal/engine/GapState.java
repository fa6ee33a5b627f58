package io.linwatch.internal.engine;

import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Sizes;
import io.linwatch.internal.record.Drained;
import io.linwatch.internal.record.RecordedCall;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why a {@link TrackerDriver} cannot see its object's state, and what it will know once it can. It
 * cannot during a gap, and while any unmodelled call is pending.
 */
final class GapState {
  /** Whether the object is a queue, stack or deque, whose length is worth bounding. */
  private final boolean sequence;

  private @Nullable Unchecked gap;

  /** The pending calls that may change anything. */
  private final PendingCalls<RecordedCall> unmodelled = new PendingCalls<>();

  /**
   * While one unmodelled call is the only reason that the state is unknown, the changes that
   * overlap it.
   */
  private long overlapping;

  GapState(boolean sequence) {
    this.sequence = sequence;
  }

  /** How to count a call that is not judged. */
  Unchecked reason() {
    return gap != null ? gap : Unchecked.UNMODELLED;
  }

  boolean inGap() {
    return gap != null;
  }

  boolean unmodelledCallRuns() {
    return unmodelled.size() > 0;
  }

  boolean isUnmodelled(RecordedCall call) {
    return unmodelled.anyBetween(call.invokedAt(), call.invokedAt() + 1);
  }

  void beginGap(Unchecked reason) {
    gap = reason;
  }

  /**
   * Returns the start from which checking resumes, or null if it cannot yet.
   *
   * @param held the most that the queue holds, besides what pending calls add, if that is known
   */
  @Nullable Start endGap(long held, List<RecordedCall> pending) {
    gap = null;
    overlapping = Sizes.UNKNOWN;
    if (unmodelled.size() > 0) {
      return null;
    }
    return held == Sizes.UNKNOWN
        ? Start.UNKNOWN
        : Start.holdingAtMost(held + pending.stream().filter(call -> call.method.inserts).count());
  }

  /**
   * Notes the invocation of a call that may change anything.
   *
   * @param allSeen whether every other call that is running is among the pending
   */
  void beginUnmodelled(RecordedCall call, boolean allSeen, List<RecordedCall> pending) {
    overlapping = allSeen ? 0 : Sizes.UNKNOWN;
    pending.forEach(this::overlap);
    unmodelled.add(call.invokedAt(), call);
  }

  /** Notes an operation that runs meanwhile. */
  void overlap(RecordedCall call) {
    boolean mayAdd = sequence ? call.method.inserts : !call.method.reads;
    if (mayAdd && overlapping != Sizes.UNKNOWN) {
      overlapping++;
    }
  }

  /**
   * Returns the start from which checking resumes, or null if it cannot yet. That is what the call
   * left, plus whatever may have been added meanwhile.
   */
  @Nullable Start endUnmodelled(RecordedCall call, byte ending) {
    unmodelled.remove(call.invokedAt());
    if (unmodelled.size() > 0 || gap != null) {
      return null;
    }
    boolean measured = ending == RecordedCall.RETURNED && call.method.role != Role.OPERATION;
    Object result =
        call.result() instanceof Drained drained ? (Object) drained.left() : call.result();
    long left = measured && result instanceof Long size ? size : Sizes.UNKNOWN;
    if (left == Sizes.UNKNOWN || overlapping == Sizes.UNKNOWN) {
      return Start.UNKNOWN;
    }
    if (left + overlapping == 0) {
      return Start.INITIAL;
    }
    return sequence ? Start.holdingAtMost(left + overlapping) : Start.UNKNOWN;
  }
}
