package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.Values;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationNames;
import io.linwatch.spec.Spec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses events that a built-in spec cannot mean, so that a slip is not taken for a violation. */
final class EventRules {

  private static final Set<String> QUESTIONS = Set.of("contains", "contains-key", "same-set");

  private record Shape(boolean key, boolean element, boolean pair, boolean truth) {}

  private final Spec<?> spec;
  private final Map<String, Shape> shapes = new HashMap<>();

  EventRules(Spec<?> spec) {
    this.spec = spec;
  }

  void check(Event event) {
    if (!(spec instanceof BuiltIn<?> builtIn)) {
      return;
    }
    Operation call = event.operation();
    Shape shape = shapes.get(call.name());
    if (shape == null) {
      shape = shape(builtIn, event);
      shapes.put(call.name(), shape);
    }
    if (!event.isInvocation()) {
      if (shape.truth && event.status() == Status.OK && !(event.result() instanceof Boolean)) {
        throw bad(event, "returns true or false, not " + Values.brief(event.result()));
      }
    } else if (shape.key && call.key() == null) {
      throw bad(event, "needs a \"key\"");
    } else if (shape.element && call.argument() == null) {
      throw bad(event, "needs a value, since null stands for empty");
    } else if (shape.pair && !(call.argument() instanceof List<?> pair && pair.size() == 2)) {
      throw bad(event, "needs a list of two values, not " + Values.brief(call.argument()));
    }
  }

  private static Shape shape(BuiltIn<?> spec, Event event) {
    String name = event.operation().name();
    if (!spec.operations().contains(name)) {
      throw new BadInputException(event.line(), "" + spec.unknown(Values.cut(name)).getMessage());
    }
    Family family = Family.of(spec);
    return new Shape(
        family == Family.MAP,
        family.isCollection() && OperationNames.inserts(name),
        OperationNames.takesPair(name),
        spec.effect(name) == Effect.CHANGES_IF_TRUE || QUESTIONS.contains(name));
  }

  private BadInputException bad(Event event, String cause) {
    return new BadInputException(
        event.line(), "in a %s, '%s' %s".formatted(spec.name(), event.operation().name(), cause));
  }
}
