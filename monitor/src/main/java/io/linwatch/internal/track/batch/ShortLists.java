package io.linwatch.internal.track.batch;

import java.util.ArrayList;
import java.util.List;

/** Changed copies of the very short lists that possibilities hold. */
public final class ShortLists {
  private ShortLists() {}

  /** The list of no items. It has the class of all the others, which keeps calls on them cheap. */
  public static <T> List<T> none() {
    return new ArrayList<>(0);
  }

  public static <T> List<T> plus(List<T> list, T item) {
    List<T> longer = new ArrayList<>(list.size() + 1);
    for (int i = 0; i < list.size(); i++) {
      longer.add(list.get(i));
    }
    longer.add(item);
    return longer;
  }

  /** Leaves out that very item. */
  public static <T> List<T> minus(List<T> list, T item) {
    List<T> shorter = new ArrayList<>(list.size() - 1);
    for (int i = 0; i < list.size(); i++) {
      if (list.get(i) != item) {
        shorter.add(list.get(i));
      }
    }
    return shorter;
  }
}
