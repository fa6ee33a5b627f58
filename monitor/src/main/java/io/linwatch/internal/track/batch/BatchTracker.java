package io.linwatch.internal.track.batch;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a collection by buffering its events and running them through its {@link
 * BatchPossibilities}.
 *
 * <p>Within a run, the results of calls that respond later in the same run are known, which spares
 * nearly all branching. At its end no pending call's result has been used, so the possibilities are
 * exactly those of the history so far. Results shown early by the window are never read.
 *
 * <p>Knowing results can only make a run fail sooner. So a run that fails before its last event is
 * rolled back and cut after the failing one, and a run that fails at its last event has found the
 * first response that no linearization explains.
 */
public final class BatchTracker implements Tracker {
  private static final int BATCH = 4_096;
  private static final int SLOTS = 64;

  /** A call, its operation and its place in the possibilities. */
  private static final int BYTES_PER_CALL = 200;

  private final CollectionSpec<?> spec;
  private final BatchPossibilities.Factory factory;
  private final Budget budget;
  private final Verdicts verdicts;

  /** The calls that are pending at the end of the buffer, by the low bits of their positions. */
  private final @Nullable BatchCall[] unanswered = new BatchCall[SLOTS];

  /** Those whose slots were taken. */
  private final PendingCalls<BatchCall> displaced = new PendingCalls<>();

  /** Those that are pending where the possibilities have got to. */
  private final PendingByType pending = new PendingByType();

  private final RecentRemovals recentRemovals = new RecentRemovals();
  private BatchPossibilities possibilities;
  private int epoch;
  private long position;

  private BatchCall[] events = new BatchCall[16];
  private boolean[] responses = new boolean[16];
  private int buffered;

  /** The verdicts of the present run, which count only once it is committed. */
  private int checked;

  private int unknownState;
  private int unknownEffect;
  private int forgotten;
  private boolean overBudget;

  /**
   * Whether a trim lost the state. The next verdict is then unchecked, so that the loss is counted.
   */
  private boolean trimmed;

  public BatchTracker(
      CollectionSpec<?> spec,
      BatchPossibilities.Factory factory,
      Start start,
      Budget budget,
      Verdicts verdicts) {
    this.spec = spec;
    this.factory = factory;
    this.budget = budget;
    this.verdicts = verdicts;

    possibilities = factory.create(start, pending, budget);
  }

  @Override
  public void invoke(Operation operation) {
    BatchCall call = new BatchCall(operation, spec.typeOf(operation));
    int slot = (int) call.start & (SLOTS - 1);
    if (unanswered[slot] == null) {
      unanswered[slot] = call;
    } else {
      displaced.add(call.start, call);
    }
    position = call.start;
    buffer(call, false);
  }

  @Override
  public void respond(Operation operation) {
    int slot = (int) operation.invokedAt() & (SLOTS - 1);
    BatchCall call = unanswered[slot];
    if (call != null && call.start == operation.invokedAt()) {
      unanswered[slot] = null;
    } else {
      call = displaced.remove(operation.invokedAt());
    }
    call.respond();
    position = call.end;
    buffer(call, true);
  }

  private void buffer(BatchCall call, boolean response) {
    if (buffered == events.length) {
      events = Arrays.copyOf(events, buffered * 2);
      responses = Arrays.copyOf(responses, buffered * 2);
    }
    events[buffered] = call;
    responses[buffered++] = response;
    if (buffered == BATCH) {
      settle();
    }
  }

  @Override
  public void settle() {
    int from = 0;
    int to = buffered;
    while (from < buffered) {
      List<BatchCall> before = pending.all();
      int stop = run(from, to);
      if (stop < to - 1 && !overBudget) {
        possibilities.rollBack();
        pending.reset(before);
        to = stop + 1;
        continue;
      }
      commit(from, stop);
      if (stop < to) {
        fail(events[stop++]);
      }
      possibilities.commit();
      from = stop;
      to = buffered;
    }
    Arrays.fill(events, 0, buffered, null);
    buffered = 0;
  }

  /** Returns the index of the event at which the possibilities ran out, or {@code to}. */
  private int run(int from, int to) {
    pending.horizon = responses[to - 1] ? events[to - 1].end : events[to - 1].start;
    checked = 0;
    unknownState = 0;
    unknownEffect = 0;
    forgotten = 0;
    overBudget = false;
    int i = from;
    try {
      for (; i < to; i++) {
        BatchCall call = events[i];
        if (responses[i]) {
          pending.of(call).remove(call.start);
          if (!count(call, judge(call, from, i))) {
            break;
          }
        } else {
          pending.of(call).add(call.start, call);
          possibilities.invoke(call);
        }
      }
    } catch (OverBudget e) {
      overBudget = true;
    }
    return i;
  }

  private Fit judge(BatchCall call, int from, int index) {
    if (call.impossible && !call.inherited) {
      return Fit.NONE;
    }
    if (!call.type.reads()) {
      return possibilities.respond(call);
    }
    boolean excused = !call.sure() || (call.value != null && sawTaken(call, from, index));
    if (excused || (call.value != null && recentRemovals.forgot(call))) {
      possibilities.excuse(call);
      return excused ? Fit.CHECKED : Fit.FORGOTTEN;
    }
    return possibilities.respond(call);
  }

  private boolean sawTaken(BatchCall peek, int from, int index) {
    for (int i = index - 1; i >= from && events[i] != peek; i--) {
      BatchCall call = events[i];
      if (responses[i]
          && RecentRemovals.shows(call, peek.start)
          && call.element().equals(peek.value)) {
        return true;
      }
    }
    return recentRemovals.saw(peek);
  }

  private boolean count(BatchCall call, Fit fit) {
    if (fit == Fit.NONE) {
      return false;
    } else if (call.unseen()) {
      unknownEffect++;
    } else if (call.inherited || fit == Fit.UNKNOWN_STATE) {
      unknownState++;
    } else if (fit == Fit.FORGOTTEN) {
      forgotten++;
    } else {
      checked++;
    }
    return true;
  }

  private void commit(int from, int to) {
    long firstPeek = pending.peekers.firstStart();
    if (pending.peekers.size() == 0) {
      recentRemovals.clear(Long.MIN_VALUE);
    }
    for (int i = from; i < to && pending.peekers.size() > 0; i++) {
      if (responses[i] && RecentRemovals.shows(events[i], firstPeek)) {
        recentRemovals.add(events[i]);
      }
    }

    if (trimmed && unknownState == 0 && checked > 0) {
      checked--;
      unknownState++;
    }
    trimmed &= unknownState == 0;
    if (checked > 0) {
      verdicts.checked(checked);
    }
    unchecked(Unchecked.UNKNOWN_STATE, unknownState);
    unchecked(Unchecked.UNKNOWN_EFFECT, unknownEffect);
    unchecked(Unchecked.TOO_MANY_STATES, forgotten);
  }

  private void unchecked(Unchecked reason, int operations) {
    if (operations > 0) {
      verdicts.unchecked(reason, operations);
    }
  }

  private void fail(BatchCall call) {
    if (overBudget) {
      verdicts.unchecked(Unchecked.TOO_MANY_STATES, 1);
    } else {
      verdicts.accuse(call.operation);
    }
    restart();
  }

  /** Falls back on an unknown state, in which the pending calls may have had their effect. */
  private void restart() {
    epoch++;
    pending.all().forEach(call -> call.inherited = true);
    recentRemovals.clear(Long.MIN_VALUE);
    possibilities = factory.create(Start.UNKNOWN, pending, budget);
  }

  @Override
  public boolean wantsBound() {
    return possibilities.wantsBound();
  }

  @Override
  public int epoch() {
    return epoch;
  }

  @Override
  public void bound(long elements) {
    int promisedFor = epoch;
    settle();
    if (epoch == promisedFor && possibilities.wantsBound()) {
      possibilities.bound(elements, position);
      possibilities.commit();
    }
  }

  @Override
  public long possibilities() {
    return possibilities.count();
  }

  @Override
  public long footprint() {
    long calls = possibilities.size() + pending.size() + buffered / 2;
    return 800 + events.length * 5L + recentRemovals.size() * 80L + calls * BYTES_PER_CALL;
  }

  @Override
  public void trim(long bytes) {
    if (footprint() <= bytes) {
      return;
    }
    settle();
    events = new BatchCall[16];
    responses = new boolean[16];
    if (footprint() > bytes) {
      recentRemovals.clear(position);
    }
    if (footprint() > bytes && possibilities.size() > possibilities.count()) {
      restart();
      trimmed = true;
    }
  }
}
