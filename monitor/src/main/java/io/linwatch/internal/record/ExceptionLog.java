package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.ExceptionKind;
import io.linwatch.internal.mapping.Mapping.Role;
import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Notes, on the callers' threads, the exceptions that a race may have caused and how other calls of
 * the same methods end. It needs no buffer, so it goes on while a stream is closed.
 *
 * <p>Whether a call overlapped another is read from a count in its {@link Target}. The operations
 * of a container, and calls that are replayed, do not pay for that count until the first such
 * exception, whose overlap the checker or the replica tells.
 */
public final class ExceptionLog {
  /**
   * The count's upper half rises with each call that begins, and its lower half is those running.
   */
  private static final long BEGINS = (1L << 32) + 1;

  /** After so many calls in a row that ran alone, even a slow one would have run alone. */
  static final int QUIET = 64;

  /** Calls that began before the counting did may still run for about so long, in nanoseconds. */
  private static final long SETTLING = 50_000_000;

  private final Set<MethodExceptions> waiting = ConcurrentHashMap.newKeySet();

  ExceptionLog() {}

  /** The methods that have exceptions to judge. */
  public Set<MethodExceptions> waiting() {
    return waiting;
  }

  /** Counts a call in, unless its thread is in a counted call on the same object. */
  static void begin(
      Frame frame,
      Target target,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    if (!isInsideCounted(frame, target)) {
      frame.unusual = true;
      frame.a0 = a0;
      frame.a1 = a1;
      frame.a2 = a2;
      frame.method = method;
      frame.reading = target.running.addAndGet(BEGINS);
      frame.countedOn = target;
    }
  }

  private static boolean isInsideCounted(Frame frame, Target target) {
    for (int i = 0; i < frame.depth; i++) {
      Frame outer = frame.stack.at(i);
      if (outer != null && outer.countedOn == target) {
        return true;
      }
    }
    return false;
  }

  /** Notes the end of a call that was counted in. */
  void end(Frame frame, Target target, @Nullable Throwable thrown) {
    boolean alone = (int) frame.reading == 1 && target.running.get() == frame.reading;
    target.aloneInARow = alone ? Math.min(QUIET, target.aloneInARow + 1) : 0;
    Binding binding = target.binding;
    MethodExceptions method = binding.exceptions[frame.method];
    if (binding.plan.judgesOnlyExceptions()) {
      binding.watch.countUnchecked(Unchecked.NO_SPEC, 1);
    }
    if (method == null) {
      return;
    }
    if (method.closes) {
      target.closed = true;
    }
    if (thrown == null) {
      if (!target.hasReturned) {
        target.hasReturned = true;
      }
      method.returned(frame, target, target.aloneInARow == QUIET);
    } else if (ExceptionKind.mayShowRace(thrown) && !target.closed && !method.isMapped(thrown)) {
      @Nullable Object[] arguments = method.arguments(frame);
      if (Arrays.stream(arguments).allMatch(Objects::nonNull)) {
        binding.countCalls();
        boolean sure = System.nanoTime() - binding.countedSince > SETTLING;
        add(method, new ThrownCall(frame, target, thrown, arguments, !alone, alone && sure));
      }
    }
  }

  /** Notes that an operation which was not counted has thrown. */
  void threw(Frame frame, RecordedCall call, Throwable thrown) {
    Target target = call.stream.target;
    MethodExceptions method = target.binding.exceptions[call.method.number];
    if (method == null
        || !ExceptionKind.mayShowRace(thrown)
        || target.closed
        || method.isMapped(thrown)
        || isInsideCounted(frame, target)) {
      return;
    }
    Replica.Call replayed = frame.replayedCall();
    @Nullable Object[] arguments =
        replayed == null
            ? null
            : Arrays.copyOfRange(replayed.arguments(), 1, replayed.arguments().length);
    if (arguments == null
        ? !frame.givenNull
        : Arrays.stream(arguments).allMatch(Objects::nonNull)) {
      target.binding.countCalls();
      target.hasReturned = true;
      boolean overlapped = replayed != null && replayed.overlapped();
      add(
          method,
          new ThrownCall(
              frame, target, thrown, arguments, overlapped, replayed != null && !overlapped));
    }
  }

  /** Nothing is known of this call's overlap, but that of the next can be. */
  static void threwUnrecorded(Frame frame, Throwable thrown) {
    if (frame.target != null
        && frame.site.role == Role.OPERATION
        && !frame.givenNull
        && ExceptionKind.mayShowRace(thrown)) {
      frame.target.binding.countCalls();
    }
  }

  private void add(MethodExceptions method, ThrownCall call) {
    if (method.add(call)) {
      waiting.add(method);
    }
  }
}
