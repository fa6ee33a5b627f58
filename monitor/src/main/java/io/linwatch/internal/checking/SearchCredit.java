package io.linwatch.internal.checking;

import io.linwatch.internal.verify.Effort;
import java.time.Duration;

/**
 * The steps that the verifier may take on one thread. Each call that is checked earns a few, so
 * however many accusations there are, verifying costs a bounded multiple of checking. An ordinary
 * violation takes less than its own calls have earned.
 */
public final class SearchCredit {
  private static final int STEPS_PER_CALL = 32;
  private static final int SEARCHES_SAVED = 10;

  private final long most;
  private final long stepsPerSearch;
  private final Duration patience;
  private long balance;

  /**
   * Credit that starts full.
   *
   * @param stepsPerSearch the limit for one search, which bounds its memory
   * @param patience the longest that one accusation may take
   */
  public SearchCredit(long stepsPerSearch, Duration patience) {
    this.most = SEARCHES_SAVED * stepsPerSearch;
    this.stepsPerSearch = stepsPerSearch;
    this.patience = patience;
    balance = most;
  }

  /** For a monitor inside someone else's JVM: a few megabytes, and well short of a hang. */
  public static SearchCredit online() {
    return new SearchCredit(100_000, Duration.ofSeconds(2));
  }

  /** For checking a file. */
  public static SearchCredit offline() {
    return new SearchCredit(1_000_000, Duration.ofMinutes(1));
  }

  public long stepsPerSearch() {
    return stepsPerSearch;
  }

  /** All that has been saved, and what so many more calls have earned. */
  Effort withdraw(long calls) {
    long deadline = System.nanoTime() + patience.toNanos();
    long steps = Math.min(most, balance + STEPS_PER_CALL * calls);
    return new Effort(steps, () -> System.nanoTime() - deadline > 0);
  }

  /** Takes back what is left, which is nothing if time ran out: the spec must be a slow one. */
  void deposit(Effort rest) {
    balance = rest.spend(0) ? rest.left() : 0;
  }
}
