package io.linwatch.agent.internal.runtime;

import io.linwatch.internal.status.ClassStatus;
import io.linwatch.internal.status.FindingStatus;
import io.linwatch.internal.status.MonitorStatus;
import java.util.List;
import java.util.Locale;

/** What a session found, as text for a terminal: the classes by overlap, and then the findings. */
final class Ranking {
  private static final int MOST_ROWS = 30;
  private static final String ROW = "%n  %8s %12s %9s  %-8s %s";

  private Ranking() {}

  /** Empty if there is neither a class nor a finding; else it begins with a line break. */
  static String of(MonitorStatus status) {
    List<ClassStatus> classes =
        status.watches().stream()
            .flatMap(watch -> watch.classes().stream())
            .sorted(ClassStatus.BY_OVERLAP)
            .toList();
    StringBuilder text = new StringBuilder();
    if (!classes.isEmpty()) {
      text.append(ROW.formatted("Overlap", "Checked", "Coverage", "Spec", "Class"));
    }
    for (int i = 0; i < classes.size(); i++) {
      ClassStatus one = classes.get(i);
      if (i < MOST_ROWS || one.violations() > 0 || !one.suspicions().isEmpty()) {
        text.append(row(one));
      }
    }
    if (classes.size() > MOST_ROWS) {
      text.append(
          "%n  Of %d classes, the first %d and those with findings are shown."
              .formatted(classes.size(), MOST_ROWS));
    }
    if (classes.stream().anyMatch(one -> one.estimated() > 0)) {
      text.append(
          "%n  ~ rests on an estimate of the calls that were made while recording was paused."
              .formatted());
    }
    for (FindingStatus finding : status.recent()) {
      String line =
          "%s in %s: %s%s"
              .formatted(
                  finding.isViolation() ? "Violation" : "Suspicion",
                  finding.watch(),
                  finding.summary(),
                  finding.report() == null ? "" : " Report: " + finding.report());
      text.append(System.lineSeparator()).append(LogLines.printable(line));
    }
    return text.toString();
  }

  private static String row(ClassStatus one) {
    String findings =
        (one.violations() == 0 ? "" : ", " + one.violations() + " violations")
            + (one.suspicions().isEmpty()
                ? ""
                : ", suspected: " + String.join("; ", one.suspicions()));
    return ROW.formatted(
        percent(one.overlapping(), one.calls()),
        String.format(Locale.ROOT, "%,d", one.checked()),
        (one.estimated() > 0 ? "~" : "") + percent(one.checked(), one.checked() + one.unchecked()),
        one.spec(),
        LogLines.printable(one.name() + findings));
  }

  private static String percent(long part, long whole) {
    return whole == 0
        ? "-"
        : String.format(Locale.ROOT, "%.1f%%", Math.floor(1000.0 * part / whole) / 10);
  }
}
