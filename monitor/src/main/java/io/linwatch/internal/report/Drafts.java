package io.linwatch.internal.report;

import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.witness.Shrinker;
import io.linwatch.internal.witness.Witness;
import io.linwatch.internal.witness.Wording;
import io.linwatch.spec.Spec;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;

/**
 * Makes a report from a finding. That runs the user's spec and the application's equals, hashCode,
 * compareTo and toString, so it happens under a time limit.
 */
final class Drafts {

  private final boolean showValues;
  private final Duration shrinking;
  private final TimeLimit studying;
  private final TimeLimit showing;
  private final Tokens tokens = new Tokens();

  Drafts(boolean showValues, ThreadFactory threads, Patience patience) {
    this.shrinking = patience.shrinking();
    this.showValues = showValues;
    this.studying = new TimeLimit(threads, patience.stuck());
    this.showing = new TimeLimit(threads, patience.showing());
  }

  Report report(Finding finding) throws ExecutionException, InterruptedException {
    Witness witness =
        finding.witness() != null
            ? finding.witness()
            : studying.call(() -> Shrinker.shrink(finding.spec(), finding.ruling(), shrinking));
    if (showValues) {
      try {
        return showing.call(() -> redacted(finding, witness, true));
      } catch (ExecutionException stuckInToString) {
        return studying.call(() -> redacted(finding, witness, false));
      }
    }
    return studying.call(() -> redacted(finding, witness, false));
  }

  private Report redacted(Finding finding, Witness witness, boolean show) {
    Spec<?> spec = finding.spec();
    Redaction.Result redaction = Redaction.of(spec, witness, show, tokens);
    Witness shown = redaction.witness();
    // A user's spec may look inside the values that tokens now stand for.
    boolean replays =
        finding.witness() == null
            && witness.whole()
            && Shrinker.stillViolates(spec, shown, shrinking);
    return new Report(
        finding.watch(),
        finding.className(),
        finding.time(),
        new Wording(spec, shown),
        redaction.hid(),
        replays,
        finding.suspicion());
  }

  /** The least that can be said, without touching a value. */
  static Notice bare(Finding finding, String why) {
    Operation culprit = finding.ruling().accused();
    return new Notice(
        FileValues.printable(finding.watch()),
        FileValues.printable(finding.spec().name()),
        finding.time(),
        "A call to %s ended in a way that no order of the calls explains."
            .formatted(FileValues.printable(culprit.name())),
        "The calls are not shown, because " + why + ".",
        Optional.empty(),
        finding.suspicion());
  }
}
