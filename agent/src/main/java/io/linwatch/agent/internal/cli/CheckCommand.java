package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.config.UserSpecs;
import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.offline.FileCheck;
import io.linwatch.internal.offline.JepsenStore;
import io.linwatch.internal.offline.Outcome;
import io.linwatch.internal.offline.Reading;
import io.linwatch.internal.offline.SpecChoice;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.spec.Spec;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code check}: a verdict on each history file. */
@Command(
    name = "check",
    description =
        "Checks Jepsen's histories, others in JSON or Wing and Gong's notation, and reports.",
    sortOptions = false,
    footer =
        "%nExit status: 2 if an input was unusable, else 1 if any violation, else 3 if any"
            + " inconclusive, else 0.")
final class CheckCommand implements Callable<Integer> {
  /** The exit statuses, from best to worst. */
  private enum Status {
    LINEARIZABLE(0),
    INCONCLUSIVE(3),
    VIOLATION(1),
    UNUSABLE(2);

    final int code;

    Status(int code) {
      this.code = code;
    }

    Status or(Status other) {
      return other.compareTo(this) > 0 ? other : this;
    }
  }

  /** In lower case, as the user types it. */
  enum Answer {
    yes,
    no
  }

  @Option(
      names = "--spec",
      paramLabel = "NAME",
      description = "A built-in spec, or a class. Default: what the file names or implies.")
  private @Nullable String spec;

  @Option(names = "--param", paramLabel = "KEY=VALUE", description = "A parameter of the spec.")
  private Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--spec-path",
      paramLabel = "JAR",
      description = "A jar or folder with your spec.")
  private List<String> specPath = new ArrayList<>();

  @Option(
      names = "--independent",
      paramLabel = "yes|no",
      description = "Whether each value is [key value]. Default: what the file shows.")
  private @Nullable Answer independent;

  @Option(
      names = "--ignore-nil-reads",
      description = "Let a register's read of nil match any value, as Knossos does.")
  private boolean ignoreNilReads;

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      converter = CheckDeadline.Parser.class,
      description = "Give up on a file after this long, such as 30s or 5m.")
  private CheckDeadline timeout = CheckDeadline.NONE;

  @Option(names = "--reports", paramLabel = "DIR", description = "Write a page for each violation.")
  private @Nullable Path reports;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help and exit.")
  boolean help;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "A history, or a folder of Jepsen's; - is standard input.")
  private List<String> files = new ArrayList<>();

  @CommandLine.Spec private CommandSpec command = CommandSpec.create();

  @Override
  public Integer call() throws InterruptedException {
    try {
      if (spec != null) {
        make(spec, parameters);
      }
    } catch (IllegalArgumentException e) {
      return complain(FileValues.printable("linwatch: " + e.getMessage())).code;
    }
    Status worst = Status.LINEARIZABLE;
    for (String file : files) {
      worst = worst.or(checkAll(file));
    }
    return worst.code;
  }

  private Spec<?> make(String name, Map<String, String> given) {
    if (BuiltIns.names().contains(name)) {
      return BuiltIns.named(name, given);
    }
    // A file may name its spec, and must not choose a class to run unless the user supplies it.
    boolean mayLoad = spec != null || !specPath.isEmpty();
    if (!mayLoad && name.contains(".")) {
      throw new IllegalArgumentException(
          "its spec is the class " + FileValues.cut(name) + "; give the jar with --spec-path");
    }
    Optional<Spec<?>> own = mayLoad ? UserSpecs.load(name, specPath) : Optional.empty();
    if (own.isPresent() && !given.isEmpty()) {
      throw new IllegalArgumentException("--param applies only to built-in specs");
    }
    return own.isPresent() ? own.get() : BuiltIns.named(name, given);
  }

  /** Checks a file, or each run in a folder. */
  private Status checkAll(String given) throws InterruptedException {
    try {
      Path path = Path.of(given);
      if (given.equals("-") || !Files.isDirectory(path)) {
        return check(given, path);
      }
      Status worst = Status.LINEARIZABLE;
      for (Path run : JepsenStore.runs(path)) {
        String name = run.equals(path) ? given : run.toString();
        worst = worst.or(check(name, JepsenStore.history(run).orElse(run)));
      }
      return worst;
    } catch (BadInputException e) {
      return complain(e.in(given));
    } catch (IOException | InvalidPathException e) {
      return complain(unreadable(e).in(given));
    }
  }

  private Status check(String name, Path file) throws InterruptedException {
    PrintWriter out = command.commandLine().getOut();
    String doubt;
    try {
      Outcome outcome = timeout.run(() -> read(name, file));
      new Explanation(name, outcome, out).print(reports);
      return outcome.violated()
          ? Status.VIOLATION
          : outcome.linearizable() ? Status.LINEARIZABLE : Status.INCONCLUSIVE;
    } catch (BadInputException e) {
      return complain(e.in(file.equals(Path.of(name)) ? name : file.toString()));
    } catch (TimeoutException e) {
      doubt = Explanation.STOPPED;
    } catch (OutOfMemoryError e) {
      doubt = "Memory ran out. Give Java more, as in java -Xmx2g -jar linwatch.jar check.";
    } finally {
      out.flush();
    }
    out.println(FileValues.printable(name) + ": inconclusive");
    out.println("  " + doubt);
    out.flush();
    return Status.INCONCLUSIVE;
  }

  private Outcome read(String name, Path file) throws InterruptedException {
    Reading reading =
        new Reading(independent == null ? null : independent == Answer.yes, ignoreNilReads);
    SpecChoice specs = new SpecChoice(spec, parameters, this::make, reading);
    try (Progress progress = new Progress(name, command.commandLine().getErr())) {
      return name.equals("-")
          ? FileCheck.check(System.in, specs, progress)
          : FileCheck.check(file, specs, progress);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private static BadInputException unreadable(Exception e) {
    return new BadInputException(
        0,
        e instanceof NoSuchFileException
            ? "no such file"
            : e instanceof AccessDeniedException
                ? "permission denied"
                : "cannot be read: " + e.getMessage());
  }

  private Status complain(String message) {
    PrintWriter err = command.commandLine().getErr();
    err.println(message);
    err.flush();
    return Status.UNUSABLE;
  }
}
