package io.linwatch.agent.internal.replica.check;

import io.linwatch.agent.internal.replica.calls.CallRecord;
import io.linwatch.agent.internal.replica.calls.ReplayedMethod;
import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.heap.ObjectCopy;
import io.linwatch.agent.internal.replica.heap.State;
import io.linwatch.agent.internal.replica.run.Replayer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one order of the calls since a copy that gives their results, and extends it. Where the
 * next call does not fit, it goes back and tries the other orders, latest choices first.
 */
@SuppressWarnings("ReferenceEquality") // A prefix is one place in a tree.
final class OrderSearch {
  /** How an attempt to extend the order ends. */
  enum End {
    FOUND,
    /** No order since the copy gets past one call. */
    NONE,
    TOO_MANY
  }

  /**
   * The end of an order.
   *
   * @param first the index of the earliest response whose call has no place yet
   * @param done the calls after it that have, counted from it
   * @param unjudged why the last call's result was not judged, or null if it was
   */
  record Prefix(
      @Nullable Prefix before,
      @Nullable TrackedCall last,
      State state,
      int first,
      BitSet done,
      @Nullable String unjudged) {}

  private record Seen(State state, int first, BitSet done) {}

  /** A prefix, with the ways on from it that have not been tried. */
  private record Choice(
      Prefix prefix, Iterator<Integer> calls, Deque<Prefix> judged, Deque<Prefix> unjudged) {}

  final Heap heap;
  final Replayer replay;

  /** In the order of their responses. */
  final List<TrackedCall> calls = new ArrayList<>();

  /** The longest order found. */
  Prefix best;

  /** Why the copy itself may mislead, if it may. */
  @Nullable String doubt;

  /** Why the last attempt could not rule out some order, if it could not. */
  @Nullable String undecided;

  boolean anyOverlap;

  /** The instructions that the last attempt spent on going back. */
  long searched;

  private Payloads payloads = new Payloads();
  private long bytes;
  private boolean wentBack;

  OrderSearch(ObjectCopy copy) {
    heap = new Heap(copy);
    replay = new Replayer(heap);
    best = new Prefix(null, null, heap.first(), 0, new BitSet(0), null);
  }

  void add(TrackedCall call) {
    call.forgetSteps();
    call.earliest = call.begin();
    for (int i = calls.size() - 1; i >= 0 && calls.get(i).earliest > call.earliest; i--) {
      calls.get(i).earliest = call.earliest;
    }
    calls.add(call);
    anyOverlap |= call.record.overlapped();
    bytes += payloads.of(call.record);
  }

  /**
   * Starts afresh from the end of the best order, where no copy can be had. That is the real
   * object's state only if one lock has fixed the order of all calls that overlapped.
   *
   * @return the time by which the calls that it forgets had ended
   */
  long forgetPast() {
    if (doubt == null && !isForced()) {
      doubt = "the object has not been without a call for long enough to be copied";
    }
    List<TrackedCall> all = List.copyOf(calls);
    Prefix end = best;
    best = new Prefix(null, null, heap.forgetBefore(end.state), 0, new BitSet(0), null);
    calls.clear();
    payloads = new Payloads();
    bytes = 0;
    long latest = 0;
    for (int i = 0; i < all.size(); i++) {
      if (i < end.first || end.done.get(i - end.first)) {
        latest = Math.max(latest, all.get(i).record.ended);
      } else {
        add(all.get(i));
      }
    }
    return latest;
  }

  /** Whether the replica is large, and sure to be as the object is. A copy would then only cost. */
  boolean needsNoCopy() {
    return heap.copiedBytes() > CallRecord.QUICK_COPY
        && doubt == null
        && best.state.doubt == null
        && isForced();
  }

  private boolean isForced() {
    if (wentBack) {
      return false;
    }
    TrackedCall first = null;
    for (int i = 0; i < best.first + best.done.length(); i++) {
      TrackedCall call = calls.get(i);
      if (call.record.overlapped() && (i < best.first || best.done.get(i - best.first))) {
        first = first == null ? call : first;
        if (!call.isUnderLockOf(first)) {
          return false;
        }
      }
    }
    return true;
  }

  boolean isComplete() {
    return best.first == calls.size();
  }

  long bytes() {
    return bytes + heap.bytes();
  }

  /**
   * Extends the order past every response before a position.
   *
   * @param patience how many instructions it may spend without getting further
   * @param pause says when to leave the rest for later
   */
  End extend(long until, long patience, BooleanSupplier pause) {
    undecided = doubt;
    searched = 0;
    End end = End.FOUND;
    while (end == End.FOUND
        && !isComplete()
        && calls.get(best.first).end < until
        && !pause.getAsBoolean()) {
      heap.mergeByShape = false;
      end = takeLikeliest() ? end : search(patience);
    }
    return end;
  }

  /** Places the likeliest call next, if it fits beyond doubt, as it nearly always does. */
  private boolean takeLikeliest() {
    int index = best.first;
    long due = calls.get(index).end;
    long likeliest = calls.get(index).record.likelyAt;
    for (int i = index + 1; i < calls.size(); i++) {
      TrackedCall later = calls.get(i);
      if (later.earliest >= due) {
        break;
      }
      if (later.record.likelyAt < likeliest
          && later.begin() < due
          && !best.done.get(i - best.first)) {
        index = i;
        likeliest = later.record.likelyAt;
      }
    }
    TrackedCall call = calls.get(index);
    Replayer.Outcome outcome = replay.run(best.state, call.record, true, false).get(0);
    call.replayed(outcome);
    learnWhatItWaitsFor(best, call, outcome);
    if (outcome.fit() == Replayer.Fit.SAME) {
      best = placed(best, index, outcome);
    }
    return outcome.fit() == Replayer.Fit.SAME;
  }

  /** Looks for any order that gets past one more response. */
  private End search(long patience) {
    undecided = doubt;
    long spent = searched;
    wentBack = true;
    Set<Seen> seen = new HashSet<>();
    Deque<Choice> stack = new ArrayDeque<>();
    Prefix earlier = best;
    long advancedAt = replay.instructions();
    while (true) {
      Prefix next;
      if (!stack.isEmpty()) {
        next = next(stack);
      } else if (earlier == null) {
        return End.NONE;
      } else {
        heap.mergeByShape = earlier != best;
        next = earlier;
        earlier = earlier.before;
      }
      if (next != null && next.first > best.first) {
        best = next;
        return End.FOUND;
      }
      searched = spent + replay.instructions() - advancedAt;
      if (searched - spent > patience) {
        return End.TOO_MANY;
      }
      if (next != null
          && next.first < calls.size()
          && seen.add(new Seen(next.state, next.first, next.done))) {
        stack.push(
            new Choice(
                next, candidates(next).iterator(), new ArrayDeque<>(1), new ArrayDeque<>(0)));
      }
    }
  }

  /** Tries one more call after the top prefix, or gives that prefix up. */
  private @Nullable Prefix next(Deque<Choice> stack) {
    Choice choice = stack.element();
    if (choice.judged.isEmpty() && !choice.calls.hasNext()) {
      if (choice.unjudged.size() <= 1) {
        stack.pop();
      }
      return choice.unjudged.poll();
    } else if (choice.judged.isEmpty()) {
      int index = choice.calls.next();
      TrackedCall call = calls.get(index);
      for (Replayer.Outcome outcome : replay.run(choice.prefix.state, call.record, true, false)) {
        call.replayed(outcome);
        learnWhatItWaitsFor(choice.prefix, call, outcome);
        if (outcome.next() != null) {
          (outcome.fit() == Replayer.Fit.SAME ? choice.judged : choice.unjudged)
              .add(placed(choice.prefix, index, outcome));
        } else if (outcome.fit() == Replayer.Fit.UNDECIDED) {
          undecided = "%s could not be replayed: %s".formatted(call.record.method, outcome.why());
        }
      }
    }
    return choice.judged.poll();
  }

  /** A call that did not have to wait here, but would have when it began, waits for a state. */
  private void learnWhatItWaitsFor(Prefix prefix, TrackedCall call, Replayer.Outcome outcome) {
    ReplayedMethod method = call.record.method;
    method.waits |= outcome.waited() || call.record.details().waits != 0;
    if (!method.waits
        || method.waitsForState
        || outcome.waited()
        || outcome.fit() != Replayer.Fit.SAME
        || !call.record.overlapped()) {
      return;
    }
    Prefix began = prefix;
    for (int n = 0;
        n < 64 && began.before != null && began.last != null && began.last.end > call.begin();
        n++) {
      began = began.before;
    }
    if (began != prefix && (++method.probes < 1_000 || method.probes % 64 == 0)) {
      method.waitsForState =
          replay.run(began.state, call.record, true, false).stream()
              .allMatch(Replayer.Outcome::waited);
    }
  }

  private Prefix placed(Prefix before, int index, Replayer.Outcome outcome) {
    BitSet done = before.done;
    int passed = 1;
    if (index != before.first || !done.isEmpty()) {
      done = (BitSet) done.clone();
      done.set(index - before.first);
      passed = done.nextClearBit(0);
      done = done.get(passed, Math.max(passed, done.length()));
    }
    String unjudged = outcome.fit() == Replayer.Fit.SAME ? null : outcome.why();
    return new Prefix(
        before,
        calls.get(index),
        Objects.requireNonNull(outcome.next()),
        before.first + passed,
        done,
        unjudged);
  }

  /** The calls that may come next, likeliest first. */
  private List<Integer> candidates(Prefix prefix) {
    long due = calls.get(prefix.first).end;
    List<Integer> candidates = new ArrayList<>(2);
    for (int i = prefix.first; i < calls.size() && calls.get(i).earliest < due; i++) {
      if (!prefix.done.get(i - prefix.first) && calls.get(i).begin() < due) {
        candidates.add(i);
      }
    }
    if (candidates.size() > 1) {
      candidates.sort(Comparator.comparingLong(i -> calls.get(i).record.likelyAt));
    }
    return candidates;
  }
}
