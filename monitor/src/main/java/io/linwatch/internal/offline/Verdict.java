package io.linwatch.internal.offline;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.verify.Ruling;

/** The answer about one object's whole history. */
public sealed interface Verdict {
  /** Some order of the calls explains every result. */
  record Linearizable() implements Verdict {}

  /** None does, and the verifier has confirmed it. */
  record Violated(Ruling ruling) implements Verdict {}

  /**
   * A call was accused, but is no violation.
   *
   * @param why a clause that follows "because"
   */
  record Suspected(Ruling ruling, String why) implements Verdict {}

  /** No call was accused, but some were not judged. */
  record Inconclusive(Unchecked reason) implements Verdict {}

  /** No call was accused before the check was stopped. */
  record Stopped() implements Verdict {}

  /** No call was accused, but no order was found for the removals of drains that overlap calls. */
  record UnorderedDrains() implements Verdict {}
}
