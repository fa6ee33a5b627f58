package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Refuses values that show a guessed spec to be the wrong one: a counter's that are not numbers, a
 * transaction that returns other steps than its own, and a list or a map that comes out of an
 * object into which none went.
 */
final class GuessedValues {
  private final BuiltIn<?> spec;
  private boolean holdsCompounds;

  GuessedValues(BuiltIn<?> spec) {
    this.spec = spec;
  }

  void check(Event event) {
    OperationType type = spec.find(event.operation().name());
    if (type == null) {
      return;
    }
    boolean counter = spec.family() == Family.COUNTER;
    if (event.isInvocation()) {
      Object argument = event.operation().argument();
      if (counter && type.argument() == Argument.AMOUNT && !(argument instanceof Long)) {
        throw misfit(event, "takes", argument);
      } else if (type.argument() == Argument.PAIR && argument instanceof List<?> pair) {
        pair.forEach(each -> holdsCompounds |= isCompound(each));
      } else if (type.argument() == Argument.VALUE) {
        // What a function stores is not among the arguments.
        holdsCompounds |= isCompound(argument) || (argument == null && spec.family().isMap());
      }
    } else if (event.status() == Status.OK && type.returns() == Returns.VALUE) {
      Object result = event.result();
      boolean strange =
          counter
              ? !(result instanceof Long)
              : isCompound(result) && !holdsCompounds && spec.family() != Family.SORTED_MAP;
      if (strange) {
        throw misfit(event, "returns", result);
      }
    } else if (event.status() == Status.OK
        && spec instanceof MultiRegisterSpec
        && !answers(event)) {
      throw misfit(event, "returns", event.result());
    }
  }

  /** Whether a transaction's result differs from its argument only in what the reads saw. */
  private static boolean answers(Event event) {
    List<List<?>> asked = MultiRegisterSpec.steps(event.operation().argument());
    List<List<?>> done = MultiRegisterSpec.steps(event.result());
    return asked != null && done != null && withoutSights(asked).equals(withoutSights(done));
  }

  private static List<?> withoutSights(List<List<?>> steps) {
    return steps.stream()
        .map(step -> MultiRegisterSpec.isRead(step) ? step.subList(0, 2) : step)
        .toList();
  }

  private static boolean isCompound(@Nullable Object value) {
    return value instanceof Collection || value instanceof Map;
  }

  private BadInputException misfit(Event event, String verb, @Nullable Object value) {
    return new BadInputException(
        event.line(),
        "the operations suggest a %s, but '%s' %s %s, which does not fit; name the spec with --spec"
            .formatted(spec.name(), event.operation().name(), verb, FileValues.brief(value)));
  }
}
