package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.SemiqueueSpec;
import io.linwatch.internal.specs.StutteringQueueSpec;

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

  static Discipline of(CollectionSpec<?> spec) {
    int reach = spec instanceof SemiqueueSpec queue ? queue.k() : 1;
    int returns = spec instanceof StutteringQueueSpec queue ? queue.j() : 1;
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
