package io.linwatch.agent.internal.runtime;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.OutputStreamAppender;
import io.linwatch.agent.internal.config.Settings;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/** The agent's own Logback context, configured here and by nothing of the host's. */
final class PrivateLog implements SLF4JServiceProvider, AutoCloseable {
  /** {@code LoggerFactory.SUCCESSFUL_INITIALIZATION}. */
  private static final int BOUND = 3;

  private final LoggerContext context = new LoggerContext();
  private final IMarkerFactory markers = new BasicMarkerFactory();

  private PrivateLog() {
    context.setMDCAdapter(new NOPMDCAdapter());
  }

  /**
   * Makes a silent context the one behind our copy of SLF4J. Its fields are set directly, because
   * its own look-up would find Logback's provider, which is slow to search for a configuration.
   */
  static PrivateLog install() throws ReflectiveOperationException {
    PrivateLog log = new PrivateLog();
    setInLoggerFactory("PROVIDER", log);
    setInLoggerFactory("INITIALIZATION_STATE", BOUND);
    return log;
  }

  private static void setInLoggerFactory(String name, Object value)
      throws ReflectiveOperationException {
    Field field = LoggerFactory.class.getDeclaredField(name);
    field.setAccessible(true);
    field.set(null, value);
  }

  /** Starts writing, to a file or else to standard error. */
  void open(Settings.LogLevel level, @Nullable Path file) {
    OutputStream stream = standardError();
    IOException failure = null;
    if (file != null) {
      try {
        Files.createDirectories(file.resolveSibling(""));
        stream = new FileOutputStream(file.toFile(), true);
      } catch (IOException e) {
        failure = e;
      }
    }
    OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
    appender.setContext(context);
    appender.setEncoder(new LogLines());
    appender.setOutputStream(stream);
    appender.start();
    var root = context.getLogger(Logger.ROOT_LOGGER_NAME);
    root.setLevel(level == Settings.LogLevel.OFF ? Level.OFF : Level.WARN);
    root.addAppender(appender);
    context.getLogger("io.linwatch").setLevel(Level.toLevel(level.name()));
    if (failure != null) {
      root.warn("Cannot write the log-file, so the log is here: {}", failure.toString());
    }
  }

  /**
   * The process's standard error, which is never closed. {@code System.err} will not do: the host
   * may send it to its own log, or, like Surefire, to a channel that closes before we finish.
   */
  static OutputStream standardError() {
    return new FilterOutputStream(new FileOutputStream(FileDescriptor.err)) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public void close() {
    context.getLogger(Logger.ROOT_LOGGER_NAME).detachAndStopAllAppenders();
  }

  @Override
  public ILoggerFactory getLoggerFactory() {
    return context;
  }

  @Override
  public IMarkerFactory getMarkerFactory() {
    return markers;
  }

  @Override
  public MDCAdapter getMDCAdapter() {
    return context.getMDCAdapter();
  }

  @Override
  public String getRequestedApiVersion() {
    return "2.0";
  }

  @Override
  public void initialize() {}
}
