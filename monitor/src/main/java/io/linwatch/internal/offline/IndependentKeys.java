package io.linwatch.internal.offline;

import static io.linwatch.internal.offline.EventRules.isTransaction;
import static io.linwatch.internal.offline.EventRules.pair;

import io.linwatch.internal.format.Event;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.spec.Spec;
import java.util.Collection;
import java.util.List;

/** Whether a history has Jepsen's independent keys, which make each value {@code [key value]}. */
enum IndependentKeys {
  YES,
  NO,
  /** It fits a register that holds pairs just as well. */
  MAYBE;

  /** A read of {@code [0 nil]} has no other meaning, nor has a counter's add of {@code [0 1]}. */
  static boolean provedBy(Spec<?> spec, Operation call) {
    List<?> pair = pair(call.argument());
    if (pair == null || call.key() != null || !(spec instanceof BuiltIn<?> builtIn)) {
      return false;
    }
    OperationType type = builtIn.find(call.name());
    Argument takes = type == null ? Argument.NONE : type.argument();
    // A lock ignores its argument, so a test may have put anything there.
    return (takes == Argument.AMOUNT && builtIn.family() != Family.LOCK)
        ? pair.get(1) == null || pair.get(1) instanceof Number
        : (takes == Argument.NONE || takes == Argument.AMOUNT) && pair.get(1) == null;
  }

  static IndependentKeys in(List<Event> sample, Spec<?> spec) {
    if (!(spec instanceof BuiltIn<?> builtIn)) {
      return NO;
    }
    boolean allPairs = true;
    boolean wrapped = false;
    for (Event event : sample) {
      Operation call = event.operation();
      OperationType type = builtIn.find(call.name());
      Argument takes = type == null ? Argument.NONE : type.argument();
      List<?> pair = pair(event.isInvocation() ? call.argument() : event.result());
      if (call.key() != null) {
        return NO;
      } else if (!event.isInvocation()) {
        allPairs &=
            pair != null || event.status() != Status.OK || type == null || !type.hasResult();
      } else if (pair == null) {
        allPairs &= takes == Argument.NONE;
      } else if (spec instanceof MultiRegisterSpec) {
        return !isTransaction(pair) && isTransaction(pair.get(1)) ? YES : NO;
      } else if (provedBy(spec, call)) {
        return YES;
      } else if (takes == Argument.PAIR) {
        allPairs &= pair(pair.get(1)) != null;
        wrapped |= !(pair.get(0) instanceof Collection) && pair.get(0) != null;
      }
    }
    return !allPairs ? NO : wrapped ? YES : builtIn.family() == Family.REGISTER ? MAYBE : NO;
  }
}
