package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.Activity;
import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.agent.internal.replica.heap.State;
import io.linwatch.agent.internal.replica.run.Replayer;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Replica;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a replica in step with one object.
 *
 * <p>A conviction needs a search of every order since a copy, so a recent copy is wanted. But a
 * copy takes in any damage that a later call would have revealed. So a new one replaces the replica
 * only if the two are alike, and is otherwise kept in reserve for when the replica falls out of
 * step.
 */
final class ReplicaTracker implements Replica.Following {
  /** How long the calls that overlap a slow one are held back for its result, in nanoseconds. */
  private static final long PATIENCE = 2_000_000_000L;

  private static final long IDLE = 30_000_000_000L;
  private static final int BATCH = 2048;

  /** A stack walk costs microseconds, so only a hundred calls a second note their callers. */
  private static final int MOST_SITES = 256;

  /** With fewer calls in a tick, it is cheaper to copy a small object again than to keep it. */
  private static final int FEW_CALLS = 8;

  /** After so many calls, a copy replaces the replica whether they are alike or not. */
  private static final int LONGEST = 16_384;

  private final Supplier<@Nullable Object> object;
  private final WeakReference<ReplayedClass> type;
  private final Activity activity;
  private final Replica.Listener listener;
  private final long limit;
  private final Copier copier;
  private final ReplayPace pace;
  private final PlacedCalls placed;
  private final Map<CallRecord, TrackedCall> running = new LinkedHashMap<>(2);

  /** Those that have responded and are not yet in the search. */
  private List<TrackedCall> queue = new ArrayList<>(0);

  /** Null while the object cannot be followed, and while the search is {@link #resting}. */
  private @Nullable OrderSearch search;

  /**
   * The search between two rounds of work. It refers to past arguments and answers, whose size can
   * only be estimated, so the collector may have it before the application runs short.
   */
  private @Nullable SoftReference<OrderSearch> resting;

  private long restingBytes;
  private int uncounted;

  /** A copy that the search has not reached yet, and the latest that it has passed. */
  private Copier.@Nullable Taken ahead;

  private Copier.@Nullable Taken reserve;

  private Unchecked reason = Unchecked.UNKNOWN_STATE;

  /** The time of the copy that the search began from. */
  private long copiedAt;

  private long lastEnd;
  private long latestTime;

  /** A copy from before this time is of no use, since a later call has been passed over. */
  private long skippedUntil;

  private int recent;
  private long activeAt = System.nanoTime();
  private long overlapAt = activeAt - IDLE;
  private boolean overlapped;

  ReplicaTracker(
      Supplier<@Nullable Object> object,
      WeakReference<ReplayedClass> type,
      Activity activity,
      Replica.Listener listener,
      long memory) {
    this.object = object;
    this.type = type;
    this.activity = activity;
    this.listener = listener;
    limit = memory / 2;
    // The replica and two newer copies may be held at once.
    copier = new Copier(activity, limit / 4);
    pace = new ReplayPace(listener, limit / 2);
    placed = new PlacedCalls(listener);
  }

  @Override
  public void invoke(Operation operation) {
    CallRecord record = (CallRecord) Objects.requireNonNull(operation.argument());
    running.put(record, new TrackedCall(record, operation.process()));
  }

  @Override
  public void respond(Operation operation) {
    TrackedCall call = Objects.requireNonNull(running.remove((CallRecord) operation.argument()));
    CallRecord record = call.record;
    if (operation.status() != Operation.Status.OK) {
      listener.unchecked(Unchecked.UNKNOWN_EFFECT, 1);
      work(() -> giveUp(Unchecked.UNKNOWN_STATE));
      skippedUntil = Activity.time(activity.read());
      return;
    }
    // An inherited call may have made its copy during a call that was not recorded.
    ObjectCopy before = record.details().before;
    if (before != null) {
      record.details().before = null;
      if (resting == null && ahead == null && !operation.inherited()) {
        ahead = new Copier.Taken(before, record.began - 1, List.of());
      }
    }
    latestTime = Math.max(latestTime, record.ended);
    overlapped |= record.overlapped();
    queue.add(call);
    pace.responded();
    if (++recent % BATCH == 0 && !pace.hasRoom(queue.size() + uncounted)) {
      work(() -> advance(heldFrom(System.nanoTime())));
    }
  }

  @Override
  public void settle() {
    pace.tick(System.nanoTime());
    if (!pace.shouldWait(queue.size() + uncounted)) {
      work(this::tick);
    }
  }

  private void work(Runnable work) {
    search = resting == null ? null : resting.get();
    if (resting != null && search == null) {
      listener.unchecked(Unchecked.TOO_MANY_STATES, uncounted);
      skippedUntil = latestTime;
      copier.letGo();
    }
    work.run();
    OrderSearch current = search;
    resting = current == null ? null : new SoftReference<>(current);
    restingBytes = current == null ? 0 : current.bytes();
    uncounted = current == null ? 0 : placed.withoutVerdict(current);
    search = null;
  }

  private void tick() {
    long now = System.nanoTime();
    activeAt = recent > 0 ? now : activeAt;
    overlapAt = overlapped ? now : overlapAt;
    overlapped = false;
    activity.sitesWanted += activity.sitesWanted < MOST_SITES ? 2 : 0;
    ReplayedClass type = this.type.get();
    advance(heldFrom(now));
    Object real = object.get();
    if (real != null && type != null && wantsCopy(now)) {
      ahead = copier.take(real, type, search == null ? 4 : 25);
      advance(heldFrom(now));
      if (copier.tooLarge()) {
        reason = Unchecked.TOO_LARGE;
        listener.hint(
            "an object is too large to copy, so its calls are unchecked; it may take an eighth of the option memory");
      }
    }
    letGoIfIdle(now);
    recent = 0;
  }

  private boolean wantsCopy(long now) {
    OrderSearch current = search;
    return ahead == null
        && now - activeAt < IDLE
        && (current == null || !current.needsNoCopy())
        && (current == null
            ? recent > 0 || activity.copiesWanted <= 0
            : current.anyOverlap
                || current.best.state().doubt != null
                || current.calls.size() >= BATCH
                || current.bytes()
                    > Math.min(limit / 16, 8 * current.heap.bytes() + CallRecord.QUICK_COPY));
  }

  /** The position from which responses must wait, because a call that they overlap is running. */
  private long heldFrom(long now) {
    long from = Operation.NEVER;
    for (TrackedCall call : running.values()) {
      call.runningSince = call.runningSince == 0 ? now : call.runningSince;
      if (call.record.began != 0
          && (!call.record.details().isWaiting() || call.runningSince == now)
          && now - call.runningSince < PATIENCE) {
        from = Math.min(from, call.begin());
      }
    }
    return from;
  }

  private void advance(long until) {
    queue.sort(Comparator.comparingLong(call -> call.record.ended));
    for (TrackedCall call : queue) {
      if (call.end == Operation.NEVER) {
        lastEnd = Math.max(lastEnd + 1, TrackedCall.position(call.record.ended));
        call.end = lastEnd;
      }
    }
    queue.sort(Comparator.comparingLong(call -> call.end));
    boolean more = true;
    while (more) {
      OrderSearch current = search;
      more = current == null ? resume() : follow(current, until);
    }
  }

  /** Starts from the oldest copy that is of use, and says whether there is one. */
  private boolean resume() {
    Copier.Taken from = reserve != null ? reserve : ahead;
    ahead = reserve == null ? null : ahead;
    reserve = null;
    if (from == null) {
      skip(Long.MAX_VALUE);
      return false;
    }
    if (from.time() >= skippedUntil) {
      start(from);
    }
    return true;
  }

  private void start(Copier.Taken from) {
    OrderSearch fresh = new OrderSearch(from.copy());
    for (CallRecord call : from.waiting()) {
      if (fresh.replay.run(fresh.heap.first(), call, false, false).get(0).fit()
          != Replayer.Fit.DIFFERENT) {
        fresh.doubt =
            "the object was copied while %s was waiting, and may have been half done"
                .formatted(call.method);
      }
    }
    search = fresh;
    activity.copiesWanted = 0;
    copiedAt = from.time();
    placed.reset();
    reserve = null;
  }

  /** Counts the queued calls that ended by a time as unchecked. */
  private void skip(long time) {
    int skipped = 0;
    for (TrackedCall call : take(time)) {
      skipped += call.counted ? 0 : 1;
      skippedUntil = Math.max(skippedUntil, call.record.ended);
    }
    if (skipped > 0) {
      listener.unchecked(reason, skipped);
    }
  }

  /** Removes the queued calls that ended by a time. */
  private List<TrackedCall> take(long time) {
    List<TrackedCall> taken = new ArrayList<>();
    queue.removeIf(call -> call.record.ended <= time && taken.add(call));
    return taken;
  }

  /** Follows the calls up to the next copy, and says whether there is more to do at once. */
  private boolean follow(OrderSearch current, long until) {

    skip(copiedAt);
    Copier.Taken next = ahead;
    take(next == null ? Long.MAX_VALUE : next.time()).forEach(current::add);
    OrderSearch.End end =
        current.extend(
            until,
            pace.patience(),
            () -> pace.shouldWait(queue.size() + current.calls.size() - current.best.first()));
    pace.spend(current.searched);
    placed.count(current);
    if (end != OrderSearch.End.FOUND) {
      fail(current, end);
      return true;
    } else if (next == null && shouldForget(current)) {
      skippedUntil = Math.max(skippedUntil, current.forgetPast());
      placed.reset();
      reserve = null;
      if (current.heap.bytes() > limit / 2) {
        fallBack(current, Unchecked.TOO_LARGE);
      }
      return search == null;
    } else if (current.bytes() > limit) {
      fallBack(current, Unchecked.TOO_MANY_STATES);
      return true;
    } else if (next == null || !current.isComplete() || !hasReached(next)) {
      return false;
    }
    ahead = null;
    State state = current.best.state();
    if (!current.anyOverlap
        || current.doubt != null
        || state.doubt != null
        || current.calls.size() > LONGEST
        || current.bytes() > limit / 4
        || current.heap.matches(state, next.copy())) {
      start(next);
    } else {
      reserve = next;
    }
    return true;
  }

  private boolean shouldForget(OrderSearch current) {
    int done = current.best.first();
    if (done < BATCH && !current.isComplete()) {
      return false;
    }
    return current.bytes() > limit / 2
        || done > LONGEST + BATCH
        || (done >= BATCH && current.needsNoCopy());
  }

  /** Whether every call that ended before a copy has responded. */
  private boolean hasReached(Copier.Taken copy) {
    return latestTime >= copy.time()
        && running.keySet().stream()
            .noneMatch(call -> call.ended != 0 && call.ended <= copy.time());
  }

  private void fail(OrderSearch current, OrderSearch.End end) {
    TrackedCall accused = current.calls.get(current.best.first());
    Unchecked outcome = Unchecked.TOO_MANY_STATES;
    if (end == OrderSearch.End.NONE) {
      List<TrackedCall> open = new ArrayList<>(running.values());
      open.addAll(queue);
      outcome = new Accusation(current, open, listener).decide();
    } else if (current.undecided != null) {
      listener.hint(current.undecided);
    }
    if (outcome == null) {
      accused.counted = true;
      activity.sitesWanted = MOST_SITES;
      skippedUntil = Math.max(skippedUntil, accused.record.ended);
    }
    fallBack(current, outcome == null ? Unchecked.UNKNOWN_STATE : outcome);
  }

  /** Gives up the replica. Its calls may yet be checked from a later copy. */
  private void fallBack(OrderSearch current, Unchecked why) {
    List<TrackedCall> all = new ArrayList<>(current.calls);
    all.addAll(queue);
    all.sort(Comparator.comparingLong(call -> call.end));
    queue = all;
    search = null;
    reason = why;
    copier.letGo();
  }

  /** Gives up the replica and every copy. */
  private void giveUp(Unchecked why) {
    if (search != null) {
      fallBack(search, why);
    }
    reason = why;
    ahead = null;
    reserve = null;
    copier.letGo();
    skip(Long.MAX_VALUE);
  }

  /** A replica keeps the real object and all that it refers to alive, so an idle one is dropped. */
  private void letGoIfIdle(long now) {
    OrderSearch current = search;
    boolean cheap =
        current != null
            && !current.anyOverlap
            && now - overlapAt > IDLE / 30
            && recent < FEW_CALLS
            && current.heap.bytes() < CallRecord.QUICK_COPY;
    boolean done =
        queue.isEmpty() && running.isEmpty() && (current == null || current.isComplete());
    if (done && activity.copiesWanted <= 0 && (cheap || now - activeAt > IDLE)) {
      activity.copiesWanted = Activity.TRIES;
      // A call that has begun meanwhile may have missed the flag.
      if (Activity.time(activity.read()) == latestTime) {
        giveUp(Unchecked.UNKNOWN_STATE);
      } else {
        activity.copiesWanted = 0;
      }
    }
  }

  @Override
  public void close() {
    pace.neverWait();
    work(
        () -> {
          advance(Operation.NEVER);
          giveUp(reason);
        });
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      work(() -> giveUp(Unchecked.TOO_MANY_STATES));
    }
  }

  @Override
  public long possibilities() {
    return resting == null ? 0 : 1;
  }

  @Override
  public long footprint() {
    return 600
        + ReplayPace.BYTES_PER_CALL * queue.size()
        + copier.bytes()
        + restingBytes
        + (ahead == null ? 0 : ahead.copy().bytes())
        + (reserve == null ? 0 : reserve.copy().bytes());
  }
}
