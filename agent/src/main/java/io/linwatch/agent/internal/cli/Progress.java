package io.linwatch.agent.internal.cli;

import io.linwatch.internal.format.FileValues;
import java.io.Console;
import java.io.PrintWriter;
import java.util.function.LongConsumer;

/** A line on a terminal that counts the events read, once a check has taken a second. */
final class Progress implements LongConsumer, AutoCloseable {
  private static final long SECOND = 1_000_000_000;

  private final String file;
  private final PrintWriter err;
  private long due = System.nanoTime() + SECOND;
  private int width;

  Progress(String file, PrintWriter err) {
    this.file = file;
    this.err = err;
  }

  @Override
  public void accept(long events) {
    if (System.nanoTime() - due < 0) {
      return;
    }
    due = System.nanoTime() + SECOND / 4;
    if (onTerminal()) {
      // The end of the name, since a line that wraps cannot be overwritten.
      String name = FileValues.printable(file.substring(Math.max(0, file.length() - 40)));
      String line = "%s: %,d events read".formatted(name, events);
      width = line.length();
      err.print("\r" + line);
      err.flush();
    }
  }

  @SuppressWarnings("SystemConsoleNull") // It is null on Java 17.
  private static boolean onTerminal() {
    Console console = System.console();
    try {
      // From Java 22 there may be a console without a terminal.
      return console != null && (Boolean) Console.class.getMethod("isTerminal").invoke(console);
    } catch (ReflectiveOperationException olderJava) {
      return true;
    }
  }

  @Override
  public void close() {
    if (width > 0) {
      err.print("\r" + " ".repeat(width) + "\r");
      err.flush();
    }
  }
}
