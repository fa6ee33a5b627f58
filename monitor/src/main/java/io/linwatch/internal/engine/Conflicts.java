package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Finding;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.witness.Witness;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Counts and reports conflicts. Those of a class that only a pattern chose are never violations.
 */
final class Conflicts {
  private Conflicts() {}

  /** Takes a conflict that is proved. */
  static void proved(Watch watch, Finding finding, Reports reports) {
    if (watch.discovered()) {
      suspected(
          watch,
          finding,
          "only a pattern chose the class, and nobody has promised that these methods are atomic."
              + " If they are meant to be, name it: watch="
              + finding.className(),
          reports);
    } else {
      reports.submit(finding);
      watch.countViolations(1, finding.time().toEpochMilli());
    }
  }

  /** Takes a conflict that is no violation, for a reason that follows "because". */
  static void suspected(Watch watch, Finding finding, String because, Reports reports) {
    if (watch.discovered() && !watch.firstSuspicionOf(methods(finding))) {
      watch.countUnchecked(Unchecked.REPEATED, 1);
    } else {
      reports.submit(finding.suspected(because));
      watch.countUnchecked(Unchecked.SUSPECTED, 1);
    }
  }

  /** The two methods that raced or, if those are not known, the one that was accused. */
  private static String methods(Finding finding) {
    Witness witness = finding.witness();
    Stream<Operation> calls =
        witness == null || witness.conflicting().isEmpty()
            ? Stream.of(finding.ruling().accused())
            : witness.operations().stream()
                .filter(call -> witness.conflicting().contains(call.invokedAt()));
    return calls
        .map(call -> Objects.requireNonNullElse(call.method(), call.name()))
        .sorted()
        .limit(2)
        .collect(Collectors.joining(" and "));
  }
}
