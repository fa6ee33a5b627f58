package io.linwatch.internal.specs;

import java.util.Set;

/** What the name of a built-in operation implies, in every spec that has it. */
public final class OperationNames {
  private static final Set<String> INSERTS =
      Set.of("enqueue", "offer", "push", "add-first", "add-last", "offer-first", "offer-last");
  private static final Set<String> PAIRS =
      Set.of("cas", "compare-and-set", "compare-and-exchange", "replace-if", "unite", "same-set");

  private OperationNames() {}

  /** Whether it puts its argument into a queue, a stack or a deque. */
  public static boolean inserts(String operation) {
    return INSERTS.contains(operation);
  }

  /** Whether its argument is a list of two. */
  public static boolean takesPair(String operation) {
    return PAIRS.contains(operation);
  }

  /** Whether it waits for an element or a permit, rather than say that there is none. */
  public static boolean waits(String operation) {
    return operation.startsWith("take") || operation.equals("acquire");
  }
}
