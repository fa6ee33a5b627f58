package io.linwatch.internal.engine;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.report.Finding;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.OperationType.Returns;
import io.linwatch.internal.witness.Witness;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Decides what the conflicts of one class mean, when its spec is only a guess.
 *
 * <p>A conflict with no overlap behind it shows that the guess is wrong: it is suspected, and the
 * class is no longer checked. The others wait for a moment, in case such a one follows. They are
 * then violations if the {@link RaceOdds} show a race, and else suspicions. Any thread may call.
 */
final class GuessTrial {
  private static final Logger LOG = LoggerFactory.getLogger(GuessTrial.class);
  private static final long WAIT = 1_000_000_000;

  /** No more would get past the rate limit of the reports. The rest are only counted. */
  private static final int MOST_KEPT = Reports.BURST;

  /**
   * Shrinking holds up all checking, so past this many nanoseconds it gets a twentieth of the time.
   */
  private static final long SHRINKING_BURST = 300_000_000;

  /** What a conflict counts as when there is no time to shrink it, and nothing like it is known. */
  private static final RaceOdds.Sample UNEXAMINED =
      new RaceOdds.Sample(1, RaceOdds.Overlap.NONE, false);

  private static final int MOST_COMPARED = 512;

  private final Binding binding;
  private final Reports reports;
  private final RaceOdds odds = new RaceOdds();
  private final StaleOdds stale = new StaleOdds();

  /** How many conflicts there have been that a wrong guess could explain. */
  private final AtomicLong unmarked = new AtomicLong();

  private final List<Finding> kept = new ArrayList<>();
  private long waiting;
  private long waitingSince;
  private volatile long shrinkingPaidAt = System.nanoTime();
  private volatile RaceOdds.@Nullable Sample lastOverlapped;
  private volatile boolean racy;

  GuessTrial(Binding binding, Reports reports) {
    this.binding = binding;
    this.reports = reports;
  }

  synchronized void count(RaceOdds.Counts counts, Set<String> operationsAlone) {
    odds.count(counts, operationsAlone);
  }

  /**
   * Takes a conflict, which it will count and report.
   *
   * @param culprit the call that fitted no order
   * @param witness finds the few calls that conflict, which may run application code
   */
  void submit(Finding finding, Operation culprit, Supplier<Witness> witness, OverlapLog overlaps) {
    overlaps.passOn(this);
    if (binding.guessDropped) {
      binding.watch.countUnchecked(Unchecked.NO_SPEC, 1);
    } else if (finding.ruling().confirmed()
        && RaceMarks.anyIn(finding.spec(), finding.ruling(), unmarked.get())) {
      racy = true;
      violation(finding);
    } else if (racy && overlaps.any()) {
      // A race may damage an object for good, so any earlier overlap can be the cause.
      violation(finding);
    } else {
      RaceOdds.Sample sample = overlaps.any() ? sample(culprit, witness, overlaps) : null;
      weigh(finding, culprit, sample);
    }
  }

  /** Null if there is no overlap behind the conflict. */
  private RaceOdds.@Nullable Sample sample(
      Operation culprit, Supplier<Witness> witness, OverlapLog overlaps) {
    boolean endsInOverlap = overlaps.between(culprit.invokedAt(), culprit.invokedAt());
    long start = System.nanoTime();
    if (shrinkingPaidAt - start > 20 * SHRINKING_BURST) {
      return endsInOverlap ? Objects.requireNonNullElse(lastOverlapped, UNEXAMINED) : UNEXAMINED;
    }
    Witness found = witness.get();
    shrinkingPaidAt = Math.max(shrinkingPaidAt, start) + 20 * (System.nanoTime() - start);
    // A lone call conflicts with a state that earlier calls left, so those are behind it too.
    long from =
        found.operations().get(0).invokedAt() - (found.operations().size() == 1 ? RaceOdds.FAR : 0);
    if (overlaps.noneBetween(from, culprit.respondedAt())) {
      return null;
    }
    List<Operation> conflicting =
        found.operations().stream()
            .filter(call -> found.role(call) != Witness.Role.CONTEXT)
            .toList();
    RaceOdds.Sample sample = RaceOdds.Sample.of(conflicting, mayHaveExpired(culprit), overlaps);
    if (endsInOverlap) {
      lastOverlapped = sample;
    }
    return sample;
  }

  private boolean mayHaveExpired(Operation culprit) {
    Object result = culprit.result();
    boolean absent =
        result == null
            || result instanceof Boolean
            || (result instanceof List<?> computed && computed.get(0) == null);
    // The result of a compute-if-absent does not say whether the key was absent.
    boolean untold =
        binding.plan.spec() instanceof BuiltIn<?> spec
            && spec.typeOf(culprit).effect() == Effect.COMPUTES
            && spec.typeOf(culprit).returns() == Returns.VALUE;
    return binding.plan.perKey() && (absent || untold);
  }

  private synchronized void weigh(
      Finding finding, Operation culprit, RaceOdds.@Nullable Sample sample) {
    if (binding.guessDropped) {
      binding.watch.countUnchecked(Unchecked.NO_SPEC, 1);
    } else if (sample == null) {
      drop(finding);
    } else {
      odds.add(sample, culprit.name());
      if (finding.spec() instanceof MapSpec map
          && finding.ruling().evidence().operations().size() <= MOST_COMPARED) {
        stale.add(map, culprit, finding.ruling().evidence().operations());
      }
      unmarked.incrementAndGet();

      waitingSince = waiting++ == 0 ? System.nanoTime() : waitingSince;
      if (kept.size() < MOST_KEPT) {
        kept.add(finding);
      }
    }
  }

  private void drop(Finding finding) {
    String type = binding.plan.subject().name();
    String reason =
        "does not behave as a %s, which was only a guess, even when its calls do not overlap. %s"
            .formatted(spec(), advice());

    boolean unasked = binding.watch.discovered();
    LOG.atLevel(unasked ? Level.DEBUG : Level.WARN)
        .log("No longer checking {}: it {}", type, reason);
    binding.drop(reason);
    binding.watch.countUnchecked(Unchecked.NO_SPEC, waiting);
    waiting = 0;
    kept.clear();
    if (unasked) {
      binding.watch.countUnchecked(Unchecked.NO_SPEC, 1);
      return;
    }
    binding.watch.countUnchecked(Unchecked.SUSPECTED, 1);
    reports.submit(
        finding.suspected("the spec was only a guess, and these calls did not overlap any other"));
  }

  /**
   * Gives the waiting conflicts their outcome, if they have waited long enough or must not wait.
   */
  synchronized void decide(boolean atOnce) {
    if (waiting == 0 || (!atOnce && System.nanoTime() - waitingSince < WAIT)) {
      return;
    }
    racy = racy || odds.showRace() || stale.showRace();
    if (binding.watch.discovered()) {
      // Neither the class nor the spec was asked for, so nothing but a race is worth a report.
      if (racy) {
        kept.forEach(this::violation);
      }
      binding.watch.countUnchecked(
          racy ? Unchecked.REPEATED : Unchecked.NO_SPEC, racy ? waiting - kept.size() : waiting);
    } else if (racy) {
      kept.forEach(this::violation);
      binding.watch.countViolations(waiting - kept.size(), System.currentTimeMillis());
    } else {
      String why =
          "the spec was only a guess, and the calls so far do not tell a race from a class that"
              + " is no %s. %s".formatted(spec(), advice());
      kept.forEach(finding -> reports.submit(finding.suspected(why)));
      binding.watch.countUnchecked(Unchecked.SUSPECTED, waiting);
    }
    reports.countSuppressed(waiting - kept.size());
    waiting = 0;
    kept.clear();
  }

  private void violation(Finding finding) {
    Conflicts.proved(binding.watch, finding, reports);
  }

  private String spec() {
    return binding.plan.spec().name();
  }

  private String advice() {
    String watch = binding.watch.name();
    return "If it is meant to be one, or fits another spec, name that: "
        + (binding.plan.subject().proxied()
            ? "pass Specs.named(\"%s\") to wrap".formatted(spec())
            : "watch=%s:%s"
                .formatted(
                    watch.matches("[^#]*\\*[^#]*") ? binding.plan.subject().name() : watch,
                    spec()));
  }
}
