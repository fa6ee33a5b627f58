package io.linwatch.internal.offline;

import io.linwatch.internal.format.BadInputException;
import io.linwatch.internal.format.Event;
import io.linwatch.internal.format.FileValues;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.GrowOnlySetSpec;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.spec.Spec;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
    if (type == null && Drains.isDrain(spec, call.name())) {
      requireCollection(event);
    } else if (type == null) {
      throw new BadInputException(
          event.line(), "" + builtIn.unknown(FileValues.cut(call.name())).getMessage());
    } else if (event.status() == Status.OK) {
      checkResult(type, event);
    } else if (event.isInvocation()) {
      checkArguments(builtIn, type, event);
    }
  }

  private void checkArguments(BuiltIn<?> builtIn, OperationType type, Event event) {
    Operation call = event.operation();
    if (type.keyed() && builtIn.family() != Family.SORTED_MAP && call.key() == null) {
      throw bad(event, "needs a \"key\"");
    } else if (type.inserts() && call.argument() == null) {
      throw bad(event, "needs a value, since null stands for empty");
    } else if (type.argument() == Argument.PAIR && pair(call.argument()) == null) {
      throw bad(event, "needs a list of two values, not " + FileValues.brief(call.argument()));
    } else if (spec instanceof MultiRegisterSpec && !isTransaction(call.argument())) {
      throw bad(
          event, "needs a list of reads and writes, not " + FileValues.brief(call.argument()));
    }
  }

  private void checkResult(OperationType type, Event event) {
    if (type.returns() == Returns.BOOLEAN && !(event.result() instanceof Boolean)) {
      throw bad(event, "returns true or false, not " + FileValues.brief(event.result()));
    } else if (spec instanceof GrowOnlySetSpec && type.reads()) {
      requireCollection(event);
    } else if (spec instanceof MultiRegisterSpec && !isTransaction(event.result())) {
      throw bad(
          event, "returns a list of reads and writes, not " + FileValues.brief(event.result()));
    }
  }

  private void requireCollection(Event event) {
    if (event.result() != null && !(event.result() instanceof Collection)) {
      throw bad(event, "returns a list of elements, not " + FileValues.brief(event.result()));
    }
  }

  static boolean isTransaction(@Nullable Object value) {
    return MultiRegisterSpec.steps(value) != null;
  }

  /** The value if it is a list of two, or else null. */
  static @Nullable List<?> pair(@Nullable Object value) {
    return value instanceof List<?> list && list.size() == 2 ? list : null;
  }

  private BadInputException bad(Event event, String cause) {
    return new BadInputException(
        event.line(), "in a %s, '%s' %s".formatted(spec.name(), event.operation().name(), cause));
  }
}
