package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.RecentKeys;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * The partitions of one object, within a budget.
 *
 * <p>A key with no partition is in the initial state if the object's start was known and the key
 * was never evicted, and unknown otherwise. So a partition that says just that is dropped for
 * nothing, after a while in which it might be used again. Evicted keys are remembered by one bit of
 * their hash: a clash makes another new key unknown, which is sound.
 */
final class Partitions<S> {
  private static final int RECENTLY_VACANT = 1_024;
  private static final int BITS_PER_KEY = 16;

  private final ListedContext<S> context;
  private final boolean startKnown;
  private final int mostKeys;
  private final Map<@Nullable Object, Partition<S>> parts = new LinkedHashMap<>(2);
  private final Queue<Partition<S>> vacant = new ArrayDeque<>(0);
  private final RecentKeys<Partition<S>> recent = new RecentKeys<>();
  private @Nullable BitSet evicted;

  /** The size at which to evict. It is above the budget while too many keys have calls pending. */
  private int limit;

  Partitions(ListedContext<S> context, boolean startKnown, int mostKeys) {
    this.context = context;
    this.startKnown = startKnown;
    this.mostKeys = mostKeys;
    limit = mostKeys;
  }

  int size() {
    return parts.size();
  }

  long overhead() {
    return recent.bytes() + (evicted == null ? 0 : evicted.size() / 8);
  }

  /** The partition of an object that has no others. */
  @Nullable Partition<S> whole() {
    return parts.get(null);
  }

  Partition<S> of(@Nullable Object key) {
    Partition<S> part = recent.find(key);
    if (part == null) {
      part = parts.get(key);
      if (part == null) {
        return create(key);
      }
      recent.add(part, size());
    }
    part.hot = true;
    return part;
  }

  private Partition<S> create(@Nullable Object key) {
    if (size() >= limit) {
      evict(mostKeys - 1 - mostKeys / 4);
      limit = Math.max(mostKeys, size() + size() / 4);
    }
    Partition<S> part = new Partition<>(context, key, startsInitial(key));
    parts.put(key, part);
    return part;
  }

  /** Notes that a call on a partition has responded. */
  void release(Partition<S> part) {
    if (!part.queued && part.vacant(startKnown) && part.key != null) {
      part.queued = true;
      vacant.add(part);
      if (vacant.size() > RECENTLY_VACANT) {
        dropVacant();
      }
    }
  }

  /** Drops idle partitions until so many are left: vacant ones, then cold ones, then the oldest. */
  void evict(long target) {
    while (size() > target && !vacant.isEmpty()) {
      dropVacant();
    }
    for (int pass = 0; pass < 2 && size() > target; pass++) {
      for (Iterator<Partition<S>> all = parts.values().iterator();
          all.hasNext() && size() > target; ) {
        Partition<S> part = all.next();
        if (part.idle() && !part.hot && part.key != null) {
          all.remove();
          recent.remove(part, size());
          part.discard();
          noteEviction(part.key);
        }
        part.hot = false;
      }
    }
  }

  void shortenJournals(int keep) {
    parts.values().forEach(part -> part.shortenJournal(keep));
  }

  private void dropVacant() {
    Partition<S> part = vacant.remove();
    part.queued = false;
    // Once keys are being evicted, a hot one stays: a clash could make it unknown on its return.
    if (part.vacant(startsInitial(part.key)) && !(part.hot && evicted != null)) {
      parts.remove(part.key);
      recent.remove(part, size());
      part.discard();
    }
  }

  private boolean startsInitial(@Nullable Object key) {
    return startKnown && (key == null || evicted == null || !evicted.get(bit(key, evicted)));
  }

  private void noteEviction(Object key) {
    if (startKnown) {
      if (evicted == null) {
        evicted = new BitSet(BITS_PER_KEY * Math.min(size() + 1, 1 << 16));
      }
      evicted.set(bit(key, evicted));
    }
  }

  private static int bit(Object key, BitSet bits) {
    return (int)
        ((Integer.toUnsignedLong(key.hashCode() * 0x9E3779B9) * bits.size()) >>> Integer.SIZE);
  }
}
