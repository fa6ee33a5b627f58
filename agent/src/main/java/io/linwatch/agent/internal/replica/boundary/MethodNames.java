package io.linwatch.agent.internal.replica.boundary;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/**
 * Matches names against regular expressions, each compiled once. The analysis does so at every
 * call.
 */
final class MethodNames {
  private static final Map<String, Pattern> COMPILED = new ConcurrentHashMap<>();

  private MethodNames() {}

  /** The expression must be a constant. */
  static boolean match(String name, String expression) {
    return COMPILED.computeIfAbsent(expression, Pattern::compile).matcher(name).matches();
  }
}
