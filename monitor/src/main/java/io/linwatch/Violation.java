package io.linwatch;

import io.linwatch.internal.report.Notice;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;

/** A set of calls whose results no correct object could have returned. It is immutable. */
public final class Violation {
  private final Notice notice;

  Violation(Notice notice) {
    this.notice = notice;
  }

  /**
   * Returns the watch that saw the calls.
   *
   * @return its name
   */
  public String watch() {
    return notice.watch();
  }

  /**
   * Returns the spec that the calls break.
   *
   * @return its name
   */
  public String spec() {
    return notice.spec();
  }

  /**
   * Returns when the violation was found.
   *
   * @return a time shortly after the calls
   */
  public Instant time() {
    return notice.time();
  }

  /**
   * Says why the results are impossible. The wording may change from release to release.
   *
   * @return one sentence
   */
  public String summary() {
    return notice.summary();
  }

  /**
   * Shows the few calls that conflict. The layout may change from release to release.
   *
   * @return a line for each call, or a sentence that says why they are not shown
   */
  public String witness() {
    return notice.witness();
  }

  /**
   * Returns the HTML page about the violation. Its history lies beside it, as {@code .jsonl}.
   *
   * @return the page, if one was written
   */
  public Optional<Path> report() {
    return notice.report();
  }

  /** Returns the summary, the witness and the report's path, as the log shows them. */
  @Override
  public String toString() {
    return notice.toString();
  }
}
