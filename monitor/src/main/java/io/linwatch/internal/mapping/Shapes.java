package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Fits a built-in spec's operations to the parameters and return types of methods.
 *
 * @param indexed whether the object is an array of cells, whose methods take the index first
 */
record Shapes(BuiltIn<?> spec, boolean indexed) {
  /** Whether a method has just the parameters that the operation needs. */
  boolean fits(OperationType type, Signature method) {
    if (type.effect() == Effect.COMPUTES) {
      return method.computeFunction() > 0;
    }
    return !method.takesFunction() && takes(type, method.arity() - keys(type));
  }

  /** Whether so many arguments are all that the operation needs, and no more. */
  static boolean takes(OperationType type, int given) {
    return given == arguments(type) || (given == 0 && type.argument() == Argument.AMOUNT);
  }

  Mapping map(OperationType wanted, Signature method) {
    OperationType type = forReturnType(wanted, method);
    int first = keys(wanted);
    int count = Math.min(arguments(wanted), Math.max(0, method.arity() - first));
    Mapping mapping =
        new Mapping(
            Role.OPERATION,
            type.name(),
            type,
            first - 1,
            IntStream.range(first, first + count).boxed().toList(),
            null,
            result(type, method),
            method.interruptible() || method.timed() || type.waits(),
            null,
            method.returns().equals("java.util.Optional"),
            Map.of());
    return withImpliedAmount(mapping, method);
  }

  /** A method that takes no amount steps by one. A lock's or a semaphore's spec assumes that. */
  Mapping withImpliedAmount(Mapping mapping, Signature method) {
    return mapping.arguments().isEmpty()
            && spec.type(mapping.operation()).argument() == Argument.AMOUNT
            && spec.family() != Family.LOCK
            && spec.family() != Family.SEMAPHORE
            && spec.family() != Family.CLAIMS
        ? mapping.withConstant(method.name().matches("dec.*|.*Decrement") ? -1L : 1L)
        : mapping;
  }

  /** A call that may leave the key in its first parameter with any value. */
  static Mapping forgetKey() {
    return onKey("compute", List.of(), Result.UNKNOWN);
  }

  /** A lookup that loads and stores the value if there is none. */
  static Mapping load() {
    return onKey("compute-if-absent", List.of(), Result.LOADED).mayWait();
  }

  /** One of a map's operations, with the key in the first parameter. */
  static Mapping onKey(String operation, List<Integer> arguments, Result result) {
    OperationType type = BuiltIns.named("map").type(operation);
    return new Mapping(
        Role.OPERATION, operation, type, 0, arguments, null, result, false, null, false, Map.of());
  }

  private int keys(OperationType type) {
    return indexed || type.keyed() ? 1 : 0;
  }

  private static int arguments(OperationType type) {
    return switch (type.argument()) {
      case NONE -> 0;
      case VALUE, AMOUNT -> 1;
      case PAIR -> 2;
    };
  }

  /** Chooses between an operation and its form without a result, by what the method tells. */
  private OperationType forReturnType(OperationType type, Signature method) {
    OperationType silent = spec.type(type.withoutResult());
    if (type.inserts()) {
      // A time-out and a relaxed refusal promise nothing about the object.
      boolean tellsRefusal =
          method.returnsBoolean() && !method.timed() && !method.name().startsWith("relaxed");
      return spec.types().stream()
          .filter(other -> tellsRefusal && other.offers() && other.end() == type.end())
          .findFirst()
          .orElse(silent);
    }
    boolean tellsNothing =
        type.returns() == Returns.BOOLEAN
            ? method.timed()
            : method.returnsNothing() || method.returns().equals("boolean");
    return tellsNothing ? silent : type;
  }

  private Result result(OperationType type, Signature method) {
    if (type.effect() == Effect.COMPUTES) {
      return method.computeFunction() > 0 ? Result.COMPUTED : Result.UNKNOWN;
    }
    if (type.hasResult() && method.returnsNothing()) {
      return Result.UNKNOWN;
    }
    return switch (type.returns()) {
      case NOTHING -> method.returnsBoolean() ? Result.SUCCESS : Result.NONE;
      // False from a put may mean "refused" or "was there already".
      case IGNORED ->
          type.effect() == Effect.OVERWRITES && method.returnsBoolean() && method.arity() > 1
              ? Result.TRUE_OR_UNKNOWN
              : Result.NONE;
      case BOOLEAN -> method.returnsBoolean() ? Result.LITERAL : Result.UNKNOWN;
      case NUMBER -> Result.LITERAL;
      case VALUES -> Result.VALUES;
      case VALUE, OLD_AND_NEW -> valueResult(type, method);
    };
  }

  private Result valueResult(OperationType type, Signature method) {
    if (!spec.family().isContainer()) {
      return Result.VALUE;
    }
    if (method.timed() || method.name().startsWith("relaxed") || type.waits()) {
      return Result.VALUE_OR_NO_EFFECT;
    }
    return method.returnsPrimitiveNumber() ? Result.PRIMITIVE : Result.VALUE;
  }
}
