package io.linwatch.agent.internal.config;

import io.linwatch.internal.engine.Limits;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the user chose, or left to its default.
 *
 * @param watches what to watch
 * @param excluded the classes that patterns must leave alone
 * @param overhead the share of the processors that recording and checking may take; infinite if any
 * @param limits what the monitor may take from its host
 * @param endpoint where to serve metrics and status, or null for nowhere
 * @param reports the report folder, or null for no report files
 * @param summary the file to write at the end, or null
 * @param showValues whether reports show the text of keys and values
 * @param shake whether to inject yields into watched classes
 * @param failOnViolation whether a violation changes the JVM's exit status
 * @param log the least level that is logged
 * @param logFile where to log, or null for standard error
 * @param problems one message for each mistake; what it names was left out
 * @param warnings things that may be mistakes
 */
public record Settings(
    List<WatchRule> watches,
    List<ClassPattern> excluded,
    double overhead,
    Limits limits,
    @Nullable Endpoint endpoint,
    @Nullable Path reports,
    @Nullable Path summary,
    boolean showValues,
    boolean shake,
    boolean failOnViolation,
    LogLevel log,
    @Nullable Path logFile,
    List<String> problems,
    List<String> warnings) {

  /** Reads every source. A mistake never throws: it is listed in {@link #problems()}. */
  public static Settings read(Sources sources) {
    return new SettingsReader(sources, ClassLoader.getSystemClassLoader()).read();
  }

  /**
   * Where the HTTP server listens.
   *
   * @param host a name or address, not yet resolved
   * @param port the port, or 0 for any free one
   * @param token what clients must present, or null
   */
  public record Endpoint(String host, int port, @Nullable String token) {
    /** Leaves out the token. */
    @Override
    public String toString() {
      return host + ":" + port;
    }
  }

  /** How much to log. */
  public enum LogLevel {
    OFF,
    ERROR,
    WARN,
    INFO,
    DEBUG
  }
}
