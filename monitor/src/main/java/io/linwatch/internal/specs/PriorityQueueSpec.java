package io.linwatch.internal.specs;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Smallest first, by {@link Ranks}; of those that tie, any. */
public final class PriorityQueueSpec extends AnyQueueSpec {
  /** Ties are kept in the order of their hashes, so that equal contents make equal states. */
  private static final Comparator<@Nullable Object> ORDER =
      ((Comparator<@Nullable Object>) Ranks::compare).thenComparingInt(Objects::hashCode);

  PriorityQueueSpec(Parameters parameters) {
    super(parameters, Family.PRIORITY_QUEUE);
  }

  @Override
  public Sequence holding(List<?> elements) {
    return Sequence.of(elements.stream().sorted(ORDER).toList());
  }

  @Override
  Sequence join(Sequence queue, @Nullable Object element) {
    int found = Collections.binarySearch(queue.items(), element, ORDER);
    return queue.insert(found < 0 ? -found - 1 : found, element);
  }

  @Override
  boolean mayLeave(Sequence queue, int index) {
    return Ranks.compare(queue.get(0), queue.get(index)) == 0;
  }
}
