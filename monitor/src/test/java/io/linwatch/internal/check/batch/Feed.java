package io.linwatch.internal.check.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.Tally;
import io.linwatch.internal.check.Tracker;
import io.linwatch.internal.check.search.MemoisedSearch;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.trackers.Trackers;
import java.util.Map;

/** Feeds a live stack or priority-queue tracker one event at a time, showing no result early. */
public final class Feed {
  public final Tally tally = new Tally();
  public final Tracker tracker;
  private final BuiltIn<?> spec;
  private long position;

  public Feed(String spec, Start start) {
    this(BuiltIns.named(spec, Map.of()), start);
  }

  public Feed(BuiltIn<?> spec, Start start) {
    this.spec = spec;
    tracker = Trackers.create(spec, start, Budget.ONLINE, tally);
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
    assertThat(tally.conflicts()).isEmpty();
    assertThat(tally.unchecked()).as("%s", tally).isZero();
    assertThat(tally.checked()).isPositive();
  }

  /** Asserts that the last response, alone, was a violation, and that its evidence shows it. */
  public Conflict assertLastIsViolation() {
    tracker.settle();
    assertThat(tally.conflicts()).hasSize(1);
    Conflict conflict = tally.conflicts().get(0);
    assertThat(conflict.culprit().respondedAt()).isEqualTo(position);
    assertThat(conflict.whole()).isTrue();
    assertThat(MemoisedSearch.decide(spec, conflict.evidence(), 20_000).answer())
        .isNotEqualTo(MemoisedSearch.Answer.LINEARIZABLE);
    return conflict;
  }
}
