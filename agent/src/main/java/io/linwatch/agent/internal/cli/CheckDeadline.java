package io.linwatch.agent.internal.cli;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The longest that a piece of work may take. */
record CheckDeadline(long millis) {
  static final CheckDeadline NONE = new CheckDeadline(Long.MAX_VALUE);

  /** How long interrupted work has to say what it has found. A user's spec may never return. */
  private static final long GRACE_MILLIS = 1_000;

  /** Reads a time such as 500ms, 30s, 5m or 1h. A bare number is seconds. */
  static final class Parser implements ITypeConverter<CheckDeadline> {
    private static final Pattern TIME = Pattern.compile("(\\d{1,9}(?:\\.\\d+)?) ?(ms|s|m|h|)");

    @Override
    public CheckDeadline convert(String text) {
      Matcher time = TIME.matcher(text);
      if (!time.matches() || Double.parseDouble(time.group(1)) == 0) {
        throw new TypeConversionException("expected a time above zero, such as 30s or 5m");
      }
      long unit =
          switch (time.group(2)) {
            case "ms" -> 1;
            case "m" -> 60_000;
            case "h" -> 3_600_000;
            default -> 1_000;
          };
      return new CheckDeadline((long) Math.ceil(Double.parseDouble(time.group(1)) * unit));
    }
  }

  /** Runs work on a thread of its own, and interrupts it at the limit. Throws what it threw. */
  <T> T run(Callable<T> work) throws InterruptedException, TimeoutException {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(task, "linwatch-check");
    thread.setDaemon(true);
    thread.start();
    thread.join(millis);
    boolean late = !task.isDone();
    thread.interrupt();
    try {
      return task.get(GRACE_MILLIS, MILLISECONDS);
    } catch (ExecutionException e) {
      if (late) {
        // An interrupt can make reading fail, through no fault of the file.
        throw new TimeoutException();
      } else if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException own ? own : new IllegalStateException(e);
    }
  }
}
