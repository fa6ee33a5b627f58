package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.OperationType;

/**
 * An upper bound on a collection's length, kept by counting the calls that have responded. It still
 * holds after a tracker has forgotten the contents, and says when they must all have left.
 */
public final class LengthBound {
  /** As many elements as to be no limit, with room left for arithmetic. */
  public static final long UNLIMITED = 1L << 60;

  private long held;
  private long added;

  public LengthBound(long atFirst) {
    held = Math.min(atFirst, UNLIMITED);
  }

  /** The most that the collection holds if no pending call has taken effect. It may be negative. */
  public long held() {
    return held;
  }

  /** The most that it holds, whatever the pending calls have done. */
  public long most(int pendingInserts) {
    return Math.max(0, held + pendingInserts);
  }

  /** The insertions counted since the start. */
  public long added() {
    return added;
  }

  /** Counts a response. A removal counts only if it is {@code trusted} to have taken an element. */
  public void count(Operation call, OperationType type, boolean trusted) {
    if (type.inserts() && call.status() != Status.FAILED && !type.refused(call)) {
      held++;
      added++;
    } else if (trusted && type.removes() && call.status() == Status.OK && call.result() != null) {
      held--;
    }
  }

  /** Allows for a wrong result: a removal may have taken nothing, or a refusal added something. */
  public void allowOneMore() {
    held = Math.max(held + 1, 0);
  }

  /**
   * Notes that the collection holds at most so many elements. A pending removal may have taken one
   * more already, which would otherwise be counted twice.
   */
  public void limit(long elements, int pendingRemovals) {
    held = Math.min(held, Math.min(elements, UNLIMITED) + pendingRemovals);
  }
}
