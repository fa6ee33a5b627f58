package io.linwatch.internal.track;

import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.spec.Spec;

/** A spec threw. Whatever was following it is in no state to go on. */
public final class SpecException extends RuntimeException {
  private final String operation;

  /** Names the spec and the operation, but none of the call's values. */
  public SpecException(Spec<?> spec, String operation, Throwable cause) {
    super(
        "spec '%s' failed on operation '%s': %s"
            .formatted(
                spec.name(), operation, spec instanceof BuiltIn<?> ? cause.getMessage() : cause),
        cause);
    this.operation = operation;
  }

  public String operation() {
    return operation;
  }
}
