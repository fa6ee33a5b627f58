package io.linwatch.internal.engine;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/** The processor time of the thread that made it or, where the JVM cannot say, its time awake. */
public final class CpuClock {
  private final @Nullable ThreadMXBean threads = bean();
  private long asleep;

  private static @Nullable ThreadMXBean bean() {
    try {
      ThreadMXBean bean = findBean();
      return bean.isCurrentThreadCpuTimeSupported() && bean.isThreadCpuTimeEnabled() ? bean : null;
    } catch (LinkageError | RuntimeException noManagementModule) {
      return null;
    }
  }

  /**
   * The public way makes JDK 17 read its security properties, before the application's {@code main}
   * can choose them. So the agent opens the direct way.
   */
  private static ThreadMXBean findBean() {
    try {
      Class.forName(ManagementFactory.class.getName()); // It loads the native library.
      return (ThreadMXBean)
          Class.forName("sun.management.ManagementFactoryHelper")
              .getMethod("getThreadMXBean")
              .invoke(null);
    } catch (ReflectiveOperationException notOpen) {
      return ManagementFactory.getThreadMXBean();
    }
  }

  public void slept(long nanos) {
    asleep += nanos;
  }

  public long nanos() {
    return threads != null ? threads.getCurrentThreadCpuTime() : System.nanoTime() - asleep;
  }
}
