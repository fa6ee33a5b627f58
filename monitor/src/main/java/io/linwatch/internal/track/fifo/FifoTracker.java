package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import java.util.List;

/**
 * Tracks a queue, a semiqueue or a stuttering queue, and gives each verdict at its response.
 *
 * <p>After a violation or a spent budget it starts a new epoch: all that the queue may hold becomes
 * the unknown part, so the rest of the same fault is not reported again, and checking is exact once
 * that many elements have left.
 */
public final class FifoTracker implements Tracker {
  private static final int BYTES_PER_CALL = 96;

  private final Discipline discipline;
  private final int budget;
  private final Verdicts verdicts;
  private Epoch epoch;
  private int epochs;

  /** Order and count are judged apart. Once that matters, one verdict is unchecked to show it. */
  private boolean approximationCounted;

  private long position = Long.MIN_VALUE;

  public FifoTracker(CollectionSpec<?> spec, Start start, Budget budget, Verdicts verdicts) {
    discipline = Discipline.of(spec);
    this.budget = budget.possibilities();
    this.verdicts = verdicts;
    this.epoch = new Epoch(discipline, start.known() ? 0 : start.atMost(), position, this.budget);
  }

  @Override
  public void invoke(Operation call) {
    position = call.invokedAt();
    epoch.fifo().invoke(call);
  }

  @Override
  public boolean invokeAndRespond(Operation call) {
    // Whether the queue may be full depends on the enqueue that is responding too.
    if (discipline.bounded()) {
      invoke(call);
    }
    respond(call);
    return false;
  }

  @Override
  public void respond(Operation call) {
    OperationType type = discipline.typeOf(call);
    if (type.inserts() && call.argument() == null && call.status() == Status.OK) {
      throw CollectionSpec.needsValue(call);
    }
    position = call.respondedAt();
    switch (epoch.respond(call, type)) {
      case FITS -> {
        giveVerdict(call, type);
        if (epoch.waitedTooLong()) {
          startOver();
        }
      }
      case VIOLATES -> {
        verdicts.accuse(call);
        startOver();
      }
      case OVER_BUDGET -> {
        verdicts.unchecked(Unchecked.TOO_MANY_STATES, call);
        startOver();
      }
    }
  }

  private void giveVerdict(Operation call, OperationType type) {
    SharedCalls calls = epoch.fifo().calls;
    if (call.status() == Status.UNKNOWN) {
      verdicts.unchecked(Unchecked.UNKNOWN_EFFECT, 1);
    } else if (epoch.unjudged() || calls.inherited(call)) {
      verdicts.unchecked(Unchecked.UNKNOWN_STATE, call);
    } else if (type.reads() && discipline.reach() > 1 && type.element(call) != null) {
      verdicts.unchecked(Unchecked.UNMODELLED, 1);
    } else if (!type.inserts() && calls.excused(call)) {
      verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
    } else if (epoch.fifo().approximated && !approximationCounted) {
      approximationCounted = true;
      verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
    } else {
      verdicts.checked(1);
    }
  }

  /** Forgets what the queue holds, but not how much. */
  private void startOver() {
    List<Operation> pending = epoch.fifo().calls.pending();
    epoch = new Epoch(discipline, epoch.mostHeld(), position, budget);
    epochs++;
    pending.forEach(epoch.fifo()::invoke);
  }

  @Override
  public boolean wantsBound() {
    return epoch.wantsBound();
  }

  @Override
  public int epoch() {
    return epochs;
  }

  @Override
  public void bound(long elements) {
    epoch.bound(elements);
  }

  @Override
  public void boundLength(long elements) {
    epoch.boundLength(elements);
  }

  @Override
  public long possibilities() {
    return epoch.fifo().possibilities().size();
  }

  @Override
  public long footprint() {
    SharedCalls calls = epoch.fifo().calls;
    long kept = calls.log.end() - calls.log.start() + calls.pendingCount() + epoch.journal().size();
    return 800
        + BYTES_PER_CALL * (kept + calls.valuesRemembered())
        + 60L * calls.log.slots()
        + 200 * possibilities();
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      epoch.journal().resize(0);
      epoch.fifo().release();
    }
    SharedCalls calls = epoch.fifo().calls;
    if (footprint() > bytes && (calls.log.end() > calls.log.start() || possibilities() > 1)) {
      startOver();
    }
  }
}
