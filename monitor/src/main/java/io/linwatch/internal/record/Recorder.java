package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.mapping.Traits.Origin;
import io.linwatch.internal.values.Fields;
import java.lang.ref.Reference;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a frame on its thread's stack for each watched call, from the entry to the exit. {@link
 * Invocations} and {@link Responses} record the two ends, and {@link NestedCalls} says which calls
 * are only parts of another.
 */
public final class Recorder {
  public final CallStacks stacks = new CallStacks();
  public final NextCallTask nextCallTask = new NextCallTask();

  public final ExceptionLog exceptions = new ExceptionLog();
  private final Targets targets;

  public Recorder(Targets targets) {
    this.targets = targets;
  }

  /**
   * Begins a call on a watched object.
   *
   * @return what to pass to {@link #exit}, or null if nothing is to be done there
   */
  public @Nullable Frame enter(
      Target target, int method, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    MappedMethod site = method < target.sites.length ? target.sites[method] : null;
    if (site == null) {
      return target.binding.countsOthers ? enterOther(target, method, a0, a1, a2) : null;
    }
    if (target.front != null) {
      return site.reads ? null : enter(target.front, Binding.INDIRECT, null, null, null);
    }
    CallStack stack = stacks.current();
    if (stack.depth > 0) {
      site = NestedCalls.countsAs(stack, target, site, a0, a1, a2);

      if (site == null) {
        return null;
      }
    }
    if (site.variants != null) {
      site = site.variant(site.variants, a1, a2);
    }
    boolean wasBusy = stack.busy;
    Frame frame = stack.push();
    stack.busy = true;
    try {
      frame.enter(target, site);
      if ((site.counted || target.binding.counting) && !wasBusy && !stack.monitor) {
        ExceptionLog.begin(frame, target, method, a0, a1, a2);
      }
      if (!site.recorded) {
        if (site.result == Result.UNKNOWN) {
          target.views.escaped(site);
        }
        return frame;
      }
      if (wasBusy || stack.monitor) {
        // A lambda of the object that the monitor itself runs is a comparator, or the like.
        if (!site.reads && method != Binding.INDIRECT_LAMBDA) {
          Invocations.beginGap(frame.registration, target);
        }
      } else {
        nextCallTask.runIfDue(stack);
        if (Invocations.record(frame, target, site, a0, a1, a2)) {
          return frame;
        }
      }
      if (target.retiring != null && !site.reads) {
        targets.unwatched.beginLeaving(frame, target);
      }
      return frame;
    } catch (Throwable failure) {
      frame.ticket[1] = failure;
      throw failure;
    } finally {
      stack.busy = wasBusy;
    }
  }

  /** Begins a call that does not matter to the spec, and whose exception may still show a race. */
  private @Nullable Frame enterOther(
      Target target, int method, @Nullable Object a0, @Nullable Object a1, @Nullable Object a2) {
    CallStack stack = stacks.current();
    if (stack.busy
        || stack.monitor
        || method >= target.sites.length
        || target.front != null
        || target.binding.exceptions[method] == null) {
      return null;
    }
    stack.repair();
    if (NestedCalls.enclosing(stack, target, MappedMethod.FORGET) != null) {
      return null;
    }
    Frame frame = stack.push();
    stack.busy = true;
    try {
      ExceptionLog.begin(frame, target, method, a0, a1, a2);
      return frame;
    } catch (Throwable failure) {
      frame.ticket[1] = failure;
      throw failure;
    } finally {
      stack.busy = false;
    }
  }

  /**
   * Begins a {@code removeIf} on a collection, if that is a watched set or a watched map's view.
   */
  public @Nullable Frame enterRemoveIf(Object collection, Fields fields) {
    CallStack stack = stacks.current();
    if (stack.busy || stack.monitor) {
      return null;
    }
    stack.repair();
    stack.busy = true;
    try {
      Target target = RemoveIf.ownerOf(collection, targets, fields);
      RemoveIf.Given given = target == null ? null : RemoveIf.givenBy(target, collection);
      if (target == null
          || given == null
          || target.retiring != null
          || NestedCalls.enclosing(stack, target, MappedMethod.FORGET) != null) {
        return null;
      }
      Frame frame = stack.push();
      try {
        frame.enter(target, MappedMethod.FORGET);
        frame.unusual = true;
        frame.removeIf = new RemoveIf(frame, target, given);
        return frame;
      } catch (Throwable failure) {
        frame.ticket[1] = failure;
        throw failure;
      }
    } finally {
      stack.busy = false;
    }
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
    MappedMethod site = binding == null ? MappedMethod.FORGET : binding.site(method);
    if (site == null) {
      return null;
    }
    CallStack stack = stacks.current();
    stack.repair();
    Frame outer = stack.top();
    int identity = System.identityHashCode(object) | 1;
    boolean counts =
        !stack.busy && !stack.monitor && (outer == null || outer.unwatchedObject != identity);
    // Not for other methods, which a constructor may call before the object is known to be new.
    if (counts
        && binding != null
        && (site.role == Role.OPERATION
            || site.role == Role.VIEW
            || binding.plan.judgesOnlyExceptions())) {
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
      frame.unwatchedObject = identity;
      if (!site.reads) {
        targets.unwatched.begin(frame.registration, object, null, site.kind);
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

  /** Ends a call that {@link #enter} or {@link #enterUnknown} began. */
  public void exit(Frame frame, @Nullable Object returned, @Nullable Throwable thrown) {
    CallStack stack = frame.stack;
    boolean wasBusy = stack.busy;
    stack.busy = true;
    try {
      if (stack.depth > frame.depth + 1) {
        stack.repair();
      }
      if (frame.unusual) {
        UnusualCalls.end(frame, this, returned, thrown);
      }
      RecordedCall call = frame.registration.call;
      if (call != null && frame.replayed) {
        ReplayedCalls.end(frame, call, exceptions, returned, thrown);
      } else if (call != null) {
        if (thrown != null && frame.countedOn == null) {
          exceptions.threw(frame, call, thrown);
        }
        Responses.operation(call, frame.spy, frame.givenNull, returned, thrown);
        frame.registration.call = null;
      } else if (frame.entered && !wasBusy && !stack.monitor) {
        if (thrown != null) {
          ExceptionLog.threwUnrecorded(frame, thrown);
        }
        Responses.other(frame, returned, thrown);
      }
      frame.release();
      stack.depth = frame.depth;
    } finally {
      stack.busy = wasBusy;
    }
  }

  /** Starts to watch an object; see {@link Targets#adopt}. */
  public @Nullable Target adopt(
      Object object, Binding binding, Origin origin, @Nullable PreexistingCalls earlier) {
    CallStack stack = stacks.current();
    boolean wasBusy = stack.busy;
    stack.busy = true;
    try {
      return targets.adopt(object, binding, origin, earlier);
    } finally {
      stack.busy = wasBusy;
      Reference.reachabilityFence(stack);
    }
  }
}
