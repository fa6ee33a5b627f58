package io.linwatch.simulator;

import org.jspecify.annotations.Nullable;

/** A {@link Call} whose key and argument have been drawn. */
record Step<T>(
    String operation,
    @Nullable Object key,
    @Nullable Object argument,
    boolean mayBlock,
    Call.Returning<T> body) {
  Step(String operation, @Nullable Object key, @Nullable Object argument, Call.Returning<T> body) {
    this(operation, key, argument, false, body);
  }

  Step<T> blocking() {
    return new Step<>(operation, key, argument, true, body);
  }

  @Override
  public String toString() {
    String between = key != null && argument != null ? ", " : "";
    return "%s(%s%s%s)"
        .formatted(operation, key == null ? "" : key, between, argument == null ? "" : argument);
  }
}
