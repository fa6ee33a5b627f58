package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Spec;
import java.util.List;

/** Refuses events that a built-in spec cannot mean, so that a slip is not taken for a violation. */
final class EventRules {

  private final Spec<?> spec;

  EventRules(Spec<?> spec) {
    this.spec = spec;
  }

  void check(Event event) {
    if (!(spec instanceof BuiltIn<?> builtIn)) {
      return;
    }
    Operation call = event.operation();
    OperationType type = builtIn.find(call.name());
    if (type == null) {
      throw new BadInputException(
          event.line(), "" + builtIn.unknown(FileValues.cut(call.name())).getMessage());
    }
    if (!event.isInvocation()) {
      if (type.returns() == Returns.BOOLEAN
          && event.status() == Status.OK
          && !(event.result() instanceof Boolean)) {
        throw bad(event, "returns true or false, not " + FileValues.brief(event.result()));
      }
    } else if (type.keyed() && builtIn.family() != Family.SORTED_MAP && call.key() == null) {
      throw bad(event, "needs a \"key\"");
    } else if (type.inserts() && call.argument() == null) {
      throw bad(event, "needs a value, since null stands for empty");
    } else if (type.argument() == Argument.PAIR
        && !(call.argument() instanceof List<?> pair && pair.size() == 2)) {
      throw bad(event, "needs a list of two values, not " + FileValues.brief(call.argument()));
    }
  }

  private BadInputException bad(Event event, String cause) {
    return new BadInputException(
        event.line(), "in a %s, '%s' %s".formatted(spec.name(), event.operation().name(), cause));
  }
}
