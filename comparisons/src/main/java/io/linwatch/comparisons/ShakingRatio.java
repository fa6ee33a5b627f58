package io.linwatch.comparisons;

import io.linwatch.demo.load.Subject;
import java.io.IOException;
import java.util.Locale;

/** How much more often shaking shows the faulty Herlihy-Wing dequeue, with its own yields off. */
record ShakingRatio(RunResult plain, RunResult shaken) {
  private static final int TARGET = 100;

  /** With no event seen, the rate is under three per sample, with 95% confidence. */
  private static final int RULE_OF_THREE = 3;

  static ShakingRatio measure(long operations) throws IOException {
    Subject queue = Subject.named("herlihy-wing-queue");
    String options = "--faulty --no-yields log=off --operations ";
    // The plain run is longer, since its violations are the rare ones.
    return new ShakingRatio(
        RunResult.of(queue, options + 3 * operations),
        RunResult.of(queue, options + operations + " --shake"));
  }

  /** The ratio of the rates, or a lower bound on it if the plain run saw nothing. */
  double ratio() {
    long seen = plain.violations() == 0 ? RULE_OF_THREE : plain.violations();
    return perMillion(shaken) / perMillion(new RunResult(plain.checked(), seen));
  }

  /** Returns whether the target was met. */
  boolean print() {
    System.out.println("| Faulty Herlihy-Wing queue | Checked | Violations | Per million |");
    System.out.println("| --- | ---: | ---: | ---: |");
    row("Plain", plain);
    row("Shaken", shaken);
    boolean met = ratio() >= TARGET;
    System.out.printf(
        Locale.ROOT,
        "%nShaking shows it %s%,.0f times as often. Target of %d: %s%n",
        plain.violations() == 0 ? "at least " : "",
        ratio(),
        TARGET,
        met ? "met" : "MISSED");
    return met;
  }

  private static void row(String name, RunResult run) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %,d | %,.2f |%n",
        name,
        run.checked(),
        run.violations(),
        perMillion(run));
  }

  private static double perMillion(RunResult run) {
    return 1e6 * run.violations() / run.checked();
  }
}
