package io.linwatch.internal.track.stack;

import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingEffects;
import io.linwatch.internal.track.batch.RequiredRemoval;
import java.util.List;

/**
 * What the pending calls have done, and all the contents that go with it.
 *
 * @param required the elements that pending pops have taken, which are no longer among the contents
 */
record StackPossibility(PendingEffects effects, List<Popped> required, StackNode top) {
  /** An element that some pending pop took. */
  record Popped(BatchCall source, long deadline) implements RequiredRemoval {
    @Override
    public Object value() {
      return source.element();
    }
  }

  StackPossibility with(StackNode contents) {
    return contents == top ? this : new StackPossibility(effects, required, contents);
  }

  StackPossibility without(BatchCall call) {
    return effects.has(call) ? new StackPossibility(effects.without(call), required, top) : this;
  }
}
