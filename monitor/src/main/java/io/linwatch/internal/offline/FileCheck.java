package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.Header;
import io.linwatch.internal.format.HistoryReader;
import io.linwatch.internal.history.Unchecked;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;

/**
 * Checks a file through a window, so that most results are known at their invocations and memory
 * does not grow with the file. Faults in the input are {@link BadInputException}s.
 */
public final class FileCheck {
  /** Events read but not yet fed. A file that fits is kept whole, for a search to fall back on. */
  static final int WINDOW = 32_768;

  /** A longer file, of up to so many operations, is read again if it needs the search. */
  private static final int MOST_REREAD = 200_000;

  private final HistoryReader reader;
  private final SpecChoice specs;
  private final ArrayDeque<Event[]> window = new ArrayDeque<>();
  private final Map<String, ObjectCheck> objects = new LinkedHashMap<>();
  private boolean keep;
  private boolean rereadable;
  private boolean positionsAreLines = true;
  private long fed;

  private FileCheck(InputStream in, SpecChoice specs, boolean keep) {
    this.reader = new HistoryReader(in);
    this.specs = specs;
    this.keep = keep;
  }

  /** Checks a stream. {@code progress} now and then receives the number of events read. */
  public static Outcome check(InputStream in, SpecChoice specs, LongConsumer progress)
      throws InterruptedException {
    return new FileCheck(in, specs, false).run(progress);
  }

  /** Checks a file, which may be a pipe. */
  public static Outcome check(Path file, SpecChoice specs, LongConsumer progress)
      throws IOException, InterruptedException {
    try {
      return check(file, specs, progress, Files.isRegularFile(file));
    } catch (ObjectCheck.NeedsLog accused) {
      return check(file, specs, progress, false);
    }
  }

  private static Outcome check(
      Path file, SpecChoice specs, LongConsumer progress, boolean rereadable)
      throws IOException, InterruptedException {
    Outcome outcome;
    try (InputStream in = Files.newInputStream(file)) {
      FileCheck first = new FileCheck(in, specs, false);
      first.rereadable = rereadable;
      outcome = first.run(progress);
      if (first.keep || !needsSearch(outcome) || !Files.isRegularFile(file)) {
        return outcome;
      }
    }
    try (InputStream in = Files.newInputStream(file)) {
      return new FileCheck(in, specs, true).run(progress);
    }
  }

  private static boolean needsSearch(Outcome outcome) {
    return !outcome.violated()
        && !outcome.linearizable()
        && outcome.parts().stream().mapToLong(Outcome.Part::operations).sum() <= MOST_REREAD;
  }

  private Outcome run(LongConsumer progress) throws InterruptedException {
    long events = 0;
    try (ReadAhead ahead = new ReadAhead(reader)) {
      for (Event[] batch = ahead.next(); batch.length > 0; batch = ahead.next()) {
        admit(batch);
        if (window.size() > WINDOW / ReadAhead.BATCH) {
          feedOldest();
        }
        events += batch.length;
        progress.accept(events);
      }
    }
    keep |= fed == 0;
    while (!window.isEmpty()) {
      feedOldest();
    }
    List<Outcome.Part> parts = new ArrayList<>();
    for (Map.Entry<String, ObjectCheck> object : objects.entrySet()) {
      parts.add(
          asItsHeaderSays(object.getValue().finish(object.getKey(), reader.header() != null)));
    }
    return new Outcome(parts, positionsAreLines);
  }

  private void admit(Event[] batch) {
    for (Event event : batch) {
      positionsAreLines &= event.position() == event.line();
      // A call that a tracker has seen open must stay so until its response.
      if (!event.isInvocation() && event.operation().invokedAt() > fed) {
        event.operation().end(event.status(), event.result());
      }
    }
    window.add(batch);
  }

  private void feedOldest() {
    Event[] batch = window.element();
    for (int from = 0; from < batch.length; ) {
      String name = batch[from].object();
      ObjectCheck object = objects.get(name);
      if (object == null) {
        object = begin(name);
        objects.put(name, object);
      }
      do {
        object.feed(batch[from++]);
      } while (from < batch.length && batch[from].object().equals(name));
    }
    fed = batch[batch.length - 1].position();
    window.remove();
  }

  private ObjectCheck begin(String object) {
    Set<String> operations = new TreeSet<>();
    if (specs.name() == null) {
      for (Event[] batch : window) {
        for (Event event : batch) {
          if (event.object().equals(object)) {
            operations.add(event.operation().name());
          }
        }
      }
    }
    return new ObjectCheck(
        specs.choose(reader.header(), reader.notation(), operations),
        reader.start(),
        keep,
        rereadable);
  }

  /**
   * A suspicion's report proves nothing against a spec that the user has not named. And that a
   * report which lacks evidence is linearizable must not read as an acquittal.
   */
  private Outcome.Part asItsHeaderSays(Outcome.Part part) {
    Header header = reader.header();
    Verdict verdict = part.verdict();
    if (header != null && verdict instanceof Verdict.Violated violated) {
      boolean suspected = header.suspicion() != null && specs.name() == null;
      verdict =
          suspected ? new Verdict.Suspected(violated.ruling(), "" + header.suspicion()) : verdict;
    } else if (header != null && !header.whole()) {
      verdict = new Verdict.Inconclusive(Unchecked.DROPPED);
    }
    return new Outcome.Part(part.object(), part.spec(), part.operations(), verdict);
  }
}
