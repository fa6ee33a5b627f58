package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a queue with a small capacity exactly, by asking a listing tracker as well.
 *
 * <p>The symbolic tracker judges the order and the count apart, and a history can fail only on both
 * together. With room for two, let enqueue(a) overlap all else: enqueue(b), enqueue(c), and then a
 * dequeue that returns a. The order puts a first and the count puts it last. Tying the two together
 * means fixing the order of the held elements, which is what listing does.
 *
 * <p>When the listing outgrows its budget it is dropped, until the queue is next idle and empty.
 */
final class BoundedQueueTracker implements Tracker {
  /** The largest capacity for which listing is tried. */
  static final int SMALL = 16;

  /** The responses to wait after the listing was too dear, so that its cost stays small. */
  private static final int REST = 10_000;

  private final CollectionSpec<?> spec;
  private final TrackerFactory listing;
  private final Budget listingBudget;
  private final Verdicts verdicts;
  private final LatestVerdict first = new LatestVerdict();
  private final LatestVerdict second = new LatestVerdict();
  private final FifoTracker symbolic;
  private @Nullable Tracker listed;
  private int resting;

  BoundedQueueTracker(
      Discipline discipline,
      Start start,
      Budget budget,
      Verdicts verdicts,
      TrackerFactory listing) {
    this.spec = discipline.spec();
    this.listing = listing;
    this.listingBudget = new Budget(Math.max(1, budget.possibilities() / 8), budget.keys());
    this.verdicts = verdicts;
    this.symbolic = new FifoTracker(discipline, start, budget, first);
    this.listed = listing.create(spec, start, listingBudget, second);
  }

  @Override
  public void invoke(Operation call) {
    symbolic.invoke(call);
    if (listed != null) {
      listed.invoke(call);
    }
  }

  @Override
  public void respond(Operation call) {
    first.clear();
    second.clear();
    symbolic.exactAtCapacity = listed != null;
    symbolic.respond(call);
    if (listed != null && !first.accused) {
      listed.respond(call);
      listed.settle();
    }
    boolean accused = first.accused || second.accused;
    Unchecked unchecked = first.unchecked != null ? first.unchecked : second.unchecked;
    if (accused) {
      verdicts.accuse(call);
    } else if (unchecked != null && (first.unchecked != null || spec.typeOf(call).inserts())) {
      verdicts.unchecked(unchecked, 1);
    } else {
      verdicts.checked(1);
    }
    if (second.accused) {
      symbolic.startOverAfterViolation();
    }
    if (accused || second.unchecked == Unchecked.TOO_MANY_STATES) {
      listed = null;
      resting = !accused ? REST : 0;
    } else if (resting > 0) {
      resting--;
    } else if (listed == null && symbolic.idleAndEmpty()) {
      listed = listing.create(spec, Start.INITIAL, listingBudget, second);
    }
  }

  @Override
  public int epoch() {
    return symbolic.epoch();
  }

  @Override
  public void bound(long elements) {
    symbolic.bound(elements);
  }

  @Override
  public void boundLength(long elements) {
    symbolic.boundLength(elements);
  }

  @Override
  public long possibilities() {
    return listed == null ? symbolic.possibilities() : listed.possibilities();
  }

  @Override
  public long footprint() {
    return symbolic.footprint() + (listed == null ? 0 : listed.footprint());
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      listed = null;
      symbolic.trim(bytes);
    }
  }

  /** One tracker's verdict on the latest response. */
  private static final class LatestVerdict implements Verdicts {
    boolean accused;
    @Nullable Unchecked unchecked;

    void clear() {
      accused = false;
      unchecked = null;
    }

    @Override
    public void checked(int operations) {}

    @Override
    public void unchecked(Unchecked reason, int operations) {
      unchecked = reason;
    }

    @Override
    public void accuse(Operation call) {
      accused = true;
    }
  }
}
