package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.format.Header;
import io.linwatch.internal.format.Notation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Picks a file's spec: the one asked for, else the one its header names, else the one that its
 * operations and values imply.
 *
 * @param name the spec that was asked for, if any
 * @param maker makes a spec from a name and parameters, or throws IllegalArgumentException
 */
public record SpecChoice(
    @Nullable String name,
    Map<String, String> parameters,
    BiFunction<String, Map<String, String>, Spec<?>> maker,
    Reading reading) {

  /** The usual meanings of operations. */
  private static final List<String> PLAIN =
      List.of(
          "queue",
          "priority-queue",
          "stack",
          "deque",
          "set",
          "multiset",
          "map",
          "kv",
          "register",
          "mutex");

  /** These are implied only if no plain spec is. Of two that are, the values choose. */
  private static final List<String> EXTENDED =
      List.of("sorted-map", "counter", "grow-only-set", "union-find", "multi-register");

  /** A choice that leaves it to the file what its values mean. */
  public SpecChoice(
      @Nullable String name,
      Map<String, String> parameters,
      BiFunction<String, Map<String, String>, Spec<?>> maker) {
    this(name, parameters, maker, Reading.DEFAULT);
  }

  /** A built-in spec, or null to go by the file. */
  public static SpecChoice builtIn(@Nullable String name) {
    return new SpecChoice(name, Map.of(), BuiltIns::named);
  }

  SpecChoice reading(Reading other) {
    return new SpecChoice(name, parameters, maker, other);
  }

  SpecChoice with(String parameter, String value) {
    Map<String, String> more = new HashMap<>(parameters);
    more.put(parameter, value);
    return new SpecChoice(name, more, maker, reading);
  }

  /** Chooses by the first events of an object, or of a file whose objects are its keys. */
  Dialect choose(@Nullable Header header, Notation notation, List<Event> sample) {
    if (header != null || name != null) {
      String named = name != null ? name : Objects.requireNonNull(header).spec();
      boolean readWhole =
          named.equals("set") && sample.stream().anyMatch(e -> e.operation().name().equals("read"));
      Spec<?> spec = make(readWhole ? "grow-only-set" : named, header);
      return Dialect.of(spec, header == null ? reading : asWritten(), false, sample);
    }
    // Of specs that share their operations, the values tell which is meant.
    BadInputException misfit = null;
    for (String implied : imply(notation, sample)) {
      try {
        Dialect.of(BuiltIns.named(implied), reading, true, sample).rehearse(sample);
      } catch (BadInputException e) {
        misfit = misfit == null || e.line() > misfit.line() ? e : misfit;
        continue;
      }
      return Dialect.of(make(implied, null), reading, true, sample);
    }
    throw Objects.requireNonNull(misfit);
  }

  /** A report holds the calls as they were checked. */
  private Reading asWritten() {
    return new Reading(false, reading.ignoreNilReads());
  }

  private Spec<?> make(String chosen, @Nullable Header header) {
    Map<String, String> given = new HashMap<>();
    if (header != null && header.spec().equals(chosen)) {
      given.putAll(header.parameters());
    }
    given.putAll(parameters);
    try {
      return maker.apply(chosen, given);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(0, String.valueOf(e.getMessage()));
    }
  }

  private static List<String> imply(Notation notation, List<Event> sample) {
    if (sample.stream().allMatch(event -> Dialect.holdsTransaction(event.operation()))) {
      return List.of("multi-register");
    }
    Set<String> operations = new TreeSet<>();
    sample.forEach(event -> operations.add(event.operation().name()));
    List<String> fitting = fitting(PLAIN, operations);
    // In Wing and Gong's paper, Enq and Deq are a FIFO queue's, and Ins and Del a set's.
    if (notation == Notation.WING_GONG && fitting.size() > 1) {
      fitting.removeAll(List.of("priority-queue", "multiset"));
    }
    List<String> implied = fitting.isEmpty() ? fitting(EXTENDED, operations) : fitting;
    if (fitting.size() <= 1 && !implied.isEmpty()) {
      return implied;
    }
    throw new BadInputException(
        0,
        "name the spec with --spec: the operations %s %s"
            .formatted(
                FileValues.cut(String.join(", ", operations)),
                fitting.isEmpty()
                    ? "imply none of " + String.join(", ", BuiltIns.names())
                    : "fit " + String.join(" and ", fitting)));
  }

  private static List<String> fitting(List<String> specs, Set<String> operations) {
    List<String> fitting = new ArrayList<>();
    for (String name : specs) {
      BuiltIn<?> spec = BuiltIns.named(name);
      if (operations.stream().allMatch(f -> spec.find(f) != null || Drains.isDrain(spec, f))) {
        fitting.add(name);
      }
    }
    return fitting;
  }
}
