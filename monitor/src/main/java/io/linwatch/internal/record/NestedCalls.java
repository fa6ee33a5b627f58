package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Mapping.Role;
import org.jspecify.annotations.Nullable;

/** Decides what a call means when its thread is already inside a call on the same object. */
final class NestedCalls {
  private NestedCalls() {}

  /** What a call counts as, given the calls that the thread is inside; null for nothing. */
  static @Nullable MappedMethod countsAs(
      CallStack stack,
      Target target,
      MappedMethod site,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    stack.repair();
    Frame outer = enclosing(stack, target, site);
    if (outer == null) {
      return site;
    }
    if (outer.removeIf != null && !stack.busy && !site.reads) {
      stack.busy = true;
      try {
        return outer.removeIf.includes(site, site.key(a0, a1, a2)) ? null : site;
      } finally {
        stack.busy = false;
      }
    }
    // A pool may destroy an object, or a listener free one, while a caller waits for another.
    if (outer.site.claims && site.frees && site.number >= Binding.FIRST_METHOD && !stack.busy) {
      return site;
    }
    Replica.Call inside = stack.busy ? null : stack.replayed();
    if (target.replica != null && inside != null) {
      inside.reentered(target.replica, site.number);
    }
    boolean changedBefore = outer.changedInside;
    outer.changedInside |= !site.reads;
    outer.viewInside |= site.role == Role.VIEW;
    boolean insideRead = outer.site.reads && outer.site.role == Role.OPERATION;
    if (site.reads && (!insideRead || stack.busy)) {
      return null;
    }
    if (stack.busy) {
      return outer.site.recorded ? site : null;
    }
    // A function changes its own map, or a get loads what it lacks.
    if ((outer.spy != null && outer.spy.running)
        || (insideRead && !site.reads && site.role == Role.OPERATION)) {
      return MappedMethod.FORGET;
    }
    String through = outer.site.actsThrough;
    if (through != null
        && outer.site.role == Role.OPERATION
        && (changedBefore || !through.equals(site.name))) {
      return site;
    }
    if (outer.site.key < 0 || site.key < 0 || !target.binding.plan.perKey()) {
      return null;
    }
    stack.busy = true;
    try {
      // A call on another key is no part of this key's operation.
      return Invocations.hash(target, site.key(a0, a1, a2)) == outer.keyHash
          ? null
          : MappedMethod.FORGET;
    } finally {
      stack.busy = false;
    }
  }

  /**
   * The call on {@code target} that a new call of {@code site} is only a part of, if any. Inside a
   * method that only reads, an operation still counts as its own.
   */
  static @Nullable Frame enclosing(CallStack stack, Target target, MappedMethod site) {
    for (int i = stack.depth - 1; i >= 0; i--) {
      Frame frame = stack.at(i);
      if (frame != null && frame.entered && frame.target == target) {
        if (frame.site.recorded || site.role != Role.OPERATION) {
          return frame;
        }
      }
    }
    return null;
  }
}
