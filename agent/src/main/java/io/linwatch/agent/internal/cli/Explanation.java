package io.linwatch.agent.internal.cli;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.offline.Outcome;
import io.linwatch.internal.offline.Verdict;
import io.linwatch.internal.report.Report;
import io.linwatch.internal.report.ReportFolder;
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
import org.jspecify.annotations.Nullable;

/** Prints a file's verdict on one line, and the reasons on indented lines after it. */
record Explanation(String file, Outcome outcome, PrintWriter out) {
  private static final Duration SHRINKING = Duration.ofSeconds(3);

  /** Also writes each violation's report, if there is a folder for them. */
  void print(@Nullable Path reports) {
    String verdict =
        outcome.violated() ? "violation" : outcome.linearizable() ? "linearizable" : "inconclusive";
    out.println(FileValues.printable(file) + ": " + verdict + " (" + scope() + ")");
    for (Outcome.Part part : outcome.parts()) {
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
      }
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
      return "the file has no operations";
    }
    long operations = 0;
    for (Outcome.Part part : outcome.parts()) {
      operations += part.operations();
    }
    return (outcome.parts().size() > 1
            ? outcome.parts().size() + " objects"
            : FileValues.printable(outcome.parts().get(0).spec().name()))
        + ", "
        + operations
        + (operations == 1 ? " operation" : " operations");
  }

  private String span(Operation call) {
    String unit = outcome.positionsAreLines() ? "lines " : "events ";
    return unit
        + call.invokedAt()
        + "-"
        + (call.respondedAt() == Operation.NEVER ? "" : call.respondedAt());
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
          "No violation was found, but too many orders were possible to try them all.";
      case UNKNOWN_STATE ->
          "No violation was found, but some results depend on a state that the file does not give.";
      case DROPPED ->
          "This report is of a suspicion, or hides values that its spec needs. Its calls prove nothing.";
      default -> "No violation was found, but some calls were not judged: " + reason.label() + ".";
    };
  }
}
