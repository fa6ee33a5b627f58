package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.heap.State;
import io.linwatch.agent.internal.replica.run.Replayer;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Replica;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Search;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Decides what it means that no order since the copy explains one call. */
final class Accusation {
  private static final long MOST_STEPS = 200_000;
  private static final long MOST_INSTRUCTIONS = 40_000_000;

  private final OrderSearch search;
  private final Replica.Listener listener;
  private final TrackedCall accused;

  /** The calls that began before the accused one ended: those that responded, and the others. */
  private final List<TrackedCall> calls = new ArrayList<>();

  private final Set<TrackedCall> open = new HashSet<>();
  private @Nullable String undecided;

  Accusation(OrderSearch search, List<TrackedCall> others, Replica.Listener listener) {
    this.search = search;
    this.listener = listener;
    accused = search.calls.get(search.best.first());
    undecided = search.undecided;
    Predicate<TrackedCall> matters = call -> call.record.began != 0 && call.begin() < accused.end;
    others.stream().filter(matters).forEach(open::add);
    search.calls.stream().filter(matters).forEach(calls::add);
    calls.addAll(open);
  }

  /** Reports a violation and returns null, or else returns how the lost calls are to be counted. */
  @Nullable Unchecked decide() {
    if (undecided != null) {
      listener.hint(undecided);
      return Unchecked.UNMODELLED;
    }
    String name = accused.record.method.toString();
    if (open.isEmpty() && calls.stream().noneMatch(call -> call.record.overlapped())) {
      listener.distrust(
          "%s gave a result that its replay does not, although no calls overlapped. Something changes it unseen, as reflection would, or it is not deterministic"
              .formatted(name));
      return Unchecked.NO_SPEC;
    }
    List<TrackedCall> race = new RaceWitness(search, calls).latestRace();
    String doubt =
        race.isEmpty()
            ? "the calls that overlapped were each atomic, so something must have changed the object unseen"
            : calls.stream().anyMatch(call -> call.undidItself && call.record.overlapped())
                ? "a call takes something and gives it back, which other calls are meant to see"
                : accused.record.owner().neighbours.reachingIn();
    if (doubt != null) {
      listener.hint("a result of %s fits no order, but %s".formatted(name, doubt));
      return Unchecked.UNMODELLED;
    }
    return verify();
  }

  private @Nullable Unchecked verify() {
    search.heap.mergeByShape = true;
    long limit = search.replay.instructions() + MOST_INSTRUCTIONS;
    List<Operation> operations =
        calls.stream()
            .sorted(Comparator.comparingLong(TrackedCall::begin))
            .map(this::operation)
            .toList();
    Search.Result result =
        Search.run(
            new ReplicaSpec(),
            new History(Start.INITIAL, operations),
            MOST_STEPS,
            new Effort(MOST_STEPS, () -> search.replay.instructions() > limit));
    if (result.answer() == Search.Answer.UNDECIDED) {
      return Unchecked.TOO_MANY_STATES;
    } else if (result.answer() == Search.Answer.VIOLATION
        && result.blockedAt() <= accused.end
        && undecided == null) {
      listener.confirmed(new RaceWitness(search, calls).witness(accused));
      return null;
    } else if (open.isEmpty() && undecided == null) {
      listener.hint(
          "the verifier found an order that the replica's own search did not, which is a bug in Linwatch");
      return Unchecked.ERROR;
    }
    return Unchecked.UNKNOWN_EFFECT;
  }

  private Operation operation(TrackedCall call) {
    Operation operation = new Operation(call.caller, call.record.method.body.name, null, call);
    operation.invokeAt(call.begin());
    if (!open.contains(call)) {
      operation.end(Operation.Status.OK, null);
      operation.respondAt(call.end);
    }
    return operation;
  }

  /** The replica as a spec, which starts from the copy. The replay compares the results. */
  private final class ReplicaSpec implements Spec<State> {
    @Override
    public State initial() {
      return search.heap.first();
    }

    @Override
    public void step(State state, Invocation invocation, Outcomes<State> outcomes) {
      TrackedCall call = (TrackedCall) Objects.requireNonNull(invocation.argument());
      for (Replayer.Outcome outcome :
          search.replay.run(state, call.record, !open.contains(call), false)) {
        State next = outcome.next();
        if (next != null) {
          outcomes.completes(next);
        }
        if (outcome.fit() == Replayer.Fit.UNDECIDED || outcome.undidItself()) {
          undecided = outcome.why();
        }
      }
    }
  }
}
