package io.linwatch.internal.mapping;

import io.linwatch.internal.mapping.Mapping.Result;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.Action;
import io.linwatch.internal.specs.OperationType.Argument;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.internal.specs.PermitsSpec;
import io.linwatch.internal.specs.PoolSpec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Fits the operations of a pool, a limiter, a lock or a source of ids to a class's methods. Such
 * methods take time-outs, contexts and modes that the spec has no use for. The shortest method that
 * frees tells whether the first parameter is a key.
 */
final class ClaimShapes {
  private final ClaimSpec<?> spec;
  private final ClassDescription subject;
  private final int keys;

  ClaimShapes(ClaimSpec<?> spec, ClassDescription subject) {
    this.spec = spec;
    this.subject = subject;
    List<Signature> freeing =
        subject.methods().stream()
            .filter(method -> named(method) != null && frees(method))
            .toList();
    keys = !freeing.isEmpty() && freeing.stream().allMatch(this::takesKey) ? 1 : 0;
  }

  private boolean frees(Signature method) {
    OperationType type = named(method);
    return type != null && type.action() == Action.DELETE;
  }

  private boolean takesKey(Signature freeing) {
    if (spec instanceof PoolSpec) {
      return freeing.arity() > 1 && !freeing.parameters().get(1).equals("boolean");
    }
    if (freeing.arity() == 0 || (spec instanceof PermitsSpec && isAmount(freeing, 0))) {
      return false;
    }
    // It may be the stamp or the handle that the claim returned.
    String first = freeing.parameters().get(0);
    return subject.methods().stream()
        .anyMatch(
            method ->
                named(method) != null
                    && !frees(method)
                    && method.arity() > 0
                    && method.parameters().get(0).equals(first));
  }

  private static boolean isAmount(Signature method, int index) {
    return index < method.arity() && method.parameters().get(index).matches("int|long");
  }

  boolean keyed() {
    return keys > 0;
  }

  private @Nullable OperationType named(Signature method) {
    OperationType type = spec.forMethod(method.name(), 0);
    return type != null ? type : spec.forMethod(method.name(), 1);
  }

  /** The mapping that a method's name implies, or null. */
  @Nullable Mapping usual(Signature method) {
    OperationType type = named(method);
    if (type == null || (spec instanceof IdsSpec && method.arity() > 0)) {
      return null;
    }
    Mapping mapping = map(type, method);
    return mapping.result() == Result.UNKNOWN
            || mapping.key() >= method.arity()
            || mapping.arguments().stream().anyMatch(index -> index >= method.arity())
        ? null
        : mapping;
  }

  Mapping map(OperationType wanted, Signature method) {
    OperationType type = forReturnType(wanted, method);
    // A long that only a claim takes is more likely a time-out than an amount.
    boolean amount =
        type.argument() == Argument.AMOUNT
            && isAmount(method, keys)
            && (type.action() == Action.DELETE || method.parameters().get(keys).equals("int"));
    return new Mapping(
        Role.OPERATION,
        type.name(),
        type,
        keys - 1,
        amount || type.argument() == Argument.VALUE ? List.of(keys) : List.of(),
        null,
        result(type, method),
        type.action() != Action.DELETE && !(spec instanceof IdsSpec),
        null,
        method.returns().equals("java.util.Optional"),
        Map.of());
  }

  /** Chooses between the claim that waits and the one that may be refused. */
  private OperationType forReturnType(OperationType type, Signature method) {
    OperationType waiting = spec.type(type.withoutResult());
    return method.returnsNothing()
        ? waiting
        : spec.types().stream()
            .filter(other -> other.hasResult() && other.withoutResult().equals(waiting.name()))
            .findFirst()
            .orElse(type);
  }

  private Result result(OperationType type, Signature method) {
    if (!type.hasResult()) {
      // False from a release may mean that it was not held, or only that it is held still.
      return type.name().equals("destroy") && method.returnsBoolean()
          ? Result.SUCCESS
          : Result.NONE;
    } else if (type.returns() == Returns.VALUE) {
      return method.returnsNothing() || method.returnsBoolean() ? Result.UNKNOWN : Result.VALUE;
    } else if (method.returnsBoolean()) {
      return Result.LITERAL;
    }
    boolean handle = spec instanceof PermitsSpec && keys == 0 && method.returnsObject();
    return handle ? Result.HANDLE : Result.UNKNOWN;
  }
}
