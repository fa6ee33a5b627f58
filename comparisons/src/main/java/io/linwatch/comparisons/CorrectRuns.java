package io.linwatch.comparisons;

import io.linwatch.demo.load.Subject;
import java.io.IOException;
import java.util.List;
import java.util.Locale;

/** Runs each correct object, with shaking off and on, and expects no violation. */
final class CorrectRuns {
  private CorrectRuns() {}

  /** Returns whether every run was silent and had enough operations checked. */
  static boolean print(List<Subject> subjects, long operations) throws IOException {
    System.out.println("| Correct object | Checked | Violations | Checked, shaken | Violations |");
    System.out.println("| --- | ---: | ---: | ---: | ---: |");
    // A margin, since a few calls may go unchecked, as when a tracker spends its budget.
    String options = "--operations " + (operations + operations / 100);
    boolean met = true;
    for (Subject subject : subjects) {
      StringBuilder row = new StringBuilder("| `" + subject + "` |");
      for (String shake : List.of("", " --shake")) {
        RunResult run = RunResult.of(subject, options + shake);
        met &= run.checked() >= operations && run.violations() == 0;
        row.append(String.format(Locale.ROOT, " %,d | %,d |", run.checked(), run.violations()));
      }
      System.out.println(row);
    }
    System.out.printf(
        Locale.ROOT,
        "%nTarget of %,d checked and no violation in each run: %s%n",
        operations,
        met ? "met" : "MISSED");
    return met;
  }
}
