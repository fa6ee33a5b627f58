package io.linwatch.internal.engine;

import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.Verdicts;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Lane;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Finding;
import io.linwatch.internal.verify.Ruling;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** Counts one lane's verdicts, and passes on the violations that no doubt explains. */
final class Scorer implements Verdicts {
  private final Lane lane;
  private final Watch watch;
  private final Doubts doubts;
  private final Translator translator;
  private final Services services;

  /** Kept here until the next tick, to spare an atomic addition for each operation. */
  private long checked;

  /** Verdicts to come for calls that stand in for ones counted elsewhere. */
  private int standIns;

  private int awaited;

  /** Whether a doubt has made the tracker's state worthless. */
  boolean restarting;

  Scorer(Lane lane, Doubts doubts, Translator translator, Services services) {
    this.lane = lane;
    this.watch = lane.target.binding.watch;
    this.doubts = doubts;
    this.translator = translator;
    this.services = services;
  }

  @Override
  public void checked(int operations) {
    checked += real(operations);
  }

  @Override
  public void unchecked(Unchecked reason, int operations) {
    watch.countUnchecked(reason, real(operations));
  }

  @Override
  public void violation(Conflict conflict) {
    Doubts.Doubt doubt = doubts.about(conflict, translator.keys());
    if (watch.disabled()) {
      unchecked(Unchecked.ERROR, 1);
    } else if (doubt != null) {
      unchecked(doubt.reason(), 1);
      services.hints().once(watch, "some calls fit no order, but " + doubt.advice());
      if (doubt.restart()) {
        lane.close(doubt.reason());
        restarting = true;
      }
    } else {
      report(conflict, null);
    }
  }

  /** Reports a violation or, given the reason that it is not one, a suspicion. */
  private void report(Conflict conflict, @Nullable String suspicion) {
    Target target = lane.target;
    Instant now = Instant.now();
    services
        .reports()
        .submit(
            new Finding(
                watch.name(),
                target.binding.plan.subject().name(),
                target.traits.spec(),
                new Ruling(Ruling.Decision.CONFIRMED, conflict.culprit(), conflict.evidence()),
                now,
                suspicion));
    if (suspicion == null) {
      checked(1);
      watch.countViolation(now.toEpochMilli());
    } else {
      unchecked(Unchecked.SUSPECTED, 1);
    }
    target.traceCalls();
  }

  /** Notes a response that a tracker has been told of. */
  void expectVerdict() {
    awaited++;
  }

  /** Counts the verdicts that a tracker which is being thrown away still owes. */
  void writeOff() {
    unchecked(Unchecked.ERROR, awaited);
  }

  void expectStandIn() {
    standIns++;
  }

  private int real(int operations) {
    awaited -= operations;
    if (standIns == 0) {
      return operations;
    }
    int skipped = Math.min(standIns, operations);
    standIns -= skipped;
    return operations - skipped;
  }

  void publish() {
    if (checked > 0) {
      watch.countChecked(checked);
      checked = 0;
    }
  }
}
