package io.linwatch.agent;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.InvocationTargetException;
import org.jspecify.annotations.Nullable;

/**
 * The jar's entry points. Each hands over at once to classes in a {@link PrivateLoader}.
 *
 * <p>The JVM aborts if it cannot load this class, or if {@code premain} throws. So the jar's copy
 * is compiled for Java 8, and all that could fail is inside a {@code try}.
 */
public final class Linwatch {
  /** The loader of the running agent. Dropping it at detach frees all of the agent's classes. */
  private static @Nullable ClassLoader running;

  private Linwatch() {}

  /** Called by the JVM for {@code -javaagent}. Never throws. */
  public static void premain(@Nullable String options, Instrumentation instrumentation) {
    enter(options, instrumentation, false);
  }

  /** Called by the JVM for {@code attach} and {@code detach}. Never throws. */
  public static void agentmain(@Nullable String request, Instrumentation instrumentation) {
    enter(request, instrumentation, true);
  }

  /** The command line. */
  public static void main(String[] arguments) {
    try {
      ClassLoader loader = PrivateLoader.open();
      Thread.currentThread().setContextClassLoader(loader);
      loader
          .loadClass("io.linwatch.agent.internal.cli.LinwatchCommand")
          .getMethod("main", String[].class)
          .invoke(null, (Object) arguments);
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      complain(e);
      System.exit(2);
    }
  }

  private static synchronized void enter(
      @Nullable String argument, Instrumentation instrumentation, boolean late) {
    try {
      ClassLoader loader = running != null ? running : PrivateLoader.open();
      Class<?>[] types = {String.class, Instrumentation.class, boolean.class};
      Object runs =
          call(loader, "enter", types, argument == null ? "" : argument, instrumentation, late);
      running = (Boolean) runs ? loader : null;
    } catch (Throwable e) {
      complain(e);
    }
  }

  /** Starts the agent for {@link Agent}, and returns its {@code internal.runtime.Installed}. */
  static synchronized Object install(String options)
      throws IOException, ReflectiveOperationException {
    ClassLoader loader = running != null ? running : PrivateLoader.open();
    Object installed = call(loader, "install", new Class<?>[] {String.class}, options);
    running = loader;
    return installed;
  }

  /** Lets go of the loader, unless the command line has attached again since. */
  static synchronized void uninstalled() {
    try {
      if (running != null && !(Boolean) call(running, "isRunning", new Class<?>[0])) {
        running = null;
      }
    } catch (ReflectiveOperationException e) {
      complain(e);
    }
  }

  private static Object call(
      ClassLoader loader, String method, Class<?>[] types, Object... arguments)
      throws ReflectiveOperationException {
    Thread thread = Thread.currentThread();
    ClassLoader hosts = thread.getContextClassLoader();
    // Libraries look for services here, and new threads inherit it.
    thread.setContextClassLoader(loader);
    try {
      return loader
          .loadClass("io.linwatch.agent.internal.runtime.Lifecycle")
          .getMethod(method, types)
          .invoke(null, arguments);
    } finally {
      thread.setContextClassLoader(hosts);
    }
  }

  private static void complain(Throwable e) {
    try {
      Throwable cause = e instanceof InvocationTargetException ? e.getCause() : e;
      String advice = "";
      if (cause instanceof SecurityException) {
        advice = ". Grant java.security.AllPermission to linwatch.jar in the security policy";
      } else if (cause instanceof UnsupportedClassVersionError) {
        advice = ". It needs Java 17 or later";
      }
      System.err.println("[linwatch] ERROR Linwatch could not run: " + cause + advice);
    } catch (Throwable unprintable) {
      // The application may have replaced System.err, or the JVM may be out of memory.
    }
  }
}
