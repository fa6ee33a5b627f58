package io.linwatch.agent.internal.replica.code;

/** A class, its bytecode or one of its members cannot be found. */
public final class UnreadableCode extends RuntimeException {
  UnreadableCode(String message) {
    super(message, null, false, false);
  }
}
