package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.QueueSpec;
import io.linwatch.internal.specs.SemiqueueSpec;
import io.linwatch.internal.specs.StutteringQueueSpec;
import io.linwatch.spec.Spec;
import org.jspecify.annotations.Nullable;

/**
 * The kind of queue being tracked.
 *
 * @param reach a dequeue takes one of the first so many elements: a semiqueue's k
 * @param returns an element is returned at most so many times: a stuttering queue's j
 * @param capacity the most elements held, or {@link #UNBOUNDED}
 * @param distinct whether no value is ever offered twice
 */
record Discipline(CollectionSpec<?> spec, int reach, int returns, long capacity, boolean distinct) {
  static final long UNBOUNDED = Long.MAX_VALUE;

  /** The discipline of a spec, or null if it is not one of the FIFO kind. */
  static @Nullable Discipline of(Spec<?> spec) {
    if (spec instanceof QueueSpec queue) {
      return of(queue, 1, 1);
    } else if (spec instanceof SemiqueueSpec queue) {
      return of(queue, queue.k(), 1);
    } else if (spec instanceof StutteringQueueSpec queue) {
      return of(queue, 1, queue.j());
    }
    return null;
  }

  private static Discipline of(CollectionSpec<?> spec, int reach, int returns) {
    return new Discipline(
        spec, reach, returns, spec.bounded() ? spec.capacity() : UNBOUNDED, spec.distinct());
  }

  OperationType typeOf(Operation call) {
    return spec.typeOf(call);
  }

  boolean bounded() {
    return capacity != UNBOUNDED;
  }

  boolean stutters() {
    return returns > 1;
  }
}
