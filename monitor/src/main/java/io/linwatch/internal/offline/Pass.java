package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.Header;
import io.linwatch.internal.format.HistoryReader;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.GrowOnlySetSpec;
import io.linwatch.spec.Spec;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/**
 * Reads a file once and checks it through a window, so that most results are known at their
 * invocations and memory does not grow with the file.
 */
final class Pass {
  /** How much of the file is held in memory. */
  enum Holding {
    /** Only the window, so an accusation ends the pass. */
    WINDOW,
    /** The verifier's log too. */
    LOG,
    /** Every call too, for a search to fall back on. */
    CALLS,
    /** All of it, before anything is checked. */
    EVERYTHING
  }

  /** The file has a call that cannot be checked through a window. */
  static final class NeedsEverything extends Exception {
    final long line;

    NeedsEverything(long line) {
      super(null, null, false, false);
      this.line = line;
    }
  }

  /** How an object's events are checked. */
  private record Target(Consumer<Event> feed, Function<String, Outcome.Part> finish) {}

  private final HistoryReader reader;
  private final SpecChoice specs;
  private final ArrayDeque<Event[]> window = new ArrayDeque<>();
  private final Map<Object, Dialect> dialects = new HashMap<>();
  private final Map<Object, Target> objects = new LinkedHashMap<>();
  private Holding holding;
  private boolean positionsAreLines = true;
  private boolean drained;
  private long fed;

  Pass(InputStream in, SpecChoice specs, Holding holding) {
    this.reader =
        new HistoryReader(in, specs.name() == null || BuiltIns.names().contains(specs.name()));
    this.specs = specs;
    this.holding = holding;
  }

  /** Whether a search had every call at hand. */
  boolean keptCalls() {
    return holding == Holding.CALLS || holding == Holding.EVERYTHING;
  }

  /** How the file was read. It has one dialect, unless its notation names objects. */
  Collection<Dialect> dialects() {
    return dialects.values();
  }

  /** Checks the file. If the thread is interrupted, it says what it has found so far. */
  Outcome run(LongConsumer progress) throws NeedsEverything, InterruptedException {

    long events = 0;
    try (ReadAhead ahead = new ReadAhead(reader)) {
      for (Event[] batch = ahead.next(); batch.length > 0; batch = ahead.next()) {
        admit(batch);
        if (window.size() > FileCheck.WINDOW / ReadAhead.BATCH && maySlide()) {
          feedOldest();
        }
        events += batch.length;
        progress.accept(events);
      }
      holding = fed == 0 ? Holding.EVERYTHING : holding;
      while (!window.isEmpty()) {
        feedOldest();
      }
    } catch (InterruptedException e) {
      if (objects.isEmpty()) {
        throw e;
      }
      Thread.currentThread().interrupt();
    }
    dialects.values().forEach(Dialect::finish);
    return outcome();
  }

  private Outcome outcome() {
    List<Outcome.Part> parts = new ArrayList<>();
    for (Map.Entry<Object, Target> object : objects.entrySet()) {
      parts.add(qualified(object.getValue().finish.apply(object.getKey().toString())));
    }
    Outcome outcome = new Outcome(parts, positionsAreLines, drained ? Drains.STRIDE : 1, List.of());
    if (!outcome.violated() || reader.header() != null) {
      return outcome;
    } else if (drained) {
      return outcome.noting("A drain is shown as its dequeues, of which the last finds nothing.");
    }
    return parts.get(0).spec() instanceof GrowOnlySetSpec
        ? outcome.noting("Each read is shown with only the elements that matter here.")
        : outcome;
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

  /** Jepsen reads a set only at the end, and until then it could as well be a counter. */
  private boolean maySlide() {
    if (fed == 0 && holding != Holding.EVERYTHING) {
      boolean untold =
          (specs.name() == null || specs.name().equals("set"))
              && unfed().allMatch(event -> event.operation().name().equals("add"))
              && unfed().noneMatch(event -> event.result() instanceof Boolean);
      holding = untold ? Holding.EVERYTHING : holding;
    }
    return holding != Holding.EVERYTHING;
  }

  private Stream<Event> unfed() {
    return window.stream().flatMap(Stream::of);
  }

  private void feedOldest() throws NeedsEverything, InterruptedException {
    Event[] batch = window.element();
    Object name = null;
    Dialect dialect = null;
    Object object = null;
    Target target = null;
    for (Event written : batch) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      if (dialect == null || !written.object().equals(name)) {
        name = written.object();
        dialect = dialects.computeIfAbsent(name, this::dialect);
      }
      if (holding != Holding.EVERYTHING && needsEverything(dialect, written)) {
        throw new NeedsEverything(written.line());
      }
      Event event = dialect.translate(written);
      if (event == null) {
        continue;
      }
      if (target == null || !event.object().equals(object)) {
        object = event.object();
        target = objects.get(object);
        if (target == null) {
          target = begin(dialect);
          objects.put(object, target);
        }
      }
      target.feed.accept(event);
    }
    fed = batch[batch.length - 1].position();
    window.remove();
  }

  private static boolean needsEverything(Dialect dialect, Event event) {
    return event.isInvocation()
        && (Drains.isDrain(dialect.spec, event.operation().name())
            || dialect.needsWholeFile(event.operation()));
  }

  private Dialect dialect(Object name) {
    List<Event> sample = unfed().filter(event -> event.object().equals(name)).toList();
    Dialect dialect = specs.choose(reader.header(), reader.notation(), sample);
    for (Event event : sample) {
      if (Drains.isDrain(dialect.spec, event.operation().name())) {
        if (reader.header() != null || !name.equals("")) {
          throw new BadInputException(event.line(), "only Jepsen's histories may drain a queue");
        }
        drained = true;
      }
    }
    return dialect;
  }

  private Target begin(Dialect dialect) {
    if (drained || (dialect.spec instanceof GrowOnlySetSpec && reader.header() == null)) {
      WholeCheck check = new WholeCheck((BuiltIn<?>) dialect.spec);
      return new Target(check::feed, check::finish);
    }
    ObjectCheck check =
        new ObjectCheck(dialect.spec, reader.start(), keptCalls(), holding == Holding.WINDOW);
    return new Target(check::feed, name -> check.finish(name, reader.header() != null));
  }

  /**
   * A suspicion's report proves nothing against a spec that the user has not named. And that a
   * report which lacks evidence is linearizable must not read as an acquittal, nor that a file is
   * as far as it was checked.
   */
  private Outcome.Part qualified(Outcome.Part part) {
    Header header = reader.header();
    Verdict verdict = part.verdict();
    if (verdict instanceof Verdict.Violated violated) {
      String suspicion = header == null || specs.name() != null ? null : header.suspicion();
      verdict = suspicion == null ? verdict : new Verdict.Suspected(violated.ruling(), suspicion);
    } else if (Thread.currentThread().isInterrupted()) {
      verdict = new Verdict.Stopped();
    } else if (header != null && !header.whole()) {
      verdict = new Verdict.Inconclusive(Unchecked.DROPPED);
    } else if (verdict.equals(new Verdict.Inconclusive(Unchecked.UNKNOWN_STATE))
        && reader.start().known()
        && !hidesState(part.spec())) {
      // The file gives the state, so a tracker that lost it had too many to follow.
      verdict = new Verdict.Inconclusive(Unchecked.TOO_MANY_STATES);
    }
    return new Outcome.Part(part.object(), part.spec(), part.operations(), verdict);
  }

  /** Whether a call of unknown result may leave any state. */
  private static boolean hidesState(Spec<?> spec) {
    return spec instanceof BuiltIn<?> builtIn
        && builtIn.types().stream().anyMatch(type -> type.effect() == Effect.COMPUTES);
  }
}
