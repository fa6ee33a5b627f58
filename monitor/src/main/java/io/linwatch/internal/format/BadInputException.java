package io.linwatch.internal.format;

/** A history cannot be used. The message gives the cause, for the person who supplied it. */
public final class BadInputException extends RuntimeException {
  private final long line;

  /** The line counts from 1, and is 0 if the cause is not on any one line. */
  public BadInputException(long line, String cause) {
    super(cause, null, false, false);
    this.line = line;
  }

  public long line() {
    return line;
  }

  /** The error as {@code file:line: cause}. */
  public String in(String file) {
    return FileValues.printable(file + (line > 0 ? ":" + line : "") + ": " + getMessage());
  }
}
