package io.linwatch.internal.check.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The finished calls that led to a partition's possibilities, kept as evidence. It goes back to the
 * last call that ran alone and revealed the state, and skips calls that told nothing new.
 *
 * <p>The calls are chained through their notes, newest first, so that keeping one allocates
 * nothing. A {@link Partition} extends this class rather than holding one, to save a cache miss.
 */
sealed class Trail<S> permits Partition {
  /** The most calls kept. */
  static final int LONGEST = 4_096;

  final ListedContext<S> context;
  private @Nullable Operation newest;
  private int length;
  private boolean fromInitial;

  /**
   * Whether replaying the trail gives the partition's possibilities, rather than more than those.
   */
  private boolean exact = true;

  /** Calls invoked up to this position were running where the trail starts. */
  private long startsAt;

  Trail(ListedContext<S> context, boolean fromInitial) {
    this.context = context;
    this.fromInitial = fromInitial;
  }

  final int length() {
    return length;
  }

  final void log(Operation call) {
    call.note = newest;
    newest = call;
    length++;
    context.logged++;
    if (length > LONGEST) {
      shorten(LONGEST / 2);
    }
  }

  /** Starts again at a position before which nothing matters. */
  final void restart(long position) {
    context.logged -= length;
    newest = null;
    length = 0;
    fromInitial = false;
    exact = true;
    startsAt = position;
  }

  /** Lets go of all but the newest calls, of which at least one stays. */
  final void shorten(int keep) {
    if (length <= keep) {
      return;
    }
    Operation oldest = Objects.requireNonNull(newest);
    for (int i = 1; i < keep; i++) {
      oldest = (Operation) Objects.requireNonNull(oldest.note);
    }
    startsAt = ((Operation) Objects.requireNonNull(oldest.note)).respondedAt();
    oldest.note = null;
    context.logged -= length - keep;
    length = keep;
    fromInitial = false;
    exact = false;
  }

  /** The trail as it is now, with the calls that are still pending. */
  final TrailCopy evidence(List<Operation> pending) {
    List<Operation> calls = new ArrayList<>(pending);
    for (Operation call = newest; call != null; call = (Operation) call.note) {
      calls.add(call);
    }
    calls.sort(Comparator.comparingLong(Operation::invokedAt));
    return new TrailCopy(fromInitial ? Start.INITIAL : Start.UNKNOWN, startsAt, calls, exact);
  }
}
