package io.linwatch.testkit;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Describes a JVM and starts it.
 *
 * <pre>{@code
 * try (Child app = ChildJvm.on(jdk).agent("watch=Shop,port=off").start(Shop.class)) {
 *   app.awaitLine("ready");
 *   ChildJvm.on(jdk).linwatch("detach", "" + app.pid()).assertExit(0);
 * }
 * }</pre>
 *
 * <p>{@link Loopback} finds free ports and scrapes metrics.
 */
public final class ChildJvm {
  private final ProcessBuilder process = new ProcessBuilder();
  private final List<String> command = new ArrayList<>();
  private final List<String> launcher = new ArrayList<>();
  private final Set<Path> classPath = new LinkedHashSet<>();

  private ChildJvm(Jdk jdk) {
    command.add(jdk.program("java").toString());
    process
        .environment()
        .keySet()
        .removeIf(name -> name.startsWith("LINWATCH_") || name.matches(".*JAVA_(TOOL_)?OPTIONS"));
  }

  public static ChildJvm on(Jdk jdk) {
    return new ChildJvm(jdk);
  }

  /** Adds the packaged jar as an agent, after the flags given so far. */
  public ChildJvm agent(String options) {
    return flags("-javaagent:" + Checkout.jar() + (options.isEmpty() ? "" : "=" + options));
  }

  /** Adds JVM flags, such as {@code -Xmx128m}. */
  public ChildJvm flags(String... flags) {
    command.addAll(List.of(flags));
    return this;
  }

  /** Spends less CPU on a JVM that does little: one compiler and the serial collector. */
  public ChildJvm brief() {
    return flags("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC");
  }

  public ChildJvm classPath(Path... entries) {
    classPath.addAll(List.of(entries));
    return this;
  }

  /** Adds the jars or folders that these classes came from to the class path. */
  public ChildJvm classPathOf(Class<?>... types) {
    for (Class<?> type : types) {
      classPath.add(locationOf(type));
    }
    return this;
  }

  /** Adds the libraries of the test that is running, but none of the project's own modules. */
  public ChildJvm testLibraries() {
    Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
        .map(Path::of)
        .filter(entry -> !entry.startsWith(Checkout.root()))
        .forEach(classPath::add);
    return this;
  }

  /** Has another program start the JVM, whose command follows these words. */
  public ChildJvm under(List<String> words) {
    launcher.addAll(words);
    return this;
  }

  public ChildJvm env(String name, String value) {
    process.environment().put(name, value);
    return this;
  }

  public ChildJvm directory(Path directory) {
    process.directory(directory.toFile());
    return this;
  }

  /** Runs a main class, with the jar or folder that it came from on the class path. */
  public Child start(Class<?> main, String... arguments) {
    return classPathOf(main).start(main.getName(), arguments);
  }

  /** Runs a main class by name, a source file, or a module after the flag {@code -m}. */
  public Child start(String main, String... arguments) {
    List<String> line = new ArrayList<>(command);
    if (!classPath.isEmpty()) {
      line.add(1, "-cp");
      line.add(2, classPath.stream().map(Path::toString).collect(joining(File.pathSeparator)));
    }
    line.addAll(0, launcher);
    line.add(main);
    line.addAll(List.of(arguments));
    return Child.start(process.command(line));
  }

  public Child startJar(Path jar, String... arguments) {
    return flags("-jar").start(jar.toString(), arguments);
  }

  /** Runs the packaged jar's command line. */
  public Child linwatch(String... arguments) {
    return startJar(Checkout.jar(), arguments);
  }

  /** The jar or folder that a class came from. */
  public static Path locationOf(Class<?> type) {
    try {
      return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI());
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(type + " did not come from a file", e);
    }
  }
}
