package io.linwatch.internal.track.order;

import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The elements of a priority queue, in a binary heap. When they were added does not matter, so an
 * insertion takes effect no sooner than it must.
 */
final class HeldByRank extends HeldElements {
  private SearchCall[] heap = new SearchCall[4];
  private int count;

  /** While all elements are whole numbers of one class, they are compared without being read. */
  private long[] keys = new long[4];

  private @Nullable Class<?> keyClass;
  private boolean keyed = true;

  /** The copies of each value, kept from when unequal elements first tie for smallest. */
  private @Nullable Map<@Nullable Object, List<SearchCall>> byValue;

  HeldByRank(CollectionSpec<?> spec, long unknown) {
    super(spec, unknown);
  }

  @Override
  void findElements(SearchCall call, List<SearchCall> found) {
    int sign = count == 0 ? -1 : call.value == null ? 0 : compareToSmallest(call.value);
    if (sign > 0) {
      findFormerSmallest(call, found);
      return;
    } else if (sign == 0 && call.value == null) {
      findSmallest(0, found);
    } else if (sign == 0) {
      findCopy(call, found);
    }
    for (int i = 0; i < adders.size(); i++) {
      SearchCall running = adders.get(i);
      if (call.accepts(running)
          && (count == 0 || call.value != null || compareToSmallest(running.value) <= 0)) {
        found.add(running);
      }
    }
  }

  private int compareToSmallest(@Nullable Object value) {
    return keyed && value instanceof Number number && value.getClass() == keyClass
        ? Long.compare(number.longValue(), keys[0])
        : Ranks.compare(value, heap[0].value);
  }

  /** Any copy will do, but one that need not have been added is best kept for last. */
  private void findCopy(SearchCall call, List<SearchCall> found) {
    if (call.accepts(heap[0]) && heap[0].required) {
      found.add(heap[0]);
      return;
    }
    List<SearchCall> copies = copiesOf(call.value);
    for (int i = copies.size() - 1; i >= 0; i--) {
      if (copies.get(i).required || i == 0) {
        found.add(copies.get(i));
        return;
      }
    }
  }

  /** A removal that has run for longer than moves are kept may have had its turn back then. */
  private void findFormerSmallest(SearchCall call, List<SearchCall> found) {
    if (call.first < forgottenBefore && call.kind == SearchCall.Kind.TAKE && room == null) {
      copiesOf(call.value).stream()
          .filter(copy -> copy.smallestIn >= call.first && copy.seen == 0)
          .forEach(found::add);
    }
  }

  @Override
  void renew() {
    if (heap.length <= 8_192 || heap.length > 4 * count) {
      heap = Arrays.copyOf(heap, Math.min(heap.length, 2 * count + 4));
      keys = Arrays.copyOf(keys, heap.length);
    }
  }

  @Override
  void save(Move move) {
    move.covered = move.adds && count > 0 && unseen.doubt() == 0 ? heap[0] : null;
  }

  private List<SearchCall> copiesOf(@Nullable Object value) {
    if (byValue == null) {
      byValue = new HashMap<>();
      forEach(this::index);
    }
    return byValue.getOrDefault(value, List.of());
  }

  /** Lists the elements below an index that tie for smallest, less some copies. */
  private void findSmallest(int index, List<SearchCall> found) {
    if (index < count && compare(index, 0) == 0) {
      if (index == 0 || !heap[index].covers(heap[0])) {
        found.add(heap[index]);
      }
      findSmallest(2 * index + 1, found);
      findSmallest(2 * index + 2, found);
    }
  }

  @Override
  boolean mayFindUnseen(SearchCall call) {
    return call.value == null
        || ((count == 0 || compareToSmallest(call.value) <= 0) && !isBelowUnseen(call));
  }

  private static boolean isBelowUnseen(SearchCall call) {
    return call.floor != null && call.value != null && Ranks.compare(call.value, call.floor) < 0;
  }

  @Override
  boolean mayCover(SearchCall insertion, SearchCall call) {
    return Ranks.compare(insertion.value, call.value) < 0;
  }

  @Override
  void findRetractable(List<SearchCall> found) {
    findSmallest(0, found);
  }

  @Override
  void forEach(Consumer<SearchCall> visitor) {
    Arrays.stream(heap, 0, count).forEach(visitor);
  }

  @Override
  boolean expose(Move move, SearchCall element) {
    move.call.unjudged =
        move.unseen.doubt() > 0
            && !isBelowUnseen(move.call)
            && !(distinct && element.type.inserts());
    return true;
  }

  @Override
  void insert(SearchCall element, boolean again) {
    if (element.value == null) {
      // It stands for an unknown element, and leaves at once.
      return;
    }
    if (count == heap.length) {
      heap = Arrays.copyOf(heap, 2 * count);
      keys = Arrays.copyOf(keys, 2 * count);
    }
    keyClass = keyClass == null ? element.value.getClass() : keyClass;
    keyed &=
        element.value.getClass() == keyClass
            && (keyClass == Long.class || keyClass == Integer.class);
    sift(count++, element, keyed ? ((Number) element.value).longValue() : 0);
    hash += hashOf(element);
    index(element);
  }

  private void index(SearchCall element) {
    if (byValue != null) {
      byValue.computeIfAbsent(element.value, value -> new ArrayList<>(1)).add(element);
    }
  }

  @Override
  @SuppressWarnings("NullAway") // Slots past the count are never read.
  void remove(SearchCall element) {
    if (element.value == null) {
      return;
    }
    SearchCall moved = heap[--count];
    heap[count] = null;
    if (moved != element) {
      sift(element.index, moved, keys[count]);
    }
    hash -= hashOf(element);
    if (byValue != null) {
      List<SearchCall> copies = byValue.get(element.value);
      copies.remove(copies.lastIndexOf(element));
      if (copies.isEmpty()) {
        byValue.remove(element.value);
      }
    }
  }

  private static long hashOf(SearchCall element) {
    return mix(2L * element.hash + (element.required ? 1 : 0));
  }

  /** Puts an element in a free slot, and moves it up or down to where it belongs. */
  private void sift(int index, SearchCall element, long key) {
    for (int parent = (index - 1) / 2;
        index > 0 && compare(element, key, parent) < 0;
        parent = (index - 1) / 2) {
      put(index, heap[parent], keys[parent]);
      index = parent;
    }
    for (int child = 2 * index + 1; child < count; child = 2 * index + 1) {
      child += child + 1 < count && compare(child + 1, child) < 0 ? 1 : 0;
      if (compare(element, key, child) <= 0) {
        break;
      }
      put(index, heap[child], keys[child]);
      index = child;
    }
    put(index, element, key);
  }

  private void put(int index, SearchCall element, long key) {
    heap[index] = element;
    keys[index] = key;
    element.index = index;
  }

  private int compare(int index, int other) {
    return compare(heap[index], keys[index], other);
  }

  private int compare(SearchCall element, long key, int index) {
    return keyed ? Long.compare(key, keys[index]) : Ranks.compare(element.value, heap[index].value);
  }
}
