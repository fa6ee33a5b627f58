package io.linwatch.internal.record;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Traits.Origin;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.util.Iterator;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Follows each thread into and out of watched calls, and records the outermost on each object. */
public final class Recorder {
  private final Targets targets;

  /** Weak, so that a pool's threads keep nothing of Linwatch after a detach. */
  @SuppressWarnings("ThreadLocalUsage") // Each monitor has its own.
  private final ThreadLocal<WeakReference<CallStack>> stacks = new ThreadLocal<>();

  private volatile int rollCall;
  private volatile BooleanSupplier answer = () -> true;

  public Recorder(Targets targets) {
    this.targets = targets;
  }

  /** Has each thread run {@code answer} at its next watched call, until it returns true. */
  public synchronized void callRoll(BooleanSupplier answer) {
    this.answer = answer;
    rollCall++;
  }

  /**
   * Begins a call on a watched object.
   *
   * @return what to pass to {@link #exit}, or null if nothing is to be done there
   */
  public @Nullable Frame enter(
      Target target, int method, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    Site site = method < target.sites.length ? target.sites[method] : null;
    if (site == null) {
      return null;
    }
    if (target.front != null) {
      return site.reads ? null : enter(target.front, Binding.DOOR, null, null, null);
    }
    CallStack stack = stack();
    if (stack.depth > 0) {
      site = stack.nested(target, site, a0, a1, a2);
      if (site == null) {
        return null;
      }
    }
    if (site.whenFlagged != null && Boolean.TRUE.equals(a2)) {
      site = site.whenFlagged;
    }
    boolean wasBusy = stack.busy;
    Frame frame = stack.push();
    stack.busy = true;
    try {
      frame.enter(target, site);
      if (!site.recorded) {
        return frame;
      }
      if (wasBusy || stack.monitor) {
        // A side door that the monitor itself opens is a comparator, or the like.
        if (!site.reads && method != Binding.SIDE_DOOR) {
          Invocations.beginGap(frame, target);
        }
      } else if (invoke(stack, frame, target, site, a0, a1, a2) == null) {
        return frame;
      }
      if (target.retiring != null && !site.reads) {
        targets.strangers.beginLeaving(frame, target);
      }
      return frame;
    } catch (Throwable failure) {
      frame.ticket[1] = failure;
      throw failure;
    } finally {
      stack.busy = wasBusy;
    }
  }

  private @Nullable Unchecked invoke(
      CallStack stack,
      Frame frame,
      Target target,
      Site site,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    if (stack.rollCall != rollCall) {
      int current = rollCall;
      stack.rollCall = answer.getAsBoolean() ? current : stack.rollCall;
    }
    Object key = site.key(a0, a1, a2);
    long hash = Invocations.hash(target, key);
    Unchecked missed;
    if (site.role == Role.OPERATION
        && hash != Invocations.NO_HASH
        && !site.storesNull(a0, a1, a2)) {
      Object argument = site.argument(a0, a1, a2);
      frame.keyHash = (int) hash;
      frame.givenNull = site.key >= 0 ? key == null : argument == null && site.inserts;
      missed =
          Invocations.begin(frame, target.lane((int) hash), site, stack.caller(), key, argument);
    } else {
      if (site.role == Role.OPERATION) {
        frame.site = hash == Invocations.NO_HASH ? Site.FORGET : Site.STORES_NULL;
      }
      missed = Invocations.beginEverywhere(frame, target, frame.site, stack.caller());
    }
    if (missed != null) {
      target.binding.watch.countUnchecked(missed, 1);
    }
    return missed;
  }

  /**
   * Begins a call on an object of a watched class that has no entry, adopting it if there is room.
   *
   * @param binding null while the class is being prepared
   */
  public @Nullable Frame enterUnknown(
      Object object,
      Watch watch,
      @Nullable Binding binding,
      int method,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    Site site = binding == null ? Site.FORGET : binding.site(method);
    if (site == null) {
      return null;
    }
    CallStack stack = stack();
    stack.repair();
    Frame outer = stack.top();
    int identity = System.identityHashCode(object) | 1;
    boolean counts = !stack.busy && !stack.monitor && (outer == null || outer.stranger != identity);
    // Not for other methods, which a constructor may call before the object is known to be new.
    if (counts && binding != null && (site.role == Role.OPERATION || site.role == Role.VIEW)) {
      Target target = adopt(object, binding, Origin.IN_USE, null);
      if (target != null) {
        return enter(target, method, a0, a1, a2);
      }
      if (site.role == Role.VIEW && !binding.viewsAlwaysSeen) {
        binding.viewsAtLarge = true;
      }
    }
    boolean wasBusy = stack.busy;
    Frame frame = stack.push();
    stack.busy = true;
    try {
      frame.stranger = identity;
      if (!site.reads) {
        targets.strangers.begin(frame, object, null, site.kind);
      }
      if (counts && site.recorded) {
        watch.countUnchecked(targets.whyAbsent(watch, binding, site), 1);
      }
      return frame;
    } catch (Throwable failure) {
      frame.ticket[1] = failure;
      throw failure;
    } finally {
      stack.busy = wasBusy;
    }
  }

  /** Wraps a {@code compute} call's function, or returns it as it is. */
  public @Nullable Object spy(
      Frame frame, @Nullable Object function, @Nullable Object mergedValue) {
    Target target = frame.target;
    if (function == null
        || target == null
        || !frame.entered
        || frame.site.result != Result.COMPUTED) {
      return function;
    }
    Spy spy = Spy.on(frame, function, target.binding.computesOnce, mergedValue);
    frame.spy = spy;
    return spy;
  }

  /** Ends a call that {@link #enter} or {@link #enterUnknown} began. */
  public void exit(Frame frame, @Nullable Object returned, @Nullable Throwable thrown) {
    CallStack stack = frame.stack;
    if (stack == null) {
      return;
    }
    boolean wasBusy = stack.busy;
    stack.busy = true;
    try {
      if (stack.depth > frame.depth + 1) {
        stack.repair();
      }
      Call call = frame.call;
      if (call != null) {
        Responses.operation(frame, call, returned, thrown);
        frame.call = null;
      } else if (frame.entered && !wasBusy && !stack.monitor) {
        exitOther(frame, returned, thrown);
      }
      frame.release();
      stack.depth = frame.depth;
    } finally {
      stack.busy = wasBusy;
    }
  }

  private static void exitOther(
      Frame frame, @Nullable Object returned, @Nullable Throwable thrown) {
    Target target = frame.target;
    if (target == null) {
      return;
    }
    boolean view =
        frame.site.role == Role.VIEW
            || (frame.viewInside
                && (returned instanceof Iterable
                    || returned instanceof Iterator
                    || returned instanceof Map
                    || returned instanceof Map.Entry));
    if (view
        && returned != null
        && !target.refersTo(returned)
        && !target.binding.plan.wishes().readOnlyViews()
        && !target.binding.seesThrough.test(returned.getClass())) {
      target.views.escaped(returned);
    }
    if (frame.parts != null) {
      Responses.unmodelled(target, frame, frame.parts, returned, thrown);
    }
  }

  Object caller() {
    return stack().caller();
  }

  /** Starts to watch an object; see {@link Targets#adopt}. */
  public @Nullable Target adopt(
      Object object, Binding binding, Origin origin, @Nullable Stragglers earlier) {
    CallStack stack = stack();
    boolean wasBusy = stack.busy;
    stack.busy = true;
    try {
      return targets.adopt(object, binding, origin, earlier);
    } finally {
      stack.busy = wasBusy;
      Reference.reachabilityFence(stack);
    }
  }

  /**
   * Marks the calling thread as running the monitor's code, so that what it calls is not recorded.
   *
   * @return what to pass to {@link #leaveMonitor}; null if the thread was in that code already
   */
  public @Nullable Object enterMonitor() {
    CallStack stack = stack();
    if (stack.busy || stack.monitor) {
      return null;
    }
    stack.busy = true;
    return stack;
  }

  public void leaveMonitor(@Nullable Object ticket) {
    if (ticket instanceof CallStack stack) {
      stack.busy = false;
    }
  }

  private CallStack stack() {
    WeakReference<CallStack> reference = stacks.get();
    CallStack stack = reference == null ? null : reference.get();
    if (stack == null) {
      stack = new CallStack();
      stacks.set(new WeakReference<>(stack));
    }
    return stack;
  }
}
