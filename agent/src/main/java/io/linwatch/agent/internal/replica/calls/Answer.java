package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.replica.code.JdkValues;
import org.jspecify.annotations.Nullable;

/** What the outside gave a real call at one site. */
public final class Answer {
  /** The site of the mark that is left when a call on the object is made inside another. */
  public static final int REENTRY = 0;

  public final int site;

  /** The object whose field was read, or whose method was called. */
  public @Nullable Object holder;

  /** A hash of the values among the arguments: see {@link #question}. */
  public long question;

  public @Nullable Object value;
  public @Nullable Throwable thrown;

  /** Where the answers end that were given while this one was awaited; -1 if it never came. */
  public int end = -1;

  /** The one that was being awaited when this was asked for. */
  @Nullable Answer outer;

  Answer(int site) {
    this.site = site;
  }

  /** The hash of a question with one more argument. Objects are left out: replay has its own. */
  public static long question(long hash, @Nullable Object argument) {
    int own =
        argument instanceof Enum
            ? System.identityHashCode(argument)
            : argument != null && JdkValues.is(argument) ? argument.hashCode() : 0;
    return hash * 0x9E3779B97F4A7C15L + own;
  }
}
