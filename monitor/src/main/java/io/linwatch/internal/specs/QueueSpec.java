package io.linwatch.internal.specs;

/** First in, first out. */
public final class QueueSpec extends AnyQueueSpec {
  QueueSpec(Parameters parameters) {
    super(parameters, Family.QUEUE);
  }

  @Override
  boolean mayLeave(Sequence queue, int index) {
    return false;
  }
}
