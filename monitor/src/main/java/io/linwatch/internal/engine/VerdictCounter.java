package io.linwatch.internal.engine;

import io.linwatch.internal.checking.VerifiedTracker;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Mapping.Role;
import io.linwatch.internal.record.EventStream;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Replica;
import io.linwatch.internal.record.Target;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Finding;
import io.linwatch.internal.specs.PlainClassSpec;
import io.linwatch.internal.specs.Snapshot;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Shrinker;
import io.linwatch.internal.witness.Witness;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Counts one stream's verdicts, and passes on the violations that no doubt explains. */
final class VerdictCounter implements VerifiedTracker.Listener, Replica.Listener {
  private static final Duration SHRINKING = Duration.ofMillis(200);

  /** Null unless the spec is a guess. */
  final @Nullable OverlapLog overlaps;

  private final EventStream stream;
  private final Watch watch;
  private final AssumptionFilter assumptions;
  private final Translator translator;
  private final Services services;

  /** Kept here until the next tick, to spare an atomic addition for each operation. */
  private long checked;

  /** Verdicts to come for calls that stand in for ones counted elsewhere. */
  private int standIns;

  private int awaited;

  /** Whether a doubt has made the tracker's state worthless. */
  boolean restarting;

  VerdictCounter(
      EventStream stream, AssumptionFilter assumptions, Translator translator, Services services) {
    this.stream = stream;
    this.watch = stream.target.binding.watch;
    this.assumptions = assumptions;
    this.translator = translator;
    this.services = services;
    overlaps = stream.target.binding.plan.guessed() ? new OverlapLog() : null;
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
  public void confirmed(Witness witness) {
    rule(new Ruling(Ruling.Decision.CONFIRMED, witness.culprit(), witness.history()), witness);
  }

  @Override
  public boolean eventsPileUp() {
    return stream.buffer.size() > stream.buffer.capacity() / 8;
  }

  @Override
  public void hint(String advice) {
    services.hints().once(watch, advice);
  }

  @Override
  public void distrust(String reason) {
    services.hints().distrust(stream.target.binding, reason);
    stream.target.retire(Unchecked.NO_SPEC);
  }

  @Override
  public void ruled(Ruling ruling) {
    rule(ruling, null);
  }

  private void rule(Ruling ruling, @Nullable Witness witness) {
    AssumptionFilter.Doubt doubt = assumptions.about(ruling, translator.keys());
    if (watch.disabled()) {
      unchecked(Unchecked.ERROR, 1);
    } else if (doubt != null) {
      unchecked(doubt.reason(), 1);
      services.hints().once(watch, "some calls fit no order, but " + doubt.advice());
      if (doubt.restart()) {
        stream.close(doubt.reason());
        restarting = true;
      }
    } else {
      real(1);
      report(ruling, witness);
    }
  }

  /** Counts and reports an accusation as a violation, as a suspicion, or as our own bug. */
  private void report(Ruling ruling, @Nullable Witness chosen) {
    Target target = stream.target;
    String className = target.binding.plan.subject().name();
    Finding finding =
        new Finding(
            watch.name(), className, target.traits.spec(), ruling, Instant.now(), null, chosen);
    if (ruling.decision() == Ruling.Decision.REFUTED) {
      watch.countUnchecked(Unchecked.ERROR, 1);
      if (services.hints().first(watch, "refuted")) {
        services.reports().submit(finding.suspected(ruling.decision().reason));
      }
    } else if (overlaps != null && (ruling.confirmed() || !overlaps.any())) {
      // With no overlap at all this drops the guess, so it takes no proof.
      Supplier<Witness> witness = () -> Shrinker.shrink(finding.spec(), ruling, SHRINKING);
      services.guesses().of(target.binding).submit(finding, ruling.accused(), witness, overlaps);
    } else if (finding.spec() instanceof PlainClassSpec plain && !plain.repeatable()) {
      suspect(
          finding,
          "the plain class reads a clock, a random number or a static field, so it may rightly give other results");
    } else if (ruling.confirmed()) {
      Conflicts.proved(watch, finding, services.reports());
    } else {
      suspect(finding, ruling.decision().reason);
    }
    if (target.binding.guessDropped) {
      target.retire(Unchecked.NO_SPEC);
    } else if (target.replica == null) {
      target.traceCalls();
    }
  }

  private void suspect(Finding finding, String reason) {
    Conflicts.suspected(watch, finding, reason, services.reports());
  }

  /**
   * Counts a call that no tracker judges. One that concerns every stream is counted on the first.
   */
  void unchecked(RecordedCall call, Unchecked reason) {
    boolean counts = call.method.role == Role.OPERATION || stream.index == 0;
    if (counts && call.ending() != RecordedCall.WITHDRAWN) {
      watch.countUnchecked(reason, 1);
    }
  }

  /** Notes a response that a tracker has been told of. */
  void expectVerdict() {
    awaited++;
  }

  /** Notes a call that a tracker has judged, in case its result passed without being compared. */
  void responded(Operation call) {
    String why =
        call.result() instanceof Snapshot result
            ? result.notCompared()
            : stream.target.traits.spec() instanceof PlainClassSpec plain
                ? plain.takeNotCompared()
                : null;
    if (why != null && checked > 0) {
      checked--;
      watch.countUnchecked(Unchecked.UNMODELLED, 1);
      services.hints().notCompared(watch, call.name(), why);
    }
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
    if (translator.keysUnknown()) {
      services.hints().keysUnknown(watch);
    }
    if (translator.allTie()) {
      services.hints().orderUnjudged(watch);
    }
    if (overlaps != null) {
      overlaps.passOn(services.guesses().of(stream.target.binding));
    }
    if (checked > 0) {
      watch.countChecked(checked);
      checked = 0;
    }
  }
}
