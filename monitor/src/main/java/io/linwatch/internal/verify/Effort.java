package io.linwatch.internal.verify;

import java.util.function.BooleanSupplier;

/** A budget for searching, in steps. A step is about the work of trying one call on a spec. */
public final class Effort {
  private final BooleanSupplier timeIsUp;
  private long left;

  /** So many steps, unless time runs out first: a user's spec may be slow. */
  public Effort(long steps, BooleanSupplier timeIsUp) {
    this.left = steps;
    this.timeIsUp = timeIsUp;
  }

  public static Effort of(long steps) {
    return new Effort(steps, () -> false);
  }

  /** Uses up some steps, and says whether there were enough. */
  public boolean spend(long steps) {
    left -= steps;
    return left >= 0 && !timeIsUp.getAsBoolean();
  }

  /** The steps that are left; negative once overspent. */
  public long left() {
    return left;
  }
}
