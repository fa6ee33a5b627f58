package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedClass;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.Obj;
import io.linwatch.agent.internal.replica.heap.State;
import io.linwatch.internal.specs.SelfSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs recorded calls on one replica, from any of its states. */
public final class Replayer {
  /** How a replay ends. */
  public enum Fit {
    /** It ends as the real call did. */
    SAME,
    /** It may take effect here, but its result was not judged. */
    UNJUDGED,
    /** It cannot take effect in this state. */
    DIFFERENT,
    /** Nothing can be said. */
    UNDECIDED
  }

  /**
   * One way in which a call may go.
   *
   * @param next the state after it, if it may take effect
   * @param why why it is unjudged or undecided, as a clause that follows "because"
   * @param result what it returned or threw, as the interpreter holds it; or {@link SelfSpec#WAITS}
   * @param undidItself whether it was meant to be seen in progress
   */
  public record Outcome(
      Fit fit,
      @Nullable State next,
      String why,
      @Nullable Object result,
      boolean threw,
      Accesses accesses,
      boolean waited,
      boolean undidItself) {}

  private final Heap heap;
  private final Frames frames = new Frames();
  private long instructions;

  public Replayer(Heap heap) {
    this.heap = heap;
  }

  /** How many have been interpreted so far. */
  public long instructions() {
    return instructions + 2 * heap.hashed();
  }

  /**
   * Every way in which a call may go in a state. Usually there is one.
   *
   * @param ended false if it is to be taken as still running, with any result
   * @param trace whether to list all that it reads and writes
   */
  public List<Outcome> run(State from, CallRecord call, boolean ended, boolean trace) {
    Answers answers = new Answers(ended ? call : null, 0, Map.of());
    Outcome first = once(from, call, ended, answers, trace);
    Map<Integer, Integer> left = answers.left();
    if (left.isEmpty()) {
      return List.of(first);
    }
    List<Outcome> outcomes = new ArrayList<>();
    for (int variant = 1; variant <= answers.variants(left); variant++) {
      outcomes.add(once(from, call, ended, new Answers(call, variant, left), trace));
    }
    outcomes.add(first);
    return outcomes;
  }

  /**
   * The elements of a collection, or the keys and values of a map; null if they cannot be listed.
   */
  public @Nullable List<@Nullable Object> contents(State state, CallRecord call, Obj container) {
    heap.begin(state, 0);
    Invoker invoker =
        new Run(heap, frames, call, true, new Answers(null, 0, Map.of()), new Accesses(heap, false))
            .invoker;
    try {
      boolean map = Map.class.isAssignableFrom(container.type.type);
      Object all =
          invoker.virtual(
              "toArray",
              "()[Ljava/lang/Object;",
              map ? invoker.virtual("entrySet", "()Ljava/util/Set;", container) : container);
      List<@Nullable Object> contents = new ArrayList<>();
      for (Object each : ((Obj) Objects.requireNonNull(all)).slots) {
        contents.add(
            map
                ? Arrays.asList(
                    invoker.virtual("getKey", "()Ljava/lang/Object;", each),
                    invoker.virtual("getValue", "()Ljava/lang/Object;", each))
                : each);
      }
      return contents;
    } catch (RuntimeException notReplayable) {
      return null;
    } finally {
      heap.undo();
    }
  }

  private Outcome once(State from, CallRecord call, boolean ended, Answers answers, boolean trace) {
    heap.begin(from, call.began);
    Run run = new Run(heap, frames, call, ended, answers, new Accesses(heap, trace));
    run.ownHashes = from.ownHashes;
    run.doubt = from.doubt;
    try {
      return ended && call.details().problem != null
          ? undecided(run, call.details().problem)
          : judge(run);
    } catch (Stop stop) {
      run.waited |= stop == Stop.WAITS;
      return stop == Stop.WAITS
          ? different(run, SelfSpec.WAITS, false)
          : undecided(run, String.valueOf(stop.getMessage()));
    } catch (UnreadableCode e) {
      return undecided(run, String.valueOf(e.getMessage()));
    } catch (RuntimeException | StackOverflowError | LinkageError e) {
      // Only its class and place: the message may hold the application's data.
      return undecided(
          run,
          "the interpreter met "
              + e.getClass().getName()
              + Stream.of(e.getStackTrace())
                  .limit(2)
                  .map(" at %s"::formatted)
                  .collect(Collectors.joining()));
    } finally {
      heap.undo();
      instructions += run.instructions + 100;
    }
  }

  private Outcome judge(Run run) {
    CallRecord call = run.call;
    @Nullable Object[] arguments = call.arguments();
    Arrays.setAll(arguments, i -> i == 0 ? heap.root() : run.slots.known(arguments[i]));
    Object result;
    boolean threw = false;
    try {
      result = run.invoker.call(call.method.body, null, arguments);
    } catch (Thrown thrown) {
      result = thrown.exception;
      threw = true;
    }
    boolean undidItself = run.accesses.undidItself();
    if (undidItself) {
      call.owner().showsCallsInProgress = true;
    }
    if (run.accesses.changedUnlocked()) {
      call.owner().changesUnlocked = true;
    }
    int writes = heap.writes().size();
    heap.publish();
    Results results = threw || result == null || JdkValues.is(result) ? null : new Results(run);
    boolean same =
        !run.ended
            || (threw
                ? call.details().thrown != null
                    && run.slots.typeOf(result).type == call.details().thrown.getClass()
                : call.details().thrown == null
                    && (results == null
                        ? Slots.same(result, call.returned)
                        : results.match(result, call.returned)));
    if (same && threw && run.ended) {
      call.details().replayedException();
    }
    String why =
        same
            ? (results != null && results.partial
                ? "a part of its result could not be compared"
                : null)
            : excuse(run, writes);
    if (run.walked
        && call.method.changes
        && !call.method.adds
        && call.overlapped()
        && isWeak(call.owner())) {
      run.doubt(
          call.method
              + " removes from a concurrent collection as it goes through it, which the JDK does not make atomic");
    }
    if (!same && why == null) {
      return different(run, result, threw);
    }
    if (call.method.excused && (!run.ended || call.overlapped()) && run.accesses.changed(writes)) {
      run.doubt(call.method + " is not atomic, and changed the object while other calls ran");
    }
    if (run.doubt != null) {
      why = run.doubt;
    } else if (run.unasked != null) {
      why = "replay needed " + run.unasked + ", which the real call did not ask for";
    } else if (why == null && run.answers.anyAsked() && !run.accesses.touched()) {
      why = "it uses only objects from outside";
    }

    State next = heap.commit(run.doubt, run.ownHashes);
    return new Outcome(
        why == null ? Fit.SAME : Fit.UNJUDGED,
        next,
        Objects.toString(why, ""),
        result,
        threw,
        run.accesses,
        run.waited,
        undidItself);
  }

  /** Whether a walk of a concurrent collection can meet changes, even if it takes the lock. */
  private static boolean isWeak(ReplayedClass type) {
    return !type.boundary.locks || type.changesUnlocked;
  }

  /** Why a call may rightly give a result that no order gives, or null if it may not. */
  private static @Nullable String excuse(Run run, int writes) {
    CallRecord call = run.call;
    if (call.method.excused) {
      return "it is set to be not atomic";
    } else if (run.accesses.changed(writes)) {
      return null;
    } else if (!call.method.changes
        && ((run.counted && call.overlapped()) || (run.walked && isWeak(call.owner())))) {
      return "it counts or goes through a concurrent collection, which the JDK does not make atomic";
    }
    return call.overlapped() && call.owner().showsCallsInProgress
        ? "it can see other calls in progress"
        : null;
  }

  /**
   * A call that waits may be waiting for a change, and not for a state, as a long poll does. Then
   * no order explains it. So its waiting counts against an order only once the method has shown
   * that it waits for a state.
   */
  private Outcome different(Run run, @Nullable Object result, boolean threw) {
    CallRecord call = run.call;
    if (run.doubt != null) {
      return undecided(run, run.doubt);
    } else if (run.waited && run.ended && !call.method.waitsForState) {
      return undecided(run, "it waits for another call, and not for a state");
    }
    return new Outcome(Fit.DIFFERENT, null, "", result, threw, run.accesses, run.waited, false);
  }

  private static Outcome undecided(Run run, String why) {
    return new Outcome(Fit.UNDECIDED, null, why, null, false, run.accesses, run.waited, false);
  }
}
