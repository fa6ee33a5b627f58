package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.spec.Spec;

/**
 * Tracks any spec by listing its possibilities, separately for each partition. Linearizability is
 * local, so the partitions together are linearizable exactly if each is.
 *
 * @param <S> the spec's state
 */
public final class ListedTracker<S> implements Tracker {
  private static final int TRACKER_BYTES = 400;
  private static final int PART_BYTES = 150;
  private static final int CALL_BYTES = 100;
  private static final int POSSIBILITY_BYTES = 300;
  private static final int ELEMENT_BYTES = 64;

  private final Spec<S> spec;
  private final ListedContext<S> context;
  private final Partitions<S> parts;

  /** The partition of each pending call. */
  private final PendingCalls<Partition<S>> pending = new PendingCalls<>();

  public ListedTracker(Spec<S> spec, Start start, Budget budget, Verdicts verdicts) {
    this.spec = spec;
    boolean empty = spec instanceof CollectionSpec<S> && start.atMost() == 0;
    context = new ListedContext<>(spec, budget.possibilities(), verdicts);
    parts = new Partitions<>(context, start.known() || empty, budget.keys());
  }

  @Override
  public void invoke(Operation operation) {
    Partition<S> part = parts.of(context.steps.partition(operation));
    pending.add(operation.invokedAt(), part);
    part.invoke(operation);
  }

  @Override
  public void respond(Operation operation) {
    Partition<S> part = pending.remove(operation.invokedAt());
    part.respond(operation);
    parts.release(part);
  }

  @Override
  public boolean invokeAndRespond(Operation operation) {
    Partition<S> part = parts.of(context.steps.partition(operation));
    boolean toldNothing = part.invokeAndRespond(operation);
    parts.release(part);
    return toldNothing;
  }

  @Override
  public long possibilities() {
    return Math.max(1, parts.size() + context.surplus);
  }

  @Override
  public long footprint() {
    return TRACKER_BYTES
        + parts.overhead()
        + (long) parts.size() * PART_BYTES
        + context.logged * CALL_BYTES
        + context.surplus * POSSIBILITY_BYTES
        + (long) elements() * ELEMENT_BYTES;
  }

  /** Shortens the journals first, because that seldom costs coverage, and then of idle keys. */
  @Override
  public void trim(long bytes) {
    for (int keep = Overlap.LONGEST_JOURNAL / 8; keep > 0 && footprint() > bytes; keep /= 8) {
      parts.shortenJournals(keep);
    }
    for (int before = Integer.MAX_VALUE; footprint() > bytes && parts.size() < before; ) {
      before = parts.size();
      parts.evict(before - 1 - (footprint() - bytes) / PART_BYTES);
    }
  }

  private int elements() {
    Partition<S> whole = parts.whole();
    S state = whole == null ? null : whole.state();
    return state != null && spec instanceof BuiltIn<S> builtIn ? builtIn.size(state) : 0;
  }
}
