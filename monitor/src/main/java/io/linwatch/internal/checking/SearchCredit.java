package io.linwatch.internal.checking;

import io.linwatch.internal.track.Budget;
import io.linwatch.internal.verify.Effort;
import java.time.Duration;

/**
 * The steps and the time that the verifier may take on one thread. Each call that is checked earns
 * a little of both, so however many accusations there are, and however slow a step is, verifying
 * costs a bounded multiple of checking. An ordinary violation takes less than its own calls earn.
 */
public final class SearchCredit {
  private static final int STEPS_PER_CALL = 32;
  private static final int NANOS_PER_CALL = 1_000;
  private static final int SEARCHES_SAVED = 10;

  /** So many steps are never cut short for time, which a pause or a cold JVM may have used up. */
  private static final int ALWAYS_AFFORDED = 4_000;

  private final long stepsPerSearch;
  private final long mostNanos;
  private long steps;
  private long nanos;
  private long withdrawnAt;
  private long confirmedAt;
  private Effort effort = Effort.of(0);

  /**
   * Credit that starts full.
   *
   * @param stepsPerSearch the limit for one search, which bounds its memory
   * @param patience the most time that can be saved up; one accusation may take twice that
   */
  public SearchCredit(long stepsPerSearch, Duration patience) {
    this.stepsPerSearch = stepsPerSearch;
    mostNanos = patience.toNanos();
    steps = SEARCHES_SAVED * stepsPerSearch;
    nanos = mostNanos;
  }

  /** For a monitor inside someone else's JVM, whose other watches wait meanwhile. */
  public static SearchCredit online() {
    return new SearchCredit(100_000, Duration.ofSeconds(1));
  }

  /** For checking a file. */
  public static SearchCredit offline() {
    return new SearchCredit((long) (1_000_000 * Budget.OFFLINE_SHARE), Duration.ofSeconds(30));
  }

  public long stepsPerSearch() {
    return stepsPerSearch;
  }

  /**
   * The effort for one accusation, after so many more calls. It is paid for by {@link #settle}.
   *
   * @param failures the object's recent accusations that went unconfirmed; each quarters the time
   */
  Effort withdraw(long calls, int failures) {
    // Time that was not spent verifying earns a twentieth of itself, for objects with few calls.
    long now = System.nanoTime();
    long earned = NANOS_PER_CALL * calls + (withdrawnAt == 0 ? 0 : (now - withdrawnAt) / 20);
    steps = Math.min(SEARCHES_SAVED * stepsPerSearch, steps + STEPS_PER_CALL * calls);
    nanos = Math.min(mostNanos, nanos + earned);
    withdrawnAt = now;
    // A first try may go into debt, so that a busy machine does not turn a proof into a suspicion.
    // But not in a flood, where a long search would have the calls behind it dropped.
    boolean flood = confirmedAt != 0 && now - confirmedAt < mostNanos;
    int quarterings = Math.min(failures, 16) + (flood ? 1 : 0);
    long allowed = quarterings == 0 && nanos > 0 ? 2 * mostNanos : nanos >> (2 * quarterings);
    long deadline = now + allowed;
    int afforded = ALWAYS_AFFORDED >> Math.min(failures, 4);
    effort =
        new Effort(
            steps, () -> steps - effort.left() > afforded && System.nanoTime() - deadline > 0);
    return effort;
  }

  void settle(boolean confirmed) {
    long now = System.nanoTime();
    steps = Math.max(0, effort.left());
    nanos = Math.max(0, nanos - (now - withdrawnAt));
    withdrawnAt = now;
    confirmedAt = confirmed ? now : confirmedAt;
  }
}
