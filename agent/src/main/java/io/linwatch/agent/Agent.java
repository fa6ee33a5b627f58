package io.linwatch.agent;

import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Linwatch in this JVM, started from code and with no command-line flag. Put {@code linwatch.jar}
 * on the class path, and call {@link #install}.
 */
public final class Agent implements AutoCloseable {
  /**
   * An {@code internal.runtime.Installed}, until that is closed. It keeps the agent's classes
   * loaded.
   */
  private @Nullable Object installed;

  private Map<?, ?> last = Map.of();

  private Agent(Object installed) {
    this.installed = installed;
  }

  /**
   * Starts to watch. Objects that exist already are treated as at an attach.
   *
   * @param options as they would follow {@code -javaagent:linwatch.jar=}
   * @throws IllegalArgumentException if the options have a mistake; nothing is then started
   * @throws IllegalStateException if Linwatch is running already, or this JVM lets no agent be
   *     loaded
   */
  public static Agent install(String options) {
    try {
      return new Agent(Linwatch.install(options));
    } catch (IOException | ReflectiveOperationException e) {
      throw unwrap(e);
    }
  }

  /**
   * Also publishes the metrics in the application's registry, until this is closed. Only this needs
   * Micrometer.
   */
  public synchronized Agent bindTo(MeterRegistry registry) {
    if (installed == null) {
      throw new IllegalStateException("Linwatch has been closed");
    }
    call(installed, "publishMeters", Function.class, new HostMeters(registry));
    return this;
  }

  /**
   * The operations that a verdict covers. Like the other figures, it waits until the buffers are
   * checked.
   */
  public long checked() {
    return (Long) figure("checked");
  }

  /** The violations found. */
  public long violations() {
    return (Long) figure("violations");
  }

  /** The suspicions found. */
  public long suspected() {
    return (Long) figure("suspected");
  }

  /** The JSON that the option {@code summary} writes. */
  public String summary() {
    return (String) figure("summary");
  }

  /**
   * Restores the classes, checks what is buffered and frees the threads. The figures stay readable.
   */
  @Override
  public synchronized void close() {
    if (installed != null) {
      last = (Map<?, ?>) call(installed, "figures", boolean.class, true);
      installed = null;
      Linwatch.uninstalled();
    }
  }

  private synchronized Object figure(String name) {
    Map<?, ?> figures =
        installed == null ? last : (Map<?, ?>) call(installed, "figures", boolean.class, false);
    return Objects.requireNonNull(figures.get(name));
  }

  private static Object call(Object target, String method, Class<?> parameter, Object argument) {
    Thread thread = Thread.currentThread();
    ClassLoader hosts = thread.getContextClassLoader();
    thread.setContextClassLoader(target.getClass().getClassLoader());
    try {
      return target.getClass().getMethod(method, parameter).invoke(target, argument);
    } catch (ReflectiveOperationException e) {
      throw unwrap(e);
    } finally {
      thread.setContextClassLoader(hosts);
    }
  }

  private static RuntimeException unwrap(Exception e) {
    Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
    return cause instanceof RuntimeException known
        ? known
        : new IllegalStateException("Linwatch could not run: " + cause, cause);
  }
}
