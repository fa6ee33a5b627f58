package io.linwatch.agent.internal.cli;

import io.linwatch.agent.internal.config.UserSpecs;
import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.offline.FileCheck;
import io.linwatch.internal.offline.Outcome;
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
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code check}: a verdict on each history file. */
@Command(
    name = "check",
    description = "Checks histories in JSON, EDN or Wing and Gong's notation, and replays reports.",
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

  @Option(names = "--reports", paramLabel = "DIR", description = "Write a page for each violation.")
  private @Nullable Path reports;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help and exit.")
  boolean help;

  @Parameters(arity = "1..*", paramLabel = "FILE", description = "A history; - is standard input.")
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
      Status status = check(file);
      worst = status.compareTo(worst) > 0 ? status : worst;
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

  private Status check(String file) throws InterruptedException {
    PrintWriter out = command.commandLine().getOut();
    try {
      Outcome outcome = read(file);
      new Explanation(file, outcome, out).print(reports);
      return outcome.violated()
          ? Status.VIOLATION
          : outcome.linearizable() ? Status.LINEARIZABLE : Status.INCONCLUSIVE;
    } catch (BadInputException e) {
      return complain(e.in(file));
    } catch (OutOfMemoryError e) {
      out.println(FileValues.printable(file) + ": inconclusive");
      out.println("  Memory ran out. Give Java more, as in java -Xmx2g -jar linwatch.jar check.");
      return Status.INCONCLUSIVE;
    } finally {
      out.flush();
    }
  }

  private Outcome read(String file) throws InterruptedException {
    SpecChoice specs = new SpecChoice(spec, parameters, this::make);
    try (Progress progress = new Progress(file, command.commandLine().getErr())) {
      if (file.equals("-")) {
        return FileCheck.check(System.in, specs, progress);
      }
      if (Files.isDirectory(Path.of(file))) {
        throw new BadInputException(0, "this is a folder; name the files in it");
      }
      return FileCheck.check(Path.of(file), specs, progress);
    } catch (NoSuchFileException e) {
      throw new BadInputException(0, "no such file");
    } catch (AccessDeniedException e) {
      throw new BadInputException(0, "permission denied");
    } catch (IOException | InvalidPathException e) {
      throw new BadInputException(0, "cannot be read: " + e.getMessage());
    }
  }

  private Status complain(String message) {
    PrintWriter err = command.commandLine().getErr();
    err.println(message);
    err.flush();
    return Status.UNUSABLE;
  }
}
