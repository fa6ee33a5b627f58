package io.linwatch.internal.track.priority;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A binary heap of buckets, in which any can be found by value and removed. */
final class BucketHeap {
  private final RankOrder order;
  private final Map<Object, Bucket> byValue = new HashMap<>();
  private Bucket[] heap = new Bucket[4];
  private int size;

  BucketHeap(RankOrder order) {
    this.order = order;
  }

  /** Whether a value is smaller than all that are here. */
  boolean above(long key, Object value) {
    return size == 0 || order.compare(key, value, heap[0].key, heap[0].value) < 0;
  }

  @Nullable Bucket find(Object value) {
    return byValue.get(value);
  }

  void add(Bucket bucket) {
    byValue.put(bucket.value, bucket);
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, size * 2);
    }
    sift(bucket, size++);
  }

  void remove(Bucket bucket) {
    byValue.remove(bucket.value);
    Bucket last = heap[--size];
    heap[size] = null;
    if (last != bucket) {
      sift(last, bucket.index);
    }
  }

  /** Visits buckets from the root down. Refusing one skips some that are no smaller. */
  void visit(Predicate<Bucket> visitor) {
    visit(0, visitor);
  }

  private void visit(int index, Predicate<Bucket> visitor) {
    if (index < size && visitor.test(heap[index])) {
      visit(2 * index + 1, visitor);
      visit(2 * index + 2, visitor);
    }
  }

  /** Puts a bucket into a hole, and moves it up or down to its place. */
  private void sift(Bucket bucket, int hole) {
    while (hole > 0 && order.compare(bucket, heap[(hole - 1) / 2]) < 0) {
      put(heap[(hole - 1) / 2], hole);
      hole = (hole - 1) / 2;
    }
    for (int child = 2 * hole + 1; child < size; child = 2 * hole + 1) {
      if (child + 1 < size && order.compare(heap[child + 1], heap[child]) < 0) {
        child++;
      }
      if (order.compare(heap[child], bucket) >= 0) {
        break;
      }
      put(heap[child], hole);
      hole = child;
    }
    put(bucket, hole);
  }

  private void put(Bucket bucket, int index) {
    heap[index] = bucket;
    bucket.index = index;
  }
}
