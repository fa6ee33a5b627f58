package io.linwatch.internal.verify;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Numbers values from 0, giving equal values the same number. The logs group every call by its key
 * or element, and this allocates nothing for each.
 */
final class Numbering {
  /** Open addressing. A slot holds a number plus one, or 0. */
  private final int[] slots;

  private final int[] hashes;
  private final @Nullable Object[] values;
  private int size;

  /** For at most so many different values. */
  Numbering(int most) {
    slots = new int[Integer.highestOneBit(most + 1) * 4];
    hashes = new int[most];
    values = new Object[most];
  }

  int of(@Nullable Object value) {
    int hash = Objects.hashCode(value) * 0x9E3779B9;
    int slot = hash >>> Integer.numberOfLeadingZeros(slots.length - 1);
    for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
      int number = slots[slot] - 1;
      if (hashes[number] == hash && Objects.equals(value, values[number])) {
        return number;
      }
    }
    hashes[size] = hash;
    values[size] = value;
    slots[slot] = ++size;
    return size - 1;
  }

  int size() {
    return size;
  }
}
