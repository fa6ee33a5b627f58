package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.record.MonitorThread;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some threads' stacks, each at some moment during the making of this. */
final class ThreadDump {
  /** The JVM stands still while it walks stacks, so it is given only so many at a time. */
  private static final int AT_ONCE = 128;

  private static final @Nullable Method DUMP_THREADS = dumpThreads();

  private final Map<Thread, StackTraceElement[]> stacks = new HashMap<>();
  private final Map<String, Set<Thread>> byClass = new HashMap<>();
  private long frames;
  private int stops;

  ThreadDump(Collection<Thread> threads) {
    List<Thread> platform = new ArrayList<>();
    for (Thread thread : threads) {
      if (DUMP_THREADS == null || thread.getClass().getName().equals("java.lang.VirtualThread")) {
        add(thread, thread.getStackTrace());
      } else if (!(thread instanceof MonitorThread)) {
        platform.add(thread);
      }
    }
    for (int from = 0; from < platform.size(); from += AT_ONCE) {
      dump(
          platform.subList(from, Math.min(from + AT_ONCE, platform.size())).toArray(new Thread[0]));
    }
  }

  /** Every thread that is alive now, virtual ones too. */
  static ThreadDump ofAll(JdkInternals internals) {
    ThreadGroup root = Thread.currentThread().getThreadGroup();
    while (root.getParent() != null) {
      root = root.getParent();
    }
    Thread[] threads;
    int count = root.activeCount();
    do {
      threads = new Thread[2 * count + 16];
      count = root.enumerate(threads);
    } while (count == threads.length);
    List<Thread> all = new ArrayList<>(Arrays.asList(threads).subList(0, count));
    all.addAll(internals.virtualThreads());
    return new ThreadDump(all);
  }

  /** What {@link Thread#getAllStackTraces} calls; null where that is not open to us. */
  private static @Nullable Method dumpThreads() {
    try {
      Method method = Thread.class.getDeclaredMethod("dumpThreads", Thread[].class);
      return method.trySetAccessible() ? method : null;
    } catch (NoSuchMethodException e) {
      return null;
    }
  }

  private void dump(Thread[] threads) {
    StackTraceElement[][] dumped;
    try {
      dumped =
          (StackTraceElement[][])
              Objects.requireNonNull(DUMP_THREADS).invoke(null, (Object) threads);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot read the threads' stacks", e);
    }
    stops++;
    for (int i = 0; i < threads.length; i++) {
      // A thread that has ended has none.
      add(threads[i], Objects.requireNonNullElse(dumped[i], new StackTraceElement[0]));
    }
  }

  private void add(Thread thread, StackTraceElement[] stack) {
    stacks.put(thread, stack);
    frames += stack.length;
    for (StackTraceElement frame : stack) {
      byClass.computeIfAbsent(frame.getClassName(), unused -> new HashSet<>()).add(thread);
    }
  }

  /** Empty if the thread was not among these. */
  StackTraceElement[] of(Thread thread) {
    return stacks.getOrDefault(thread, new StackTraceElement[0]);
  }

  /** The threads that have a frame of any class whose name passes a test. */
  Set<Thread> inside(Predicate<String> classes) {
    Set<Thread> found = new HashSet<>();
    byClass.forEach(
        (type, threads) -> {
          if (classes.test(type)) {
            found.addAll(threads);
          }
        });
    return found;
  }

  /** About how long the JVM stood still. The clock would also count the wait for a processor. */
  long stoppedNanos() {
    return 300_000L * stops + 500 * frames;
  }
}
