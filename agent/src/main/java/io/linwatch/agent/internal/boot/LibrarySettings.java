package io.linwatch.agent.internal.boot;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/**
 * The system properties, environment and class path as the agent's libraries see them: a
 * description of the JVM, and nothing that the host has configured. The agent's class loader makes
 * the libraries call these methods in place of the JDK's methods of the same names.
 */
public final class LibrarySettings {
  /** How the names of the properties that describe the JVM and its platform begin. */
  private static final List<String> OF_THE_JVM =
      List.of(
          "java.version",
          "java.vendor",
          "java.vm.",
          "java.specification.",
          "java.class.version",
          "java.home",
          "os.",
          "sun.arch.",
          "line.separator",
          "file.separator",
          "path.separator",
          "sun.stdout.encoding",
          "sun.stderr.encoding");

  private static final Properties PROPERTIES = new Properties();
  private static final Map<String, String> ENVIRONMENT = new HashMap<>();
  private static final ClassLoader LOADER = LibrarySettings.class.getClassLoader();

  static {
    for (String name : System.getProperties().stringPropertyNames()) {
      for (String start : OF_THE_JVM) {
        if (name.startsWith(start)) {
          PROPERTIES.setProperty(name, System.getProperty(name, ""));
        }
      }
    }
    // These would load java.sql, java.time and Groovy for nothing.
    PROPERTIES.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    PROPERTIES.setProperty("picocli.disable.closures", "true");
    // The user's wish for help text without colours is meant for every program.
    for (String name : List.of("NO_COLOR", "CLICOLOR")) {
      String value = System.getenv(name);
      if (value != null) {
        ENVIRONMENT.put(name, value);
      }
    }
  }

  private LibrarySettings() {}

  public static Properties getProperties() {
    return PROPERTIES;
  }

  public static @Nullable String getProperty(String name) {
    return PROPERTIES.getProperty(name);
  }

  public static @Nullable String getProperty(String name, @Nullable String absent) {
    return PROPERTIES.getProperty(name, absent);
  }

  public static @Nullable String setProperty(String name, String value) {
    return (String) PROPERTIES.setProperty(name, value);
  }

  public static @Nullable String clearProperty(String name) {
    return (String) PROPERTIES.remove(name);
  }

  public static boolean getBoolean(String name) {
    return Boolean.parseBoolean(getProperty(name));
  }

  public static @Nullable Integer getInteger(String name) {
    return getInteger(name, null);
  }

  public static @Nullable Integer getInteger(String name, int absent) {
    return getInteger(name, Integer.valueOf(absent));
  }

  public static @Nullable Integer getInteger(String name, @Nullable Integer absent) {
    String value = getProperty(name);
    return value == null ? absent : Integer.decode(value);
  }

  public static @Nullable Long getLong(String name) {
    return getLong(name, null);
  }

  public static @Nullable Long getLong(String name, long absent) {
    return getLong(name, Long.valueOf(absent));
  }

  public static @Nullable Long getLong(String name, @Nullable Long absent) {
    String value = getProperty(name);
    return value == null ? absent : Long.decode(value);
  }

  public static Map<String, String> getenv() {
    return Map.copyOf(ENVIRONMENT);
  }

  public static @Nullable String getenv(String name) {
    return ENVIRONMENT.get(name);
  }

  public static @Nullable URL getSystemResource(String name) {
    return LOADER.getResource(name);
  }

  public static Enumeration<URL> getSystemResources(String name) throws IOException {
    return LOADER.getResources(name);
  }

  public static @Nullable InputStream getSystemResourceAsStream(String name) {
    return LOADER.getResourceAsStream(name);
  }
}
