package io.linwatch.internal.check.listed;

import io.linwatch.internal.check.Steps;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Unchecked;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One partition of an object, such as a key, or the whole of an object that has none.
 *
 * <p>Nearly always a key has one state and one call at a time. Then that call is the only one that
 * can take effect, so the spec is stepped once at its response. Anything else is left to an {@link
 * Overlap}, until things are that simple again.
 */
final class Partition<S> extends Trail<S> {
  /** A trail longer than this is worth cutting at a read, though that loses the last write. */
  private static final int SHORT_TRAIL = 8;

  final @Nullable Object key;

  /** Whether it has been used again since the last eviction. */
  boolean hot;

  /** Whether it is in line to be dropped for being in the initial state. */
  boolean queued;

  private @Nullable S state;
  private @Nullable Operation alone;
  private @Nullable Overlap<S> overlap;

  Partition(ListedContext<S> context, @Nullable Object key, boolean fromInitial) {
    super(context, fromInitial);
    this.key = key;
    state = fromInitial ? context.initial : null;
  }

  void invoke(Operation call) {
    call.note = this;
    if (alone == null && overlap == null) {
      alone = call;
    } else {
      overlap().invoke(call);
    }
  }

  void respond(Operation call) {
    call.note = null;
    if (overlap == null && respondAlone(call)) {
      alone = null;
      return;
    }
    Overlap<S> current = overlap();
    current.respond(call);
    if (current.over()) {
      state = current.state();
      overlap = null;
    }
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
    restart(0);
    context.surplus -= overlap == null ? 0 : overlap.size() - 1;
  }

  /** Logs a call that ran alone and left one state, or starts from it if it reveals that state. */
  boolean logAlone(Operation call, S next) {
    boolean reveals = reveals(call, next);
    if (reveals) {
      restart(0);
    }
    log(call);
    return reveals;
  }

  private boolean reveals(Operation call, S next) {
    return !call.inherited()
        && context.steps.learn(call) == 1
        && Objects.equals(next, context.steps.state(0));
  }

  private boolean respondAlone(Operation call) {
    if (call.status() != Status.OK || call.inherited()) {
      return false;
    }
    Steps<S> steps = context.steps;
    S before = state;
    int outcomes = before == null ? steps.learn(call) : steps.step(before, call);
    if (before == null && outcomes == 0) {
      restart(0);
    } else if (outcomes != 1) {
      return false;
    } else {
      moveTo(steps.state(0), call);
    }
    context.fitted(call, before == null ? Unchecked.UNKNOWN_STATE : null);
    return true;
  }

  private void moveTo(S next, Operation call) {
    S before = state;
    if (next == before && length() <= SHORT_TRAIL) {
      return;
    }
    state = next;
    if (reveals(call, next)) {
      restart(0);
      log(call);
    } else if (!next.equals(before)) {
      log(call);
    }
  }

  private Overlap<S> overlap() {
    if (overlap == null) {
      overlap = new Overlap<>(this, state);
      overlap.invoke(Objects.requireNonNull(alone));
      alone = null;
      state = null;
    }
    return overlap;
  }
}
