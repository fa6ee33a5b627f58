package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.offline.Pass.Holding;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.MultiRegisterSpec;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decides a file, in as many {@linkplain Pass passes} as it takes, and says if a violation depends
 * on how the file is read. Faults in the input are {@link BadInputException}s.
 *
 * <p>An interrupt stops it. It then returns what it has found, or throws if that is nothing.
 */
public final class FileCheck {
  /** Events read but not yet fed. A file that fits is kept whole, for a search to fall back on. */
  static final int WINDOW = 32_768;

  /** A longer file, of up to so many operations, is read again if it needs the search. */
  private static final int MOST_REREAD = 200_000;

  /** A pipe of up to so many bytes is kept, so that it can be read again. */
  static final int MOST_KEPT = 4 << 20;

  private interface Source {
    InputStream open() throws IOException;
  }

  private record Decision(Outcome outcome, Collection<Dialect> dialects) {}

  private final Source source;
  private final boolean repeatable;
  private final LongConsumer progress;

  private FileCheck(Source source, boolean repeatable, LongConsumer progress) {
    this.source = source;
    this.repeatable = repeatable;
    this.progress = progress;
  }

  /** Checks a stream. {@code progress} now and then receives the number of events read. */
  public static Outcome check(InputStream in, SpecChoice specs, LongConsumer progress)
      throws InterruptedException {
    try {
      byte[] head = in.readNBytes(MOST_KEPT);
      boolean all = head.length < MOST_KEPT;
      Source kept = () -> new ByteArrayInputStream(head);
      Source source = all ? kept : () -> new SequenceInputStream(kept.open(), in);
      return new FileCheck(source, all, progress).check(specs, Holding.LOG);
    } catch (IOException e) {
      throw new BadInputException(0, "cannot be read: " + e.getMessage());
    }
  }

  /** Checks a file, which may be a pipe. */
  public static Outcome check(Path file, SpecChoice specs, LongConsumer progress)
      throws IOException, InterruptedException {
    if (Files.isRegularFile(file)) {
      return new FileCheck(() -> Files.newInputStream(file), true, progress)
          .check(specs, Holding.WINDOW);
    }
    try (InputStream in = Files.newInputStream(file)) {
      return check(in, specs, progress);
    }
  }

  private Outcome check(SpecChoice specs, Holding first) throws IOException, InterruptedException {
    Decision decision = decide(specs, first);
    Outcome outcome = decision.outcome;
    if (!outcome.violated() || decision.dialects.size() > 1) {
      return outcome;
    }
    Dialect dialect = decision.dialects.iterator().next();
    Reading reading = specs.reading();
    if (dialect.keys == IndependentKeys.MAYBE) {
      Outcome byKey = attempt(specs.reading(new Reading(true, reading.ignoreNilReads())));
      if (byKey == null || !byKey.violated()) {
        throw new BadInputException(
            0,
            "it is ambiguous whether each pair is [key value], or one value of a single register,"
                + " and the verdict depends on it; say --independent yes or --independent no");
      }
    }
    if (dialect.sawNilRead()) {
      Outcome lenient = attempt(specs.reading(new Reading(reading.independent(), true)));
      if (lenient == null || !lenient.violated()) {
        outcome =
            outcome.noting(
                "Knossos lets a read of nil match any value. With --ignore-nil-reads, which does the same, "
                    + (lenient != null && lenient.linearizable()
                        ? "this history is linearizable."
                        : "the verdict may differ."));
      }
    }
    if (mayStartAtZero(dialect, outcome)) {
      Outcome fromZero = attempt(specs.with("initial", "0"));
      if (fromZero != null && fromZero.linearizable()) {
        outcome =
            outcome.noting(
                "A register starts as nil. With --param initial=0 this history is linearizable.");
      }
    }
    return outcome;
  }

  /** Many of Jepsen's tests set their registers to 0 before the history begins. */
  private static boolean mayStartAtZero(Dialect dialect, Outcome outcome) {
    return dialect.spec instanceof BuiltIn<?> spec
        && (spec.family() == Family.REGISTER || spec instanceof MultiRegisterSpec)
        && !spec.parameters().containsKey("initial")
        && outcome.parts().stream()
            .allMatch(
                part ->
                    !(part.verdict() instanceof Verdict.Violated violated)
                        || holdsZero(violated.ruling().accused().result())
                        || holdsZero(violated.ruling().accused().argument()));
  }

  private static boolean holdsZero(@Nullable Object value) {
    return value instanceof Collection<?> items
        ? items.stream().anyMatch(FileCheck::holdsZero)
        : Long.valueOf(0).equals(value);
  }

  /** The outcome of another reading, or null if there is none to be had. */
  private @Nullable Outcome attempt(SpecChoice specs) throws IOException {
    try {
      return repeatable ? decide(specs, Holding.WINDOW).outcome : null;
    } catch (BadInputException | OutOfMemoryError e) {
      return null;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return null;
    }
  }

  private Decision decide(SpecChoice specs, Holding holding)
      throws IOException, InterruptedException {
    try (InputStream in = source.open()) {
      Pass pass = new Pass(in, specs, holding);
      Outcome outcome = pass.run(progress);
      if (pass.keptCalls() || !needsSearch(outcome)) {
        return new Decision(outcome, pass.dialects());
      } else if (holding == Holding.WINDOW && outcome.operations() > MOST_REREAD) {
        return decide(specs, Holding.LOG);
      } else if (!repeatable || outcome.operations() > MOST_REREAD) {
        String note =
            "A search might decide it, given a file of up to " + MOST_REREAD + " operations.";
        return new Decision(outcome.noting(note), pass.dialects());
      }
      holding = Holding.CALLS;
    } catch (ObjectCheck.NeedsLog accused) {
      holding = Holding.LOG;
    } catch (Pass.NeedsEverything e) {
      if (!repeatable) {
        throw new BadInputException(
            e.line, "this call needs a second reading, which a long pipe cannot give; use a file");
      }
      holding = Holding.EVERYTHING;
    }
    return decide(specs, holding);
  }

  private static boolean needsSearch(Outcome outcome) {
    return !outcome.violated()
        && !outcome.linearizable()
        && !Thread.currentThread().isInterrupted();
  }
}
