package io.linwatch.agent.internal.intercept;

import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the code that reads, analyses and changes classes away from HotSpot's optimising compiler.
 * That code runs for a few seconds. Optimising it takes longer than that, and the application's own
 * methods wait in the same queue. It is what {@code jcmd PID Compiler.directives_add} does.
 */
final class CompilerDirective implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CompilerDirective.class);
  private static final String COMMANDS = "com.sun.management.internal";
  private static final String OWN = "io/linwatch/agent/internal/";

  /**
   * A directive cannot name a class loader, so the host's copies of the libraries come under it
   * too.
   */
  private static final List<String> PACKAGES =
      List.of(
          OWN + "discovery/",
          OWN + "replica/boundary/",
          OWN + "bytecode/",
          "org/objectweb/asm/",
          "net/bytebuddy/jar/asm/",
          "net/bytebuddy/pool/");

  private final Instrumentation instrumentation;
  private boolean added;

  CompilerDirective(Instrumentation instrumentation) {
    this.instrumentation = instrumentation;
  }

  /**
   * Does nothing on a JVM that has no such command, or nowhere to write the file that it reads.
   *
   * @param all whether to include recording and checking, which then get less done within the
   *     ceiling
   */
  synchronized void add(boolean all) {
    String methods =
        Stream.concat(PACKAGES.stream(), all ? Stream.of("io/linwatch/") : Stream.empty())
            .map(name -> "\"" + name + "*.*\"")
            .collect(Collectors.joining(","));
    try {
      Path file = Files.createTempFile("linwatch", ".json");
      try {
        Files.writeString(file, "[{match:[" + methods + "],c2:{Exclude:true}}]");
        added = run("Compiler.directives_add \"" + file + "\"").contains("added");
      } finally {
        Files.delete(file);
      }
    } catch (IOException | ReflectiveOperationException | RuntimeException | LinkageError e) {
      LOG.debug("Cannot direct the compiler: {}", e.toString());
    }
  }

  /** Removes it, unless somebody has put another on top of it. */
  @Override
  public synchronized void close() {
    try {
      if (added && run("Compiler.directives_print").split("Directive:", 3)[1].contains(OWN)) {
        run("Compiler.directives_remove");
      }
    } catch (ReflectiveOperationException | RuntimeException e) {
      LOG.debug("Cannot remove the compiler's directive: {}", e.toString());
    }
  }

  /** Not through the platform's MBean server, which the application may yet want to choose. */
  private String run(String command) throws ReflectiveOperationException {
    Module module =
        ModuleLayer.boot().findModule("jdk.management").orElseThrow(ClassNotFoundException::new);
    instrumentation.redefineModule(
        module,
        Set.of(),
        Map.of(),
        Map.of(COMMANDS, Set.of(getClass().getModule())),
        Set.of(),
        Map.of());
    Class.forName(COMMANDS + ".PlatformMBeanProviderImpl"); // It loads the native library.
    Class<?> type = Class.forName(COMMANDS + ".DiagnosticCommandImpl");
    Method instance = type.getDeclaredMethod("getDiagnosticCommandMBean");
    Method execute = type.getDeclaredMethod("executeDiagnosticCommand", String.class);
    instance.setAccessible(true);
    execute.setAccessible(true);
    return String.valueOf(execute.invoke(instance.invoke(null), command));
  }
}
