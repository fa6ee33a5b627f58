package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.format.Header;
import io.linwatch.internal.format.Notation;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Picks a file's spec: the one asked for, else the one its header names, else the one that its
 * operations imply.
 *
 * @param name the spec that was asked for, if any
 * @param maker makes a spec from a name and parameters, or throws IllegalArgumentException
 */
public record SpecChoice(
    @Nullable String name,
    Map<String, String> parameters,
    BiFunction<String, Map<String, String>, Spec<?>> maker) {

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

  /** These have the operations of a plain spec too, so only one of their own implies them. */
  private static final List<String> EXTENDED = List.of("sorted-map", "counter", "union-find");

  /** A built-in spec, or null to go by the file. */
  public static SpecChoice builtIn(@Nullable String name) {
    return new SpecChoice(name, Map.of(), BuiltIns::named);
  }

  Spec<?> choose(@Nullable Header header, Notation notation, Set<String> operations) {
    String chosen =
        name != null ? name : header != null ? header.spec() : imply(notation, operations);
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

  private static String imply(Notation notation, Set<String> operations) {
    List<String> fitting = fitting(PLAIN, operations);
    if (fitting.isEmpty()) {
      fitting = fitting(EXTENDED, operations);
    }
    // In Wing and Gong's paper, Enq and Deq are a FIFO queue's, and Ins and Del a set's.
    if (notation == Notation.WING_GONG && fitting.size() > 1) {
      fitting.removeAll(List.of("priority-queue", "multiset"));
    }
    if (fitting.size() == 1) {
      return fitting.get(0);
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
    List<String> fitting = new ArrayList<>(specs);
    fitting.removeIf(spec -> !BuiltIns.named(spec).operations().containsAll(operations));
    return fitting;
  }
}
