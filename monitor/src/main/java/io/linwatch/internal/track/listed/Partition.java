package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.RecentKeys;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.track.Steps;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One partition of an object, such as a key, or the whole of an object that has none.
 *
 * <p>Nearly always a key has one state and one call at a time. Then that call is the only one that
 * can take effect, so the spec is stepped once at its response. Anything else is left to an {@link
 * Overlap}, until things are that simple again.
 */
final class Partition<S> extends RecentKeys.Entry {
  private final ListedContext<S> context;

  /** Whether it has been used again since the last eviction. */
  boolean hot;

  /** Whether it is in line to be dropped for being in the initial state. */
  boolean queued;

  private @Nullable S state;
  private @Nullable Operation alone;
  private @Nullable Overlap<S> overlap;

  Partition(ListedContext<S> context, @Nullable Object key, boolean fromInitial) {
    super(key);
    this.context = context;
    state = fromInitial ? context.initial : null;
  }

  void invoke(Operation call) {
    if (alone == null && overlap == null) {
      alone = call;
    } else {
      overlap().invoke(call);
    }
  }

  void respond(Operation call) {
    if (overlap == null && respondAlone(call)) {
      alone = null;
    } else {
      respondInOverlap(call);
    }
  }

  private void respondInOverlap(Operation call) {
    Overlap<S> current = overlap();
    current.respond(call);
    if (current.over()) {
      state = current.state();
      discard();
      overlap = null;
    }
  }

  /** Returns whether the state was known, and is as it was. */
  boolean invokeAndRespond(Operation call) {
    S before = state;
    if (alone == null && overlap == null && respondAlone(call)) {
      return before != null && state == before;
    }
    invoke(call);
    respondInOverlap(call);
    return false;
  }

  /** Whether no call is pending. */
  boolean idle() {
    return alone == null && (overlap == null || overlap.idle());
  }

  /** Whether it is as if it had never been touched, or as if nothing were known of it. */
  boolean vacant(boolean startsInitial) {
    return alone == null
        && overlap == null
        && (startsInitial ? context.initial.equals(state) : state == null);
  }

  /** One of its states, if any is known. */
  @Nullable S state() {
    return overlap == null ? state : overlap.state();
  }

  /** Takes its memory off the shared counts. */
  void discard() {
    if (overlap != null) {
      overlap.discard();
    }
  }

  void shortenJournal(int keep) {
    if (overlap != null) {
      overlap.shortenJournal(keep);
    }
  }

  private boolean respondAlone(Operation call) {
    if (call.status() != Status.OK || call.inherited()) {
      return false;
    }
    Steps<S> steps = context.youngSteps();
    S before = state;
    int outcomes = before == null ? steps.learn(call) : steps.step(before, call);
    if (outcomes > 1 || (outcomes == 0 && before != null)) {
      return false;
    }
    if (outcomes == 1 && steps.state(0) != before) {
      state = steps.state(0);
    }
    context.fitted(call, before == null ? Unchecked.UNKNOWN_STATE : null);
    return true;
  }

  private Overlap<S> overlap() {
    if (overlap == null) {
      overlap = new Overlap<>(context, state);
      overlap.invoke(Objects.requireNonNull(alone));
      alone = null;
      state = null;
    }
    return overlap;
  }
}
