package io.linwatch.internal.mapping;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A method, described by names alone so that no class is loaded or kept alive.
 *
 * @param name the method's name
 * @param parameters the binary names of its parameter types
 * @param returns the binary name of its return type
 * @param interruptible whether it declares {@link InterruptedException}
 * @param inInterface whether it is a default method, which can act only through other methods
 */
public record Signature(
    String name,
    List<String> parameters,
    String returns,
    boolean interruptible,
    boolean inInterface) {
  private static final Set<String> LOADERS =
      Set.of(
          "java.util.concurrent.Callable",
          "java.util.function.Supplier",
          "java.util.function.Function",
          "java.util.function.LongFunction",
          "java.util.function.IntFunction");

  private static final Set<String> NUMBERS = Set.of("byte", "short", "char", "int", "long");

  /** Describes a method that a proxy intercepts. */
  public static Signature of(Method method) {
    return new Signature(
        method.getName(),
        Arrays.stream(method.getParameterTypes()).map(Class::getName).toList(),
        method.getReturnType().getName(),
        Arrays.asList(method.getExceptionTypes()).contains(InterruptedException.class),
        false);
  }

  /** The number of parameters, leaving out a trailing time-out. */
  int arity() {
    return parameters.size() - timeoutParameters();
  }

  boolean timed() {
    return timeoutParameters() > 0;
  }

  private int timeoutParameters() {
    String last = parameters.isEmpty() ? "" : parameters.get(parameters.size() - 1);
    if (last.equals("java.util.concurrent.TimeUnit") && parameters.size() > 1) {
      return 2;
    }
    return last.equals("java.time.Duration") ? 1 : 0;
  }

  boolean returnsNothing() {
    return returns.equals("void");
  }

  boolean returnsBoolean() {
    return returns.equals("boolean") || returns.equals("java.lang.Boolean");
  }

  /** Whether it returns an object that is no number, boolean or string. */
  boolean returnsObject() {
    return !returns.matches(
        "void|boolean|byte|short|char|int|long|float|double|java\\.lang\\.(Boolean|Integer|Long|Double|String)");
  }

  boolean returnsPrimitiveNumber() {
    return NUMBERS.contains(returns);
  }

  /** Whether it takes and returns nothing but numbers and booleans. */
  boolean countsInNumbers() {
    return Stream.concat(parameters.stream(), Stream.of(returns))
        .allMatch(
            type ->
                NUMBERS.contains(type)
                    || type.matches(
                        "void|boolean|double|java\\.lang\\.(Integer|Long|Short|Double|Boolean)"));
  }

  boolean takesFunction() {
    return parameters.stream().anyMatch(type -> type.startsWith("java.util.function."));
  }

  /** The index of the function whose input the {@code compute} family must reveal, or -1. */
  public int computeFunction() {
    List<String> rest = parameters.subList(Math.min(1, parameters.size()), parameters.size());
    return switch (name) {
      case "computeIfAbsent" -> rest.equals(List.of("java.util.function.Function")) ? 1 : -1;
      case "compute", "computeIfPresent" ->
          rest.equals(List.of("java.util.function.BiFunction")) ? 1 : -1;
      case "merge" ->
          rest.size() == 2 && rest.get(1).equals("java.util.function.BiFunction") ? 2 : -1;
      default -> -1;
    };
  }

  /**
   * The index of the function that {@link #computeFunction} names or of a loader that can be
   * wrapped, or -1.
   */
  public int wrappedFunction() {
    boolean loader =
        parameters.size() == 2 && !name.startsWith("put") && LOADERS.contains(parameters.get(1));
    return loader ? 1 : computeFunction();
  }

  /** Whether this is what a rule means by {@code poll}, {@code poll/2} or {@code remove(int)}. */
  public boolean matches(String pattern) {
    String bare = pattern.replace(" ", "");
    return bare.equals(name)
        || bare.equals(name + "/" + parameters.size())
        || bare.equals(toString().replace(" ", ""))
        || bare.equals(name + "(" + String.join(",", parameters) + ")");
  }

  // Written out, because linking a record's own costs the host a twentieth of a second at start.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Signature that
        && name.equals(that.name)
        && parameters.equals(that.parameters)
        && returns.equals(that.returns)
        && interruptible == that.interruptible
        && inInterface == that.inInterface;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + parameters.hashCode();
  }

  @Override
  public String toString() {
    return parameters.stream()
        .map(type -> type.substring(Math.max(type.lastIndexOf('.'), type.lastIndexOf('$')) + 1))
        .collect(Collectors.joining(", ", name + "(", ")"));
  }
}
