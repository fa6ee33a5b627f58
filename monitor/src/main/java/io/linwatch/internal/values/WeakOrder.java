package io.linwatch.internal.values;

import java.lang.ref.WeakReference;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A container's comparator, which is held strongly only while it is in use. Its class could
 * otherwise keep alive a static field that holds the container, and so a whole class loader.
 */
public final class WeakOrder implements Comparator<Object> {
  private final WeakReference<Comparator<Object>> comparator;

  /** Calls may wait to be checked after their container has gone. Races are harmless. */
  private @Nullable Comparator<Object> pinned;

  public WeakOrder(Comparator<Object> comparator) {
    this.comparator = new WeakReference<>(comparator);
    pinned = comparator;
  }

  @Override
  public int compare(Object a, Object b) {
    Comparator<Object> order = pinned;
    if (order == null) {
      order = comparator.get();
      if (order == null) {
        throw new IllegalStateException("the comparator has been garbage-collected");
      }
      pinned = order;
    }
    return order.compare(a, b);
  }

  /** Leaves it to the container to keep the comparator, until that is next used. */
  public void letGo() {
    pinned = null;
  }
}
