package io.linwatch.internal.record;

import io.linwatch.internal.mapping.Mapping.Result;
import org.jspecify.annotations.Nullable;

/** The steps that only some calls need, kept off the path of a queue's or a map's operations. */
final class UnusualCalls {
  private UnusualCalls() {}

  /** Runs before a call's invocation is recorded, and returns its key. */
  static @Nullable Object begin(
      Frame frame,
      Target target,
      @Nullable Object key,
      @Nullable Object a0,
      @Nullable Object a1,
      @Nullable Object a2) {
    MappedMethod site = frame.site;
    frame.unusual = true;
    if (target.futures != null) {
      target.futures.poll();
    }
    if (site.frees && !target.binding.anyFreed) {
      target.binding.anyFreed = true;
    }
    if (site.perElement != null) {
      frame.kept = site.pick(0, a0, a1, a2);
      frame.sizeBefore = Drained.sizeOf(frame.kept);
    } else if (site.claims && target.limits != null && !site.operation.equals("reserve")) {
      Object object = target.get();
      frame.kept = target.limits.argument(object, site.argument(a0, a1, a2));
      frame.period = target.limits.key(object, key);
      return frame.period;
    }
    return key;
  }

  /** Runs before a call's response is recorded, and may record it or take the call over. */
  static void end(
      Frame frame, Recorder recorder, @Nullable Object returned, @Nullable Throwable thrown) {
    if (frame.countedOn != null) {
      recorder.exceptions.end(frame, frame.countedOn, thrown);
    }
    Target target = frame.target;
    if (frame.removeIf != null) {
      frame.removeIf.endRemoval(thrown == null);
    } else if (target == null || !frame.entered || thrown != null) {
      return;
    } else if (target.futures != null && frame.site.mapping.later()) {
      if (!target.futures.await(frame, recorder.stacks, returned)) {
        frame.registration.respond(RecordedCall.UNKNOWN_EFFECT, null);
      }
    } else if (frame.site.result == Result.LOADED && target.binding.showsLoads) {
      // Until one load has shown itself, it is not known that this release of the library does so.
      if (frame.changedInside) {
        target.binding.anyLoadShown = true;
      } else if (target.binding.anyLoadShown) {
        frame.spy = FunctionWrapper.NOT_RUN;
      }
    } else if (target.limits != null && frame.site.frees) {
      // An adaptive limiter changes its limit as a permit comes back.
      target.limits.read(target.get());
    } else if (target.limits != null
        && frame.site.claims
        && frame.kept != null
        && !Boolean.FALSE.equals(returned)
        && !target.limits.unchanged(target.get(), frame)) {
      frame.registration.respond(RecordedCall.UNKNOWN_EFFECT, null);
    }
  }
}
