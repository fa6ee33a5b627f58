package io.linwatch.internal.track.priority;

import java.util.ArrayList;
import java.util.List;

/** The copies of one value, from the oldest on. */
final class Bucket {
  final Object value;
  final long key;
  final List<Copy> copies = new ArrayList<>(1);

  /** Its place in the {@link BucketHeap}, or -1. */
  int index = -1;

  Bucket(Object value, long key) {
    this.value = value;
    this.key = key;
  }

  void add(Copy copy) {
    int place = copies.size();
    copies.add(copy);
    for (; place > 0 && copies.get(place - 1).since() > copy.since(); place--) {
      copies.set(place, copies.set(place - 1, copy));
    }
  }

  void remove(Copy copy) {
    int place = copies.size() - 1;
    while (!copies.get(place).isSame(copy)) {
      place--;
    }
    copies.remove(place);
  }
}
