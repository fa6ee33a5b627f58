package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CounterSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.spec.Spec;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a history that keeps its arguments or its results under another name than {@code value},
 * where each would be read as null. Some programs do leave out a null value, so one entry without
 * it proves nothing: it takes all the arguments, or all the results.
 */
final class MissingValues {
  /** Jepsen's own fields, which never hold a value. */
  private static final Set<String> NOT_VALUES = Set.of("time", "index");

  private static final class Side {
    boolean given;
    @Nullable Event lacking;
  }

  private final Spec<?> spec;
  private final Side arguments = new Side();
  private final Side results = new Side();

  MissingValues(Spec<?> spec) {
    this.spec = spec;
  }

  void see(Event event) {
    // Nothing says which calls of a user's spec have values, so any value will do for them all.
    Side side = event.isInvocation() || !(spec instanceof BuiltIn) ? arguments : results;
    if (!side.given && needsValue(event)) {
      side.given = event.withoutValue() == null;
      if (side.lacking == null || (!hasOtherField(side.lacking) && hasOtherField(event))) {
        side.lacking = event;
      }
    }
  }

  private boolean needsValue(Event event) {
    OperationType type = spec instanceof BuiltIn<?> own ? own.find(event.operation().name()) : null;
    return event.isInvocation()
        ? (type == null ? !(spec instanceof BuiltIn) : takesValue(type))
        : event.status() == Status.OK && (type == null || type.hasResult());
  }

  /** A lock's amount may be left out, and so may a function's argument. */
  private boolean takesValue(OperationType type) {
    return type.argument() == Argument.AMOUNT
        ? spec instanceof CounterSpec
        : type.argument() != Argument.NONE && type.effect() != Effect.COMPUTES;
  }

  private static boolean hasOtherField(Event event) {
    List<String> others = event.withoutValue();
    return others != null
        && others.stream().anyMatch(name -> !NOT_VALUES.contains(name.toLowerCase(Locale.ROOT)));
  }

  /** Throws if the events seen so far show that values are missing. */
  void check() {
    boolean none = spec instanceof BuiltIn && !arguments.given && !results.given;
    for (Side side : List.of(arguments, results)) {
      Event event = side.lacking;
      if (!side.given && event != null && (none || hasOtherField(event))) {
        List<String> fields = new ArrayList<>(List.of("process", "type", "f"));
        fields.addAll(event.operation().key() == null ? List.of() : List.of("key"));
        fields.addAll(event.withoutValue() == null ? List.of() : event.withoutValue());
        throw new BadInputException(
            event.line(),
            "no %s has a \"value\"; this one has %s. Put its %s in a field named value"
                .formatted(
                    event.isInvocation() ? "invocation" : "response",
                    FileValues.cut(String.join(", ", fields)),
                    event.isInvocation() ? "argument" : "result"));
      }
    }
  }
}
