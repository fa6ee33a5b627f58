package io.linwatch.internal.engine;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.Caller;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.Replica;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Trackers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The tracker that follows a stream now. It is dropped whenever the object may have changed unseen,
 * and a new one starts from what is then known, with the calls still running as inherited.
 */
final class CurrentTracker {
  private final EventStream stream;
  private final Budget budget;
  private final SearchCredit credit;
  private final AssumptionFilter assumptions;
  private final VerdictCounter verdicts;

  /** Takers that are running unseen, as calls whose results will never be known. */
  private final List<Operation> unseenTakers = new ArrayList<>(0);

  private final long memory;

  private @Nullable Tracker tracker;

  /** How the tracker starts, or started; null while the state cannot be followed. */
  private @Nullable Start start;

  private long position;

  CurrentTracker(
      EventStream stream,
      int keys,
      long memory,
      SearchCredit credit,
      AssumptionFilter assumptions,
      VerdictCounter verdicts) {
    this.stream = stream;
    this.budget = new Budget(Budget.ONLINE.possibilities(), keys);
    this.credit = credit;
    this.memory = memory;
    this.assumptions = assumptions;
    this.verdicts = verdicts;
    start = stream.target.traits.start();
  }

  /** The position for the stream's next event. */
  long nextPosition() {
    return ++position;
  }

  /** Whether calls are being checked. */
  boolean following() {
    return start != null;
  }

  boolean startedKnown() {
    return start != null && start.known();
  }

  /** The tracker, unless the state cannot be followed or there has been no call since it could. */
  @Nullable Tracker get() {
    return tracker;
  }

  void invoke(Operation call) {
    (tracker != null ? tracker : create(Objects.requireNonNull(start))).invoke(call);
  }

  void respond(Operation call) {
    call.respondAt(nextPosition());
    if (tracker != null) {
      verdicts.expectVerdict();
      tracker.respond(call);
      verdicts.responded(call);
    }
  }

  /**
   * Takes a call with no event between its invocation and its response. There must be a tracker.
   */
  void invokeAndRespond(Operation call) {
    call.respondAt(nextPosition());
    verdicts.expectVerdict();
    Objects.requireNonNull(tracker).invokeAndRespond(call);
    verdicts.responded(call);
  }

  /** Gives the verdicts that are due. */
  void settle() {
    if (tracker != null) {
      tracker.settle();
    }
  }

  /** Stops following, once the tracker has given its last verdicts. */
  void drop() {
    Tracker old = tracker;
    tracker = null;
    start = null;
    if (old instanceof Replica.Following replica) {
      replica.close();
    } else if (old != null) {
      old.settle();
    }
  }

  /** Stops following, without running the tracker again. */
  void abandon() {
    tracker = null;
    start = null;
    verdicts.writeOff();
  }

  /** Starts afresh, unless there is no start yet. */
  void resume(@Nullable Start from, List<? extends Operation> pending) {
    start = from;
    List<Operation> running = new ArrayList<>(pending);
    running.addAll(unseenTakers);
    // A queue's tracker starts at once, so that its size is asked for at once.
    if (from == null || (running.isEmpty() && !family().isCollection())) {
      return;
    }
    Tracker fresh = create(from);
    running.sort(Comparator.comparingLong(Operation::invokedAt));
    for (Operation call : running) {
      call.inherit();
      fresh.invoke(call);
    }
  }

  private Tracker create(Start from) {
    assumptions.starting(from);
    Replica replica = stream.target.replica;
    tracker =
        replica != null
            ? replica.follow(verdicts, memory)
            : new VerifiedTracker(
                stream.target.traits.spec(), from, budget, Trackers::create, credit, verdicts);
    return tracker;
  }

  int unseenTakers() {
    return unseenTakers.size();
  }

  /** Sets how many takers run unseen, for the next tracker to inherit. */
  void expectUnseenTakers(int count) {
    unseenTakers.clear();
    if (count == 0 || !(stream.target.traits.spec() instanceof CollectionSpec<?> spec)) {
      return;
    }
    String take =
        spec.types().stream()
            .filter(type -> type.waits() && type.end() == OperationType.End.FRONT)
            .findFirst()
            .orElseThrow()
            .name();
    for (int i = 0; i < count; i++) {
      Operation taker = new Operation(new Caller(-1 - i, "unseen-" + i), take, null, null);
      taker.invokeAt(nextPosition());
      unseenTakers.add(taker);
    }
  }

  /** Notes that only so many of the unseen takers are still running. */
  void unseenTakersLeft(int count) {
    while (unseenTakers.size() > count) {
      Operation taker = unseenTakers.remove(unseenTakers.size() - 1);
      if (tracker != null) {
        taker.end(Status.UNKNOWN, null);
        verdicts.expectStandIn();
        respond(taker);
      }
    }
  }

  private Family family() {
    return stream.target.binding.plan.family();
  }
}
