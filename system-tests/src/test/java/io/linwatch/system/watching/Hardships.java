package io.linwatch.system.watching;

import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.function.Consumer;

/**
 * Overflows the stack inside watched calls, and discards a class loader that has watched objects.
 */
public final class Hardships {
  static final Map<Object, Object> SHARED = new ConcurrentHashMap<>();

  private Hardships() {}

  /** Its methods call nothing, so an overflow can strike only before them or in the advice. */
  static final class Counter {
    private long count;

    long incrementAndGet() {
      return ++count;
    }

    long get() {
      return count;
    }
  }

  private static long returned;

  @SuppressWarnings("InfiniteRecursion")
  private static void dive(Counter counter) {
    try {
      dive(counter);
    } catch (StackOverflowError bottom) {
      // Each frame on the way up has a little more room for the calls below.
    }
    counter.incrementAndGet();
    returned++;
  }

  /** Loaded by a loader of its own. */
  public static final class Plugin extends ConcurrentHashMap<Object, Object>
      implements Consumer<Map<Object, Object>> {
    static final Map<Integer, Integer> SORTED =
        new ConcurrentSkipListMap<>((a, b) -> b.compareTo(a));
    static final Queue<Mode> RANKED = new PriorityBlockingQueue<>();

    enum Mode {
      ON
    }

    /** Not a record: the JDK's own caches keep those a while. */
    static final class Key {
      @Override
      public boolean equals(Object other) {
        return other instanceof Key;
      }

      @Override
      public int hashCode() {
        return 1;
      }
    }

    @Override
    public void accept(Map<Object, Object> shared) {
      Plugin own = new Plugin();
      own.put(new Key(), own);
      own.put(Mode.ON, Mode.ON);
      shared.put(new Key(), own);
      shared.put(Mode.ON, Mode.ON);
      shared.remove(new Key());
      shared.remove(Mode.ON);
      SORTED.put(1, 1);
      SORTED.put(2, 2);
      RANKED.add(Mode.ON);
      RANKED.add(Mode.ON);
      RANKED.poll();
    }
  }

  @SuppressWarnings("unchecked")
  private static WeakReference<ClassLoader> runPlugin() throws Exception {
    URL[] path = {Hardships.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader loader = new URLClassLoader(path, null)) {
      Object plugin =
          loader.loadClass(Hardships.class.getName() + "$Plugin").getConstructor().newInstance();
      ((Consumer<Map<Object, Object>>) plugin).accept(SHARED);
      return new WeakReference<>(loader);
    }
  }

  public static void main(String[] args) throws Exception {
    Counter counter = new Counter();
    for (int round = 0; round < 30; round++) {
      Thread deep = new Thread(null, () -> dive(counter), "deep", 200_000);
      deep.start();
      deep.join();
    }
    System.out.println("lost updates: " + (counter.get() - returned));
    while (System.in.available() == 0) {
      counter.incrementAndGet();
      Thread.sleep(1);
    }

    WeakReference<ClassLoader> loader = runPlugin();
    while (!loader.refersTo(null)) {
      System.gc();
      Thread.sleep(250);
    }
    System.out.println("the loader is collected");
  }
}
