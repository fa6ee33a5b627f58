package io.linwatch.internal.history;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the entries that were last used, in front of a map that holds them all. It takes half the
 * reads from memory that a {@link java.util.HashMap} does, and those are most of a keyed call's
 * cost.
 *
 * @param <E> the entries
 */
public final class RecentKeys<E extends RecentKeys.Entry> {
  private static final int MOST = 16_384;
  private static final int PROBES = 4;

  /** What is kept for one key. */
  public static class Entry {
    public final @Nullable Object key;
    private final int hash;

    /**
     * Whether the key is an int, and so is its hash. The key itself may lie beside what callers
     * write.
     */
    private final boolean isInt;

    protected Entry(@Nullable Object key) {
      this.key = key;
      hash = Objects.hashCode(key);
      isInt = key instanceof Integer;
    }

    private boolean hasKey(@Nullable Object other) {
      return isInt ? other instanceof Integer : Objects.equals(other, key);
    }
  }

  private @Nullable Entry[] slots = new Entry[1];

  /** A key's entry, if it is here. */
  @SuppressWarnings("unchecked") // Only an E is ever added.
  public @Nullable E find(@Nullable Object key) {
    int hash = key == null ? 0 : key.hashCode();
    for (int probe = 0; probe < PROBES; probe++) {
      Entry entry = slots[slot(hash, probe)];
      if (entry == null || (entry.hash == hash && entry.hasKey(key))) {
        return (E) entry;
      }
    }
    return null;
  }

  /** Notes an entry of a map that now has so many. */
  public void add(Entry entry, int entries) {
    if (slots.length < Math.min(MOST, 3 * entries)) {
      slots = new Entry[Math.min(MOST, 2 * Integer.highestOneBit(3 * entries))];
    }
    int probe = 0;
    while (probe < PROBES - 1 && slots[slot(entry.hash, probe)] != null) {
      probe++;
    }
    slots[slot(entry.hash, probe)] = entry;
  }

  /** Forgets an entry that has left a map, which now has so many. */
  public void remove(Entry entry, int entries) {
    if (slots.length > 32 * (entries + 1)) {
      slots = new Entry[1];
    }
    for (int probe = 0; probe < PROBES; probe++) {
      if (slots[slot(entry.hash, probe)] == entry) {
        slots[slot(entry.hash, probe)] = null;
      }
    }
  }

  public long bytes() {
    return 4L * slots.length;
  }

  private int slot(int hash, int probe) {
    return (((hash * 0x85EBCA6B) >>> 16) + probe) & (slots.length - 1);
  }
}
