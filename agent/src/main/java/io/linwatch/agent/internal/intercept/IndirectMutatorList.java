package io.linwatch.agent.internal.intercept;

import io.linwatch.internal.mapping.Plan;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** The {@link IndirectMutators} that were found in the code of the classes woven so far. */
final class IndirectMutatorList {
  /** For each, as {@link #name} gives it, whether it is a lambda or a static method. */
  private final Map<String, Boolean> mutators = new HashMap<>();

  static String name(String type, String method) {
    return type + "#" + method;
  }

  synchronized void add(String type, String method, boolean side) {
    mutators.merge(name(type, method), side, Boolean::logicalAnd);
  }

  /** Those that count for the objects of one class. */
  Set<String> of(Plan plan) {
    return of(plan, !plan.options().readOnlyViews());
  }

  /** Whether {@code read-only-views} would leave fewer. */
  boolean anyLambda(Plan plan) {
    return !of(plan).equals(of(plan, false));
  }

  private synchronized Set<String> of(Plan plan, boolean withLambdas) {
    Set<String> found = new TreeSet<>();
    mutators.forEach(
        (mutator, side) -> {
          if ((withLambdas || !side)
              && plan.subject().types().stream()
                  .anyMatch(
                      type -> mutator.startsWith(type + "#") || mutator.startsWith(type + "$"))) {
            found.add(mutator);
          }
        });
    return found;
  }
}
