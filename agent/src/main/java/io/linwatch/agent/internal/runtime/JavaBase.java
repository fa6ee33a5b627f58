package io.linwatch.agent.internal.runtime;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.runtime.ObjectMethods;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;

/** What the agent needs inside the JDK. It is opened to the private loader alone. */
final class JavaBase {
  /** The name that the build gives to {@code boot.Hooks}. */
  static final String HOOKS = "java.lang.LinwatchHooks";

  /** The JDK runs ten slots in order; the application's hooks are all in the second. */
  private static final int LAST_SHUTDOWN_SLOT = 9;

  private JavaBase() {}

  /** Defines the hooks class, unless an earlier attach did. This must precede any use of it. */
  static void defineHooks(Instrumentation instrumentation)
      throws IOException, IllegalAccessException {
    open(instrumentation, "java.lang");
    define(HOOKS);
    // Classes of their own, because an older agent may have defined the first.
    define(HOOKS + "AtSites");
    define(HOOKS + "AtGates");
    define(HOOKS + "NotInlined");
  }

  private static void define(String name) throws IOException, IllegalAccessException {
    if (Class.forName(Object.class.getModule(), name) != null) {
      return;
    }
    try (InputStream in =
        JavaBase.class.getResourceAsStream("/" + name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new IOException("The jar lacks " + name);
      }
      MethodHandles.Lookup lookup =
          MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup());
      lookup.ensureInitialized(lookup.defineClass(in.readAllBytes()));
    }
  }

  /** The properties that attach tools can read. They are not the system properties. */
  static Properties agentProperties(Instrumentation instrumentation)
      throws ReflectiveOperationException {
    open(instrumentation, "jdk.internal.vm");
    return (Properties)
        Class.forName("jdk.internal.vm.VMSupport").getMethod("getAgentProperties").invoke(null);
  }

  /** Lets the checker read its processor time without {@code ManagementFactory}'s search. */
  static void exportThreadBean(Instrumentation instrumentation) {
    ModuleLayer.boot()
        .findModule("java.management")
        .ifPresent(module -> open(instrumentation, module, "sun.management"));
  }

  /** While the JVM shuts down, has it run {@code last} once the ordinary hooks have all ended. */
  static void afterShutdownHooks(Runnable last) throws ReflectiveOperationException {
    Method add =
        Class.forName("java.lang.Shutdown")
            .getDeclaredMethod("add", int.class, boolean.class, Runnable.class);
    add.setAccessible(true);
    add.invoke(null, LAST_SHUTDOWN_SLOT, true, last);
  }

  /**
   * JDK 17 remembers the last types for which it linked a record's {@code equals}, {@code hashCode}
   * and {@code toString}. Ours would pin the private loader, so this links them for JDK types.
   */
  static void forgetRecordTypes() {
    try {
      MethodHandles.Lookup lookup = MethodHandles.lookup();
      MethodHandle name =
          lookup.findVirtual(Thread.class, "getName", MethodType.methodType(String.class));
      for (String method : List.of("equals", "hashCode", "toString")) {
        ObjectMethods.bootstrap(lookup, method, MethodHandle.class, Thread.class, "name", name);
      }
    } catch (Throwable refused) {
      // Later JDKs may insist on a real record, and they hold these types softly anyway.
    }
  }

  private static void open(Instrumentation instrumentation, String packageName) {
    open(instrumentation, Object.class.getModule(), packageName);
  }

  private static void open(Instrumentation instrumentation, Module module, String packageName) {
    instrumentation.redefineModule(
        module,
        Set.of(),
        Map.of(),
        Map.of(packageName, Set.of(JavaBase.class.getModule())),
        Set.of(),
        Map.of());
  }
}
