package io.linwatch.comparisons;

import io.linwatch.demo.load.Subject;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The last line of a demo run. */
record RunResult(long checked, long violations) {
  private static final Pattern LAST_LINE =
      Pattern.compile("([\\d,]+) operations checked, ([\\d,]+) violations");

  static RunResult of(Subject subject, String options) throws IOException {
    try (Jvm demo = Jvm.demo(subject, options)) {
      List<String> lines = demo.lines().toList();
      Matcher last = LAST_LINE.matcher(lines.isEmpty() ? "" : lines.get(lines.size() - 1));
      if (!last.matches()) {
        throw new IOException("The demo did not finish:\n" + String.join("\n", lines));
      }
      RunResult outcome = new RunResult(number(last.group(1)), number(last.group(2)));
      if (outcome.violations > 0 && !options.contains("--faulty")) {
        lines.forEach(System.err::println);
      }
      return outcome;
    }
  }

  private static long number(String digits) {
    return Long.parseLong(digits.replace(",", ""));
  }
}
