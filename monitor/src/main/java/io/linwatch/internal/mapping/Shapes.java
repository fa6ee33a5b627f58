package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Effect;
import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.OperationNames;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Fits a built-in operation to the parameters and return type of a method. */
public final class Shapes {
  private static final Set<String> READS =
      words(
          "peek peek-first peek-last get get-or-default contains contains-key count read available"
              + " scan find same-set first-key last-key floor-key ceiling-key lower-key"
              + " higher-key");

  private static final Set<String> TAKES = words("dequeue take pop poll-first take-first");
  private static final Set<String> NO_ARGUMENT =
      words(
          "dequeue take pop peek poll-first poll-last take-first take-last peek-first peek-last"
              + " read available drain scan first-key last-key");

  private static final Set<String> NO_RESULT =
      words(
          "enqueue push add-first add-last store store-if-absent store-if-present write cas append"
              + " acquire release unite");
  private static final Set<String> BOOLEAN_RESULT =
      words(
          "offer offer-first offer-last contains contains-key replace-if remove-if compare-and-set"
              + " try-acquire same-set");

  /** The operation that says the same when the method does not return the earlier value. */
  private static final Map<String, String> BLIND =
      Map.of(
          "put", "store",
          "remove", "store",
          "put-if-absent", "store-if-absent",
          "replace", "store-if-present");

  /** Each insertion that may block, and its twin that may refuse. */
  private static final Map<String, String> REFUSING =
      Map.of("enqueue", "offer", "add-first", "offer-first", "add-last", "offer-last");

  private final Family family;
  private final Set<String> operations;
  private final boolean indexed;

  /**
   * @param indexed whether the object is an array of cells, whose methods take the index first
   */
  Shapes(Family family, Set<String> operations, boolean indexed) {
    this.family = family;
    this.operations = operations;
    this.indexed = indexed;
  }

  /** What a built-in operation may do to its object. */
  public static Effect effectOf(Family family, String operation) {
    if (family != Family.OWN && READS.contains(operation)) {
      return Effect.READS;
    }
    if (family.sequence() && OperationNames.inserts(operation)) {
      return Effect.INSERTS;
    }
    return family.sequence() && TAKES.contains(operation) ? Effect.TAKES : Effect.CHANGES;
  }

  /** Whether a method has just the parameters that the operation needs. */
  boolean fits(String operation, Signature method) {
    if (operation.startsWith("compute") || operation.equals("merge")) {
      return method.computeFunction() > 0;
    }
    int given = method.arity() - (keyed(operation) ? 1 : 0);
    return !method.takesFunction()
        && (given == arguments(operation) || (given == 0 && counts(operation)));
  }

  /** Whether a mapping gives the operation all the arguments that it needs, and no more. */
  boolean complete(String operation, Mapping mapping) {
    int given = mapping.arguments().size();
    return given == arguments(operation) || (given == 0 && counts(operation));
  }

  Mapping map(String wanted, Signature method) {
    String operation = forReturnType(wanted, method);
    int first = keyed(wanted) ? 1 : 0;
    int count = Math.min(arguments(wanted), Math.max(0, method.arity() - first));
    Mapping mapping =
        new Mapping(
            Role.OPERATION,
            operation,
            effectOf(family, operation),
            first - 1,
            IntStream.range(first, first + count).boxed().toList(),
            null,
            result(operation, method),
            method.interruptible() || method.timed() || OperationNames.waits(operation),
            null,
            method.returns().equals("java.util.Optional"),
            Map.of());
    return withImpliedAmount(mapping, method);
  }

  /** A counter's method that takes no amount steps by one. */
  Mapping withImpliedAmount(Mapping mapping, Signature method) {
    return mapping.arguments().isEmpty() && family == Family.REGISTER && counts(mapping.operation())
        ? mapping.withConstant(method.name().matches("dec.*|.*Decrement") ? -1L : 1L)
        : mapping;
  }

  /** A call that may leave the key in its first parameter with any value. */
  static Mapping forgetKey() {
    return onKey("compute", List.of(), Result.UNKNOWN);
  }

  static Mapping onKey(String operation, List<Integer> arguments, Result result) {
    return new Mapping(
        Role.OPERATION,
        operation,
        Effect.CHANGES,
        0,
        arguments,
        null,
        result,
        false,
        null,
        false,
        Map.of());
  }

  private boolean keyed(String operation) {
    return indexed
        || (family == Family.SNAPSHOT && operation.equals("write"))
        || (family == Family.MAP && !NO_ARGUMENT.contains(operation));
  }

  private int arguments(String operation) {
    if (OperationNames.takesPair(operation)) {
      return 2;
    }
    boolean keyAlone = family == Family.MAP && operation.matches("get|remove|.*-key|compute.*");
    return keyAlone || NO_ARGUMENT.contains(operation) ? 0 : 1;
  }

  /** Whether the argument is an amount, which the method may leave out. */
  private boolean counts(String operation) {
    return family == Family.LOCK || (family == Family.REGISTER && operation.contains("add"));
  }

  private String forReturnType(String operation, Signature method) {
    // A time-out and a relaxed refusal promise nothing about the object.
    boolean tellsRefusal =
        method.returnsBoolean() && !method.timed() && !method.name().startsWith("relaxed");
    for (Map.Entry<String, String> twins : REFUSING.entrySet()) {
      if (operation.equals(twins.getKey()) || operation.equals(twins.getValue())) {
        return tellsRefusal ? twins.getValue() : twins.getKey();
      }
    }
    if (operation.equals("try-acquire") && method.timed()) {
      return "acquire";
    }
    if (family == Family.MAP && (method.returnsNothing() || method.returns().equals("boolean"))) {
      String blind = BLIND.getOrDefault(operation, operation);
      return operations.contains(blind) ? blind : operation;
    }
    return operation;
  }

  private Result result(String operation, Signature method) {
    if (operation.startsWith("compute") || operation.equals("merge")) {
      return method.computeFunction() > 0 ? Result.COMPUTED : Result.UNKNOWN;
    }
    if (operation.equals("store") && method.returnsBoolean() && method.arity() > 1) {
      // False may mean "refused" or "was there already".
      return Result.UNKNOWN;
    }
    if (NO_RESULT.contains(operation)
        || (family == Family.REGISTER && operation.equals("add"))
        || (operation.equals("add") && operations.contains("count") && !method.returnsBoolean())
        || (operation.equals("put") && operations.contains("append"))) {
      boolean mayFail = !operation.startsWith("store") && !operation.equals("unite");
      return method.returnsBoolean() && mayFail ? Result.SUCCESS : Result.NONE;
    }
    if (BOOLEAN_RESULT.contains(operation)
        || (family == Family.SET && !operation.equals("count"))) {
      return method.returnsBoolean() ? Result.LITERAL : Result.UNKNOWN;
    }
    if (method.returnsNothing()) {
      return Result.UNKNOWN;
    }
    if (operation.equals("scan")) {
      return Result.VALUES;
    }
    if (!family.container() || operation.equals("count")) {
      return family == Family.REGISTER ? Result.VALUE : Result.LITERAL;
    }
    if (method.timed() || method.name().startsWith("relaxed") || operation.startsWith("take")) {
      return Result.VALUE_OR_NO_EFFECT;
    }
    return method.returnsPrimitiveNumber() ? Result.PRIMITIVE : Result.VALUE;
  }

  static Set<String> words(String text) {
    return Set.of(text.split(" "));
  }
}
