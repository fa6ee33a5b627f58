package io.linwatch.internal.track.priority;

import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.BatchPossibilities;
import io.linwatch.internal.track.batch.Fit;
import io.linwatch.internal.track.batch.PendingByType;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The possibilities of a priority queue that has a capacity.
 *
 * <p>Room ties all elements together, so calls cannot be placed by looking back. Instead the
 * possibilities are listed. The state is a multiset, so they differ only in which pending calls
 * have taken effect: they share one backlog, and its depth does not multiply them.
 *
 * <p>While the contents are unknown, so is the room. Until then the queue is followed as if it had
 * no capacity, which allows more and so raises no false alarm.
 */
final class BoundedPossibilities implements BatchPossibilities {
  private record Saved(
      List<PriorityPossibility> possibilities,
      @Nullable PriorityPossibilities unbounded,
      long knownAt) {}

  private final PendingByType pending;
  private final int capacity;
  private final int budget;
  private final RankOrder order = new RankOrder();
  private final SharedCopies backlog = new SharedCopies(order);
  private final PriorityMerger merger;
  private List<PriorityPossibility> possibilities = List.of(PriorityPossibility.PLAIN);
  private @Nullable PriorityPossibilities unbounded;
  private long knownAt = Long.MIN_VALUE;
  private Saved saved;

  /** Starts empty, or else from what {@code unbounded} allows. */
  BoundedPossibilities(
      @Nullable PriorityPossibilities unbounded,
      PendingByType pending,
      Budget budget,
      int capacity) {
    this.unbounded = unbounded;
    this.pending = pending;
    this.capacity = capacity;
    this.budget = budget.possibilities();
    merger = new PriorityMerger(pending, order, backlog, new HeldSpans(order), this.budget, true);
    saved = new Saved(possibilities, unbounded, knownAt);
  }

  @Override
  public void invoke(BatchCall call) {
    if (unbounded != null) {
      unbounded.invoke(call);
    }
  }

  @Override
  public Fit respond(BatchCall call) {
    if (unbounded != null) {
      return respondUnbounded(call, unbounded);
    }
    boolean unjudged = call.refused() && call.start < knownAt;
    boolean excused = unjudged || !(call.sure() || call.refused());
    List<PriorityPossibility> next =
        new BoundedEvolution(pending, order, backlog, capacity, call)
            .evolve(possibilities, excused, budget);
    if (next.isEmpty()) {
      return Fit.NONE;
    }
    merger.merge(next);
    possibilities = next;
    return unjudged ? Fit.UNKNOWN_STATE : Fit.CHECKED;
  }

  private Fit respondUnbounded(BatchCall call, PriorityPossibilities relaxed) {
    Fit fit = relaxed.respond(call);
    if (fit != Fit.NONE && relaxed.plain()) {
      relaxed.held().forEach(copy -> backlog.add(Copy.timeless(copy.source(), order)));
      unbounded = null;
      knownAt = call.end();
    }
    return fit == Fit.CHECKED && call.type.inserts() ? Fit.UNKNOWN_STATE : fit;
  }

  @Override
  public void excuse(BatchCall peek) {
    if (unbounded != null) {
      unbounded.excuse(peek);
      return;
    }
    possibilities = new ArrayList<>(possibilities);
    possibilities.replaceAll(possibility -> possibility.without(peek));
    merger.merge(possibilities);
  }

  @Override
  public void commit() {
    if (unbounded != null) {
      unbounded.commit();
    }
    backlog.commit();
    saved = new Saved(possibilities, unbounded, knownAt);
  }

  @Override
  public void rollBack() {
    possibilities = saved.possibilities;
    unbounded = saved.unbounded;
    knownAt = saved.knownAt;
    backlog.rollBack();
    if (unbounded != null) {
      unbounded.rollBack();
    }
  }

  @Override
  public boolean wantsBound() {
    return unbounded != null && unbounded.wantsBound();
  }

  @Override
  public void bound(long elements, long position) {
    if (unbounded != null) {
      unbounded.bound(elements, position);
    }
  }

  @Override
  public int count() {
    return unbounded != null ? unbounded.count() : possibilities.size();
  }

  @Override
  public long size() {
    return unbounded != null ? unbounded.size() : (long) backlog.size() + possibilities.size();
  }
}
