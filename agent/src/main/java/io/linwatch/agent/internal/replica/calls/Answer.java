package io.linwatch.agent.internal.replica.calls;

import org.jspecify.annotations.Nullable;

/** What the outside gave a real call at one site. */
public final class Answer {
  /** The site of the mark that is left when a call on the object is made inside another. */
  public static final int REENTRY = 0;

  public final int site;

  /** For a field, the object that it was read from. */
  public @Nullable Object holder;

  public @Nullable Object value;
  public @Nullable Throwable thrown;

  /** Where the answers end that were given while this one was awaited; -1 if it never came. */
  public int end = -1;

  /** The one that was being awaited when this was asked for. */
  @Nullable Answer outer;

  Answer(int site) {
    this.site = site;
  }
}
