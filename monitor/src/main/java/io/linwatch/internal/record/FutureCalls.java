package io.linwatch.internal.record;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The calls on one object that have returned a future, and that end when it completes.
 *
 * <p>A cancellation or a time-out ends only the waiting: the work may still take effect at any
 * time, so such a call stays pending, like one whose future never completes. When too many are
 * pending, the oldest is given up, and from then on a conflict is not reported.
 */
final class FutureCalls {
  private static final int MOST = 4_096;
  private static final int MOST_POLLED = 32;

  private final Target target;
  private final Set<Awaited> pending = new LinkedHashSet<>();

  /** Those of them whose futures take no callback. They are looked at as each later call begins. */
  private final Map<Awaited, Future<?>> polled = new LinkedHashMap<>();

  FutureCalls(Target target) {
    this.target = target;
  }

  /** Takes over a call whose method has returned. Says false if it returned no future. */
  @SuppressWarnings(
      "FutureReturnValueIgnored") // The application keeps the future that it was given.
  boolean await(Frame frame, CallStacks stacks, @Nullable Object future) {
    if (!(future instanceof CompletionStage || future instanceof Future)) {
      return false;
    }
    Awaited call = new Awaited(frame, stacks);
    Awaited oldest;
    synchronized (this) {
      pending.add(call);
      if (!(future instanceof CompletionStage)) {
        polled.put(call, (Future<?>) future);
      }
      oldest = pending.size() > MOST ? pending.iterator().next() : null;
    }
    if (oldest != null) {
      oldest.giveUp();
    }
    if (future instanceof CompletionStage<?> stage) {
      try {
        stage.whenComplete(call);
      } catch (RuntimeException refused) {
        call.giveUp();
      }
    }
    return true;
  }

  void poll() {
    List<Map.Entry<Awaited, Future<?>>> oldest;
    synchronized (this) {
      if (polled.isEmpty()) {
        return;
      }
      oldest =
          polled.entrySet().stream()
              .limit(MOST_POLLED)
              .map(each -> Map.<Awaited, Future<?>>entry(each.getKey(), each.getValue()))
              .toList();
    }
    for (var each : oldest) {
      try {
        if (each.getValue().isDone()) {
          each.getKey().end(each.getValue().get(), null);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      } catch (ExecutionException | RuntimeException e) {
        each.getKey().end(null, e);
      }
    }
  }

  /** Ends every call, since the object is gone. */
  void abandon() {
    List<Awaited> all;
    synchronized (this) {
      all = List.copyOf(pending);
    }
    all.forEach(Awaited::giveUp);
  }

  private synchronized boolean remove(Awaited call) {
    polled.remove(call);
    return pending.remove(call);
  }

  private final class Awaited implements BiConsumer<@Nullable Object, @Nullable Throwable> {
    private final Registration registration;
    private final CallStacks stacks;
    private final boolean reads;
    private final boolean givenNull;

    Awaited(Frame frame, CallStacks stacks) {
      this.stacks = stacks;
      reads = frame.site.reads;
      givenNull = frame.givenNull;
      registration = frame.registration.handOver();
    }

    @Override
    public void accept(@Nullable Object result, @Nullable Throwable failure) {
      Object ticket = stacks.enterMonitor();
      try {
        // The JDK's timer thread completes a future for completeOnTimeout.
        boolean timedOut =
            Thread.currentThread()
                .getName()
                .regionMatches(
                    true,
                    Thread.currentThread().getName().length() - "DelayScheduler".length(),
                    "DelayScheduler",
                    0,
                    "DelayScheduler".length());
        end(result, timedOut ? new TimeoutException() : failure);
      } finally {
        stacks.leaveMonitor(ticket);
      }
    }

    void end(@Nullable Object result, @Nullable Throwable failure) {
      Throwable cause =
          (failure instanceof CompletionException || failure instanceof ExecutionException)
                  && failure.getCause() != null
              ? failure.getCause()
              : failure;
      boolean mayGoOn = cause instanceof CancellationException || cause instanceof TimeoutException;
      RecordedCall call = registration.call;
      if (mayGoOn && (reads || call == null)) {
        giveUp();
      } else if (mayGoOn) {
        synchronized (FutureCalls.this) {
          polled.remove(this);
        }
      } else if (remove(this)) {
        if (call != null) {
          Responses.operation(call, null, givenNull, result, cause);
          registration.call = null;
        }
        for (Registration part :
            registration.parts == null ? new Registration[0] : registration.parts) {
          part.respond(RecordedCall.UNKNOWN_EFFECT, null);
        }
        registration.release();
      }
    }

    void giveUp() {
      if (remove(this)) {
        if (!reads) {
          target.views.escaped(FutureCalls.this);
        }
        registration.respond(RecordedCall.UNKNOWN_EFFECT, null);
        registration.release();
      }
    }
  }
}
