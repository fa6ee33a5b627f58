package io.linwatch.internal.specs;

/** Wing and Gong's semiqueue: any of the first {@code k} elements may leave next. */
public final class SemiqueueSpec extends AnyQueueSpec {
  private final int k;

  SemiqueueSpec(Parameters parameters) {
    super(parameters, Family.RELAXED_QUEUE);
    k = parameters.positive("k");
  }

  public int k() {
    return k;
  }

  @Override
  boolean mayLeave(Sequence queue, int index) {
    return index < k;
  }
}
