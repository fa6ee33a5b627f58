package io.linwatch.internal.mapping;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A user's mapping of one method. Where it is silent, the usual shape of the operation applies.
 *
 * @param method a name, a name with an arity such as {@code poll/2}, or with simple parameter types
 *     such as {@code remove(int)}
 * @param operation the spec's operation, {@link #IGNORE} or {@link #FORGET}
 * @param key the index of the parameter that is the key
 * @param arguments the indexes of the parameters that make up the argument
 * @param empty a result, as text, that stands for empty or absent, such as {@code -1}
 * @param exceptions what each exception means, by simple or full class name
 * @param keyWidth how many parameters, from the key's, make up the key
 */
public record MethodRule(
    String method,
    String operation,
    @Nullable Integer key,
    @Nullable List<Integer> arguments,
    @Nullable String empty,
    Map<String, Thrown> exceptions,
    int keyWidth) {
  /** A rule whose key, if any, is one parameter. */
  public MethodRule(
      String method,
      String operation,
      @Nullable Integer key,
      @Nullable List<Integer> arguments,
      @Nullable String empty,
      Map<String, Thrown> exceptions) {
    this(method, operation, key, arguments, empty, exceptions, 1);
  }

  /** The method changes nothing, and is not judged. */
  public static final String IGNORE = "ignore";

  /** The method may change anything, so the state is unknown after it. */
  public static final String FORGET = "forget";

  /** Whether it holds under any spec. */
  public boolean namesNoOperation() {
    return operation.equals(IGNORE) || operation.equals(FORGET);
  }

  /** What an exception says about its call. */
  public enum Thrown {
    /** It is the result "empty" or "absent". */
    EMPTY,
    /** It is the result false. */
    REFUSED,
    /** The call had no effect. */
    NO_EFFECT,
    /** The call may have done anything. */
    UNKNOWN
  }
}
