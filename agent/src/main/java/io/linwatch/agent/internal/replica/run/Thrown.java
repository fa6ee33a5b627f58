package io.linwatch.agent.internal.replica.run;

/** Carries an exception that interpreted code throws. */
final class Thrown extends RuntimeException {
  final transient Object exception;

  Thrown(Object exception) {
    super(null, null, false, false);
    this.exception = exception;
  }
}
