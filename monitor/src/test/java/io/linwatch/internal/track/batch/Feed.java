package io.linwatch.internal.track.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import java.util.Map;

/** Feeds a live stack or priority-queue tracker one event at a time, showing no result early. */
public final class Feed {
  public final Rulings rulings;
  public final Tally tally;
  public final Tracker tracker;
  private final BuiltIn<?> spec;
  private long position;

  /** The tracker without the verifier's log. */
  public Tracker unverified;

  public Feed(String spec, Start start) {
    this(BuiltIns.named(spec, Map.of()), start);
  }

  public Feed(BuiltIn<?> spec, Start start) {
    this.spec = spec;
    TrackerFactory usual =
        (what, from, budget, verdicts) -> {
          Tracker made = Trackers.create(what, from, budget, verdicts);
          unverified = unverified == null ? made : unverified;
          return made;
        };
    rulings =
        new Rulings(spec, start, Budget.ONLINE, usual, SearchCredit.online().stepsPerSearch());
    tally = rulings.tally;
    tracker = rulings.tracker;
  }

  public Operation invoke(String name, Object argument) {
    Operation operation = new Operation(++position, name, null, argument);
    operation.invokeAt(position);
    tracker.invoke(operation);
    return operation;
  }

  public void respond(Operation operation, Object result) {
    end(operation, Status.OK, result);
  }

  public void end(Operation operation, Status status, Object result) {
    operation.end(status, result);
    operation.respondAt(++position);
    tracker.respond(operation);
  }

  public Operation beginAdd(Object value) {
    return invoke(spec.name().equals("stack") ? "push" : "enqueue", value);
  }

  public Operation beginRemove() {
    return invoke(spec.name().equals("stack") ? "pop" : "dequeue", null);
  }

  public void add(Object value) {
    respond(beginAdd(value), null);
  }

  public void remove(Object result) {
    respond(beginRemove(), result);
  }

  /** Adds and removes so many negative values, one after the other. */
  public void churn(int pairs) {
    for (int i = 0; i < pairs; i++) {
      long value = -position - 1;
      add(value);
      remove(value);
    }
  }

  public void assertAllChecked() {
    tracker.settle();
    assertThat(tally.accused()).isEmpty();
    assertThat(tally.unchecked()).as("%s", tally).isZero();
    assertThat(tally.checked()).isPositive();
  }

  /** Promises a bound to the tracker, and to the verifier. */
  public void bound(long elements) {
    rulings.tracker.measured(elements, 0);
    tracker.bound(elements);
  }

  /** Asserts that the last response, alone, was accused. The verifier may not be able to follow. */
  public void assertLastIsAccused() {
    tracker.settle();
    assertThat(tally.accused()).extracting(Operation::respondedAt).containsExactly(position);
  }

  /** Asserts that the last response, alone, was a violation, and that the verifier confirms it. */
  public Ruling assertLastIsViolation() {
    assertLastIsAccused();
    return rulings.onlyViolation();
  }
}
