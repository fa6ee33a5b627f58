package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.OtherMethods;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.record.PreexistingCalls;
import io.linwatch.internal.values.Fields;
import java.lang.ref.WeakReference;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The threads that were inside a class's methods when recording began.
 *
 * <p>Such a thread runs on in the old bytecode, or past a check that found its object unwatched, so
 * what it does is not seen. A stack trace does not say which object it is in, so it counts against
 * all of them, unless it is parked on a condition that an object does not own. It stops counting
 * when a later trace shows it outside, or when it begins another call from outside.
 */
final class InFlightCallScan {
  private final Set<String> classes;
  private final Set<String> mutators;
  private final Set<String> changing = new HashSet<>();
  private final Set<String> taking = new HashSet<>();
  private final Fields fields;
  private final List<EarlierCall> earlierCalls = new ArrayList<>();

  private static final class EarlierCall {
    final WeakReference<Thread> thread;
    final boolean taker;
    volatile WeakReference<@Nullable Object> parkedOn = new WeakReference<>(null);
    volatile boolean over;

    EarlierCall(Thread thread, boolean taker) {
      this.thread = new WeakReference<>(thread);
      this.taker = taker;
    }
  }

  /** Takes a dump of every thread, made since recording began. */
  InFlightCallScan(Plan plan, Set<String> mutators, JdkInternals internals, ThreadDump dump) {
    this.mutators = mutators;
    this.fields = internals;
    classes = plan.subject().types();
    Set<String> others = new HashSet<>();
    plan.mappings()
        .forEach(
            (method, mapping) -> {
              if (mapping.recorded() && !mapping.reads()) {
                changing.add(method.name());
                (mapping.takes() ? taking : others).add(method.name());
              }
            });
    taking.removeAll(others);
    for (Thread thread : dump.inside(type -> classes.contains(type) || isNested(type))) {
      StackTraceElement[] stack = dump.of(thread);
      int outermost = outermost(stack, 0);
      if (outermost >= 0) {
        boolean taker = taking.contains(stack[outermost].getMethodName());
        earlierCalls.add(new EarlierCall(thread, taker && unbroken(stack, outermost)));
      }
    }
  }

  /** The threads that are left, each with what it is parked on, or else with itself. */
  Map<Thread, Object> blockers() {
    Map<Thread, Object> blockers = new HashMap<>();
    for (EarlierCall earlierCall : earlierCalls) {
      Thread thread = earlierCall.thread.get();
      if (thread != null && !earlierCall.over) {
        blockers.put(thread, Objects.requireNonNullElse(LockSupport.getBlocker(thread), thread));
      }
    }
    return blockers;
  }

  /** Looks at those threads again, and says whether any is left. */
  boolean look() {
    Map<Thread, Object> blockers = blockers();
    look(new ThreadDump(blockers.keySet()), blockers);
    return !empty();
  }

  /**
   * The same, given their {@link #blockers} and a dump of them that was made after those were read.
   */
  void look(ThreadDump dump, Map<Thread, Object> blockers) {
    for (EarlierCall earlierCall : earlierCalls) {
      Thread thread = earlierCall.thread.get();
      if (thread == null) {
        earlierCall.over = true;
      } else if (!earlierCall.over) {
        Object blocker = LockSupport.getBlocker(thread);
        StackTraceElement[] stack = dump.of(thread);
        int outermost = outermost(stack, 0);
        if (outermost < 0) {
          earlierCall.over = true;
        } else if (Objects.requireNonNullElse(blocker, thread) == blockers.get(thread)
            && unbroken(stack, outermost)) {
          earlierCall.parkedOn = new WeakReference<>(blocker);
        }
      }
    }
  }

  boolean empty() {
    for (EarlierCall earlierCall : earlierCalls) {
      if (!earlierCall.over) {
        return false;
      }
    }
    return true;
  }

  /**
   * Called by a thread as it begins a recorded call. Says whether its earlier call is known to be
   * over.
   */
  boolean answer() {
    for (EarlierCall earlierCall : earlierCalls) {
      if (!earlierCall.over && earlierCall.thread.refersTo(Thread.currentThread())) {
        StackTraceElement[] stack = new Throwable().getStackTrace();
        int frame = 0;
        while (frame < stack.length && isRecorder(stack[frame].getClassName())) {
          frame++;
        }
        // Past the new call itself, and its bridge.
        String method = frame < stack.length ? stack[frame].getMethodName() : "";
        while (frame < stack.length && stack[frame].getMethodName().equals(method)) {
          frame++;
        }
        earlierCall.over = outermost(stack, frame) < 0;
        return earlierCall.over;
      }
    }
    return true;
  }

  private static boolean isRecorder(String type) {
    return type.startsWith("io.linwatch.internal.")
        || type.startsWith("io.linwatch.agent.")
        || type.startsWith("java.lang.Linwatch");
  }

  /** Those of the threads that may be in a call on one object. */
  PreexistingCalls in(Object object) {
    WeakReference<Object> reference = new WeakReference<>(object);
    List<EarlierCall> suspects = new ArrayList<>(earlierCalls);
    return () -> {
      Object held = reference.get();
      synchronized (suspects) {
        suspects.removeIf(
            earlierCall -> earlierCall.over || held == null || parkedElsewhere(earlierCall, held));
        boolean onlyTakers = suspects.stream().allMatch(earlierCall -> earlierCall.taker);
        return onlyTakers ? suspects.size() : PreexistingCalls.ANYTHING;
      }
    };
  }

  private boolean parkedElsewhere(EarlierCall earlierCall, Object object) {
    Object blocker = earlierCall.parkedOn.get();
    if (blocker == null || !object.getClass().getName().startsWith("java.")) {
      return false;
    }
    if (!(blocker instanceof Condition)) {
      return blocker != object && blocker.getClass() == object.getClass();
    }
    try {
      for (Field field : Fields.ofInstances(object.getClass())) {
        if (!field.getType().isPrimitive() && fields.read(object, field) == blocker) {
          return false;
        }
      }
      return true;
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }

  /** The index of the outermost frame that may change an object of the class, or -1. */
  private int outermost(StackTraceElement[] stack, int from) {
    for (int i = stack.length - 1; i >= from; i--) {
      String type = stack[i].getClassName();
      String method = stack[i].getMethodName();
      boolean named =
          classes.contains(type)
              ? changing.contains(method) && !type.startsWith("java.util.Abstract")
              : isNested(type) && OtherMethods.mayMutate(method);
      if (named || mutators.contains(IndirectMutatorList.name(type, method))) {
        return i;
      }
    }
    return -1;
  }

  private boolean isNested(String type) {
    for (int end = type.indexOf('$'); end > 0; end = type.indexOf('$', end + 1)) {
      if (classes.contains(type.substring(0, end))) {
        return true;
      }
    }
    return false;
  }

  /** Whether nothing above a frame is a callback, which could be in another object. */
  private boolean unbroken(StackTraceElement[] stack, int outermost) {
    for (int i = 0; i < outermost; i++) {
      String type = stack[i].getClassName();
      if (!classes.contains(type) && !isNested(type) && !type.matches("(java|jdk|sun)\\..*")) {
        return false;
      }
    }
    return true;
  }
}
