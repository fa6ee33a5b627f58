package io.linwatch.internal.record;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds an entry by the identity of the object that it weakly refers to.
 *
 * <p>It is consulted inside the JDK's own collections, so it can use none of them. Each bucket is
 * an immutable array that is replaced by compare-and-set; the table never grows.
 *
 * @param <E> the entries
 */
public final class WeakTable<E extends WeakTable.Entry> {
  private static final VarHandle BUCKET = MethodHandles.arrayElementVarHandle(Entry[][].class);

  private final Entry[][] buckets;

  private volatile @Nullable E busiest;

  /** An entry, which remembers its object's identity hash. */
  public static class Entry extends WeakReference<Object> {
    final int hash;
    volatile boolean removed;

    protected Entry(Object object) {
      super(object);
      hash = System.identityHashCode(object);
    }
  }

  public WeakTable(int expected) {
    buckets = new Entry[Integer.highestOneBit(Math.min(Math.max(expected, 4), 1 << 16)) * 2][];
  }

  @SuppressWarnings("unchecked") // Only an E is ever added.
  public @Nullable E find(Object object) {
    E likely = busiest;
    if (likely != null && likely.get() == object && !likely.removed) {
      return likely;
    }
    Entry[] bucket = bucket(System.identityHashCode(object));
    if (bucket != null) {
      for (Entry entry : bucket) {
        if (entry.refersTo(object)) {
          return (E) entry;
        }
      }
    }
    return null;
  }

  /** Adds an entry for an object, and says so, unless the object has one already. */
  public boolean add(Object object, E entry) {
    while (true) {
      Entry[] bucket = bucket(entry.hash);
      Entry[] longer = new Entry[bucket == null ? 1 : bucket.length + 1];
      for (int i = 0; bucket != null && i < bucket.length; i++) {
        if (bucket[i].refersTo(object)) {
          return false;
        }
        longer[i] = bucket[i];
      }
      longer[longer.length - 1] = entry;
      if (replace(entry.hash, bucket, longer)) {
        return true;
      }
    }
  }

  /**
   * Names an entry to try first, or none. The hash of an object whose monitor is held, as in a
   * synchronized method, takes a call into the JVM.
   */
  public void expect(@Nullable E entry) {
    if (busiest != entry) {
      busiest = entry;
    }
  }

  public void remove(E entry) {
    entry.removed = true;
    while (true) {
      Entry[] bucket = bucket(entry.hash);
      if (bucket == null) {
        return;
      }
      Entry[] rest = new Entry[bucket.length];
      int size = 0;
      for (Entry other : bucket) {
        if (other != entry) {
          rest[size++] = other;
        }
      }
      if (replace(entry.hash, bucket, size == 0 ? null : Arrays.copyOf(rest, size))) {
        return;
      }
    }
  }

  @SuppressWarnings("unchecked") // Only an E is ever added.
  public void forEach(Consumer<E> action) {
    for (int index = 0; index < buckets.length; index++) {
      Entry[] bucket = bucket(index);
      for (int i = 0; bucket != null && i < bucket.length; i++) {
        action.accept((E) bucket[i]);
      }
    }
  }

  public void removeCleared() {
    forEach(
        entry -> {
          if (entry.refersTo(null)) {
            remove(entry);
          }
        });
  }

  private Entry @Nullable [] bucket(int hash) {
    return (Entry[]) BUCKET.getVolatile(buckets, hash & (buckets.length - 1));
  }

  private boolean replace(int hash, Entry @Nullable [] old, Entry @Nullable [] now) {
    return BUCKET.compareAndSet(buckets, hash & (buckets.length - 1), old, now);
  }
}
