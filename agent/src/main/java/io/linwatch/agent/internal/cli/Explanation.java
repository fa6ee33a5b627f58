package io.linwatch.agent.internal.cli;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.offline.Outcome;
import io.linwatch.internal.offline.Verdict;
import io.linwatch.internal.report.Report;
import io.linwatch.internal.report.ReportFolder;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Shrinker;
import io.linwatch.internal.witness.Witness;
import io.linwatch.internal.witness.Wording;
import io.linwatch.spec.Spec;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints a file's verdict on one line, and the reasons on indented lines after it. */
record Explanation(String file, Outcome outcome, PrintWriter out) {
  private static final Duration SHRINKING = Duration.ofSeconds(3);

  /** A run may have hundreds of keys that all fail alike. */
  private static final int MOST_EXPLAINED = 3;

  static final String STOPPED = "Time ran out before a verdict. Allow more with --timeout.";

  /** Also writes each violation's report, if there is a folder for them. */
  void print(@Nullable Path reports) {
    String verdict =
        outcome.violated() ? "violation" : outcome.linearizable() ? "linearizable" : "inconclusive";
    out.println(FileValues.printable(file) + ": " + verdict + " (" + scope() + ")");
    List<Outcome.Part> open = new ArrayList<>(outcome.parts());
    open.removeIf(part -> part.verdict() instanceof Verdict.Linearizable);
    open.sort(Comparator.comparing(part -> !(part.verdict() instanceof Verdict.Violated)));
    List<String> violated = new ArrayList<>();
    List<String> undecided = new ArrayList<>();
    for (int i = 0; i < open.size(); i++) {
      Outcome.Part part = open.get(i);
      boolean violation = part.verdict() instanceof Verdict.Violated;
      if (i < MOST_EXPLAINED || (violation && reports != null)) {
        explain(part, reports);
      } else {
        (violation ? violated : undecided).add(part.object());
      }
    }
    list("a violation", violated);
    list("no verdict", undecided);
    outcome.notes().forEach(note -> out.println("  " + note));
  }

  private void list(String finding, List<String> objects) {
    if (!objects.isEmpty()) {
      String names = FileValues.printable(FileValues.cut(String.join(", ", objects)));
      out.println("  %d more with %s: %s".formatted(objects.size(), finding, names));
    }
  }

  private void explain(Outcome.Part part, @Nullable Path reports) {
    String object = outcome.parts().size() > 1 ? FileValues.printable(part.object()) + ": " : "";
    if (part.verdict() instanceof Verdict.Violated violated) {
      show(object, part.spec(), violated.ruling(), null, reports);
    } else if (part.verdict() instanceof Verdict.Suspected suspected) {
      out.println(
          "  "
              + object
              + "Only suspected, because "
              + FileValues.printable(suspected.why()).replaceFirst("\\.?$", "."));
      show(object, part.spec(), suspected.ruling(), suspected.why(), reports);
    } else if (part.verdict() instanceof Verdict.Inconclusive doubt) {
      out.println("  " + object + why(doubt.reason()));
    } else if (part.verdict() instanceof Verdict.UnorderedDrains) {
      out.println(
          "  "
              + object
              + "The right elements came out, but a drain overlaps other calls, and their order"
              + " could not be confirmed. Record each of its dequeues as a call.");
    } else {
      out.println("  " + object + STOPPED);
    }
  }

  private void show(
      String object,
      Spec<?> spec,
      Ruling ruling,
      @Nullable String suspicion,
      @Nullable Path reports) {
    out.flush();
    Witness witness = witness(spec, ruling);
    Wording wording = new Wording(spec, witness);
    out.println("  " + object + wording.summary());
    wording.lines(this::span).lines().forEach(line -> out.println("  " + line));
    if (reports != null) {
      write(
          new Report(file, "", Instant.now(), wording, false, ruling.confirmed(), suspicion),
          reports);
    }
  }

  private static Witness witness(Spec<?> spec, Ruling ruling) {
    try {
      return Shrinker.shrink(spec, ruling, SHRINKING);
    } catch (OutOfMemoryError e) {
      return Shrinker.unshrunk(ruling);
    }
  }

  private String scope() {
    if (outcome.parts().isEmpty()) {
      return "no client made a call, so nothing was checked";
    }
    long operations = outcome.operations();
    List<String> specs =
        outcome.parts().stream().map(part -> part.spec().name()).distinct().toList();
    return FileValues.printable(String.join(" and ", specs))
        + (outcome.parts().size() > 1 ? ", " + outcome.parts().size() + " objects" : "")
        + ", "
        + operations
        + (operations == 1 ? " operation" : " operations");
  }

  private String span(Operation call) {
    String unit = outcome.positionsAreLines() ? "lines " : "events ";
    return unit
        + outcome.place(call.invokedAt())
        + "-"
        + (call.respondedAt() == Operation.NEVER ? "" : outcome.place(call.respondedAt()));
  }

  private void write(Report report, Path folder) {
    try {
      out.println(
          "  Report: " + FileValues.printable(new ReportFolder(folder).write(report).toString()));
    } catch (IOException e) {
      throw new BadInputException(0, "cannot write its report in " + folder + ": " + e);
    }
  }

  private static String why(Unchecked reason) {
    return switch (reason) {
      case TOO_MANY_STATES ->
          "No violation was found, but too many orders were possible to try them all."
              + (Budget.OFFLINE_SHARE < 1 ? " More are tried with java -Xmx256m." : "");
      case UNKNOWN_STATE ->
          "No violation was found, but some results depend on a state that the file does not give.";
      case DROPPED ->
          "This report is of a suspicion, or hides values that its spec needs. Its calls prove nothing.";
      default -> "No violation was found, but some calls were not judged: " + reason.label() + ".";
    };
  }
}
