package io.linwatch.internal.track.priority;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The copies that all possibilities hold. Changes since the last commit can be rolled back.
 *
 * <p>Small values come and go while great ones pile up. So a few that are smaller than the whole
 * heap stay in a sorted row in front of it, where the depth of the backlog costs nothing.
 */
final class SharedCopies {
  private static final int FRONT = 16;

  private final RankOrder order;
  private final BucketHeap heap;

  /** The greatest first. */
  private final Bucket[] front = new Bucket[FRONT + 1];

  private final List<Copy> added = new ArrayList<>();
  private final List<Copy> removed = new ArrayList<>();
  private int inFront;
  private int size;

  SharedCopies(RankOrder order) {
    this.order = order;
    heap = new BucketHeap(order);
  }

  int size() {
    return size;
  }

  List<Copy> copies(Object value) {
    Bucket bucket = find(order.key(value), value);
    return bucket == null ? List.of() : bucket.copies;
  }

  /** Every copy, with the smallest values roughly first. */
  Stream<Copy> stream() {
    List<Copy> all = new ArrayList<>();
    visit(bucket -> all.addAll(bucket.copies));
    return all.stream();
  }

  /** Visits buckets, roughly from the smallest. Refusing one skips some that are no smaller. */
  void visit(Predicate<Bucket> visitor) {
    for (int i = inFront - 1; i >= 0; i--) {
      if (!visitor.test(front[i])) {
        return;
      }
    }
    heap.visit(visitor);
  }

  /** Collects the oldest copies, up to a limit, of each value below one; null is above all. */
  void smaller(long key, @Nullable Object value, int limit, List<Copy> found) {
    for (int i = inFront - 1; i >= 0; i--) {
      if (!collect(front[i], key, value, limit, found)) {
        return;
      }
    }
    if (value == null || !heap.above(key, value)) {
      heap.visit(bucket -> collect(bucket, key, value, limit, found));
    }
  }

  private boolean collect(
      Bucket bucket, long key, @Nullable Object value, int limit, List<Copy> found) {
    boolean smaller = value == null || order.compare(bucket.key, bucket.value, key, value) < 0;
    for (int i = 0; smaller && i < Math.min(limit, bucket.copies.size()); i++) {
      found.add(bucket.copies.get(i));
    }
    return smaller;
  }

  void add(Copy copy) {
    insert(copy);
    added.add(copy);
  }

  void remove(Copy copy) {
    delete(copy);
    removed.add(copy);
  }

  void commit() {
    added.clear();
    removed.clear();
  }

  void rollBack() {
    removed.forEach(this::insert);
    added.forEach(this::delete);
    commit();
  }

  private @Nullable Bucket find(long key, Object value) {
    if (!heap.above(key, value)) {
      return heap.find(value);
    }
    for (int i = inFront - 1; i >= 0; i--) {
      int sign = order.compare(front[i].key, front[i].value, key, value);
      if (sign > 0 || (sign == 0 && front[i].value.equals(value))) {
        return sign > 0 ? null : front[i];
      }
    }
    return null;
  }

  private void insert(Copy copy) {
    Bucket bucket = find(copy.key(), copy.value());
    if (bucket == null) {
      bucket = new Bucket(copy.value(), copy.key());
      if (heap.above(bucket.key, bucket.value)) {
        putInFront(bucket);
      } else {
        heap.add(bucket);
      }
    }
    bucket.add(copy);
    size++;
  }

  private void putInFront(Bucket bucket) {
    int place = inFront++;
    for (; place > 0 && order.compare(front[place - 1], bucket) < 0; place--) {
      front[place] = front[place - 1];
    }
    front[place] = bucket;
    while (inFront > FRONT || (inFront > 0 && !heap.above(front[0].key, front[0].value))) {
      heap.add(front[0]);
      leaveFront(front[0]);
    }
  }

  private void leaveFront(Bucket bucket) {
    Bucket carried = null;
    for (int i = --inFront; carried != bucket; i--) {
      Bucket next = front[i];
      front[i] = carried;
      carried = next;
    }
  }

  private void delete(Copy copy) {
    Bucket bucket = Objects.requireNonNull(find(copy.key(), copy.value()));
    bucket.remove(copy);
    size--;
    if (bucket.copies.isEmpty() && bucket.index < 0) {
      leaveFront(bucket);
    } else if (bucket.copies.isEmpty()) {
      heap.remove(bucket);
    }
  }
}
