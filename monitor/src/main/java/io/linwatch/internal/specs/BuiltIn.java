package io.linwatch.internal.specs;

import static java.util.stream.Collectors.toCollection;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Spec;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A spec that ships with Linwatch. It lists its operations and says more about them than a user's
 * spec must. Only {@link LockSpec} depends on the calling process.
 *
 * @param <S> the state
 */
public abstract class BuiltIn<S> implements Spec<S> {
  private static final Pattern HUMP = Pattern.compile("(?<=[a-z])(?=[A-Z])");

  private final Parameters parameters;
  private final Family family;
  private final OperationType[] types;
  private final boolean returnsNumbers;

  /** Trackers look up every call. Of two names that share a slot, the first has it. */
  private final @Nullable OperationType[] byHash = new OperationType[32];

  BuiltIn(Parameters parameters, Family family, List<OperationType> types) {
    this.parameters = parameters;
    this.family = family;
    this.types = types.toArray(OperationType[]::new);
    returnsNumbers =
        types.stream().anyMatch(type -> type.returns() == OperationType.Returns.NUMBER);
    for (int i = types.size() - 1; i >= 0; i--) {
      byHash[types.get(i).name().hashCode() & (byHash.length - 1)] = types.get(i);
    }
  }

  /** The operations of another spec, and some more. */
  static List<OperationType> extend(List<OperationType> types, OperationType... more) {
    return Stream.concat(types.stream(), Stream.of(more)).toList();
  }

  @Override
  public final String name() {
    return parameters.spec;
  }

  /** The parameters that, with {@link #name()}, make this spec again. */
  public final Map<String, String> parameters() {
    return parameters.given;
  }

  public final Family family() {
    return family;
  }

  public final List<OperationType> types() {
    return List.of(types);
  }

  /** The names of the operations. */
  public final Set<String> operations() {
    return Stream.of(types).map(OperationType::name).collect(toCollection(LinkedHashSet::new));
  }

  /** The operation of this name, or null if the spec has none. */
  @SuppressWarnings("ReferenceEquality") // Only a short cut: names are nearly always interned.
  public final @Nullable OperationType find(String operation) {
    OperationType likely = byHash[operation.hashCode() & (byHash.length - 1)];
    if (likely != null && likely.name() == operation) {
      return likely;
    }
    for (OperationType type : types) {
      if (type.name().equals(operation)) {
        return type;
      }
    }
    return null;
  }

  /** The operation that a Java method usually stands for, or null. */
  public final @Nullable OperationType forMethod(String method, int arity) {
    for (OperationType type : types) {
      if (type.methods().contains(method + "/" + arity)) {
        return type;
      }
    }
    return find(HUMP.matcher(method).replaceAll("-").toLowerCase(Locale.ROOT));
  }

  /** What a call's operation is; throws if the spec has no such operation. */
  public final OperationType typeOf(Invocation call) {
    return type(call.name());
  }

  /** The operation of this name; throws if the spec has none. */
  public final OperationType type(String operation) {
    OperationType type = find(operation);
    if (type == null) {
      throw unknown(operation);
    }
    return type;
  }

  /** Whether two calls give the same results and state in either order, from every state. */
  public boolean commute(Invocation a, Invocation b) {
    return false;
  }

  /**
   * A call's result in the form that {@link #step} reports. If some operation returns a number, an
   * Integer becomes a Long, so that a method may return either.
   */
  public @Nullable Object canonical(@Nullable Object result) {
    return returnsNumbers ? Arguments.widened(result) : result;
  }

  /** How many elements a state holds, which says roughly how much memory it takes. */
  public int size(S state) {
    return 0;
  }

  /** The error for an operation that this spec lacks. */
  public final IllegalArgumentException unknown(String operation) {
    return new IllegalArgumentException(
        "spec '%s' has no operation '%s'. %s"
            .formatted(name(), operation, Spelling.suggest(operation, operations())));
  }

  @Override
  public final String toString() {
    return parameters().isEmpty() ? name() : name() + parameters();
  }
}
