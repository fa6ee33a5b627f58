package io.linwatch.internal.engine;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.mapping.ExceptionKind;
import io.linwatch.internal.mapping.Plan;
import io.linwatch.internal.record.ExceptionLog;
import io.linwatch.internal.record.MethodExceptions;
import io.linwatch.internal.record.ThrownCall;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Finding;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.specs.ExceptionSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.SelfSpec;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.witness.Witness;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Decides what the exceptions of one method mean. One is a violation if it is an accident in the
 * object's own code, its call overlapped another, and nothing sequential explains it. A bad
 * argument, a closed object or a state that the method does not expect would all cause it on one
 * thread too, so either of two things must rule those out:
 *
 * <ul>
 *   <li><em>The same call works.</em> The object worked before and since, with the same arguments,
 *       and the method has never thrown alone. Unless the method is promised to work in every
 *       state, the exception must also be rare.
 *   <li><em>It needs overlap.</em> The threads that met it have made so many calls while the object
 *       was otherwise quiet that chance cannot explain why none of those threw.
 * </ul>
 */
final class ExceptionTrial {
  /** How long a call waits for the evidence of later ones, and for its replay, in nanoseconds. */
  private static final long WAIT = 1_000_000_000;

  private static final long WAIT_FOR_REPLAY = 3_000_000_000L;
  private static final int RARE = 1_000;
  private static final double ODDS = 1e6;
  private static final int FEWEST = 4;
  private static final int MOST_FRAMES = 24;

  private final MethodExceptions method;
  private @Nullable String race;
  private boolean anyExplained;
  private boolean anySuspected;
  private boolean anyJudged;

  private ExceptionTrial(MethodExceptions method) {
    this.method = method;
  }

  /** Judges the exceptions that have waited long enough, or with {@code atOnce} all. */
  static void decide(ExceptionLog log, Reports reports, boolean atOnce) {
    synchronized (log) {
      for (MethodExceptions method : List.copyOf(log.waiting())) {
        ExceptionTrial trial =
            method.trial instanceof ExceptionTrial known ? known : new ExceptionTrial(method);
        method.trial = trial;
        log.waiting().remove(method);
        trial.decide(reports, atOnce);
        if (method.anyWaiting()) {
          log.waiting().add(method);
        }
      }
    }
  }

  private void decide(Reports reports, boolean atOnce) {
    long now = System.nanoTime();
    List<ThrownCall> due =
        method.take(
            call ->
                atOnce || now - call.at > (call.target.replica == null ? WAIT : WAIT_FOR_REPLAY));
    if (due.stream().anyMatch(ThrownCall::threwInReplay)) {
      method.sequential = true;
    }
    for (ThrownCall call : due) {
      if (!method.sequential
          && !call.closed()
          && call.overlapped()
          && !call.target.binding.watch.disabled()) {
        judge(call, reports);
      }
    }
  }

  private void judge(ThrownCall call, Reports reports) {
    ExceptionKind kind = kindOf(call);
    MethodExceptions.Counts counts = method.counts();
    boolean first = !anyJudged;
    anyJudged = true;
    anyExplained |= kind == ExceptionKind.EXPLAINED;
    if (kind == ExceptionKind.EXPLAINED
        || (kind == ExceptionKind.NO_STACK && (race == null || anyExplained))) {
      return;
    }
    boolean accident =
        kind != ExceptionKind.MAY_BE_REFUSAL
            && !mayBeTheCallers(call)
            && !mayMeanEmpty()
            && !mayMeanUnknownKey(call);
    if (accident && kind == ExceptionKind.ACCIDENT && worksOtherwise(call, counts)) {
      race =
          "The same call has worked before and since, and it has never thrown while it ran alone.";
    } else if (accident && needsOverlap(counts)) {
      race =
          "It threw in %,d calls that overlapped another, and in none of %,d while the object was otherwise quiet."
              .formatted(counts.overlapped(), counts.quiet());
    }
    Watch watch = call.target.binding.watch;
    boolean broken = first && call.wasReady && !call.recovered;
    boolean unsure =
        kind == ExceptionKind.MAY_BE_REFUSAL ? needsOverlap(counts) : counts.alone() == 0 || broken;
    if (accident && race != null && (call.repeated || isHarmless(call) || needsOverlap(counts))) {
      Conflicts.proved(watch, finding(call, race), reports);
    } else if (unsure && !anySuspected) {
      anySuspected = true;
      Conflicts.suspected(
          watch,
          finding(call, ""),
          "its arguments or the object's state might make it throw on one thread too",
          reports);
    }
  }

  private ExceptionKind kindOf(ThrownCall call) {
    try {
      return ExceptionKind.of(call.thrown, call.type, method.method.name());
    } catch (RuntimeException | LinkageError unreadableClass) {
      return ExceptionKind.EXPLAINED;
    }
  }

  private boolean worksOtherwise(ThrownCall call, MethodExceptions.Counts counts) {
    Plan plan = call.target.binding.plan;
    boolean promised =
        plan.basis() == Plan.Basis.KNOWN
            || (plan.basis() == Plan.Basis.NAMED && method.mapping.type() != null);
    return counts.alone() == 0
        && call.wasReady
        && call.recovered
        && (call.repeated || isHarmless(call))
        && (promised || counts.returned() >= RARE * Math.max(1, counts.overlapped()));
  }

  private static boolean needsOverlap(MethodExceptions.Counts counts) {
    double busyShare = 1 - counts.quiet() / (counts.returned() + counts.overlapped() + 1.0);
    return counts.alone() == 0
        && counts.overlapped() >= FEWEST
        && counts.quiet() >= RARE
        && -Math.log(busyShare) * counts.overlapped() >= Math.log(ODDS);
  }

  /** Whether the code can tell nothing from the arguments, whatever their values. */
  private boolean isHarmless(ThrownCall call) {
    return method.method.parameters().stream()
        .allMatch(
            type ->
                type.matches(".*\\.(TimeUnit|Duration)")
                    || (type.equals("java.lang.Object")
                        && !(call.thrown instanceof ClassCastException)));
  }

  /** A function may have returned null, and a collection may have changed while it was read. */
  private boolean mayBeTheCallers(ThrownCall call) {
    if (call.thrown instanceof NullPointerException
        && method.method.parameters().stream()
            .anyMatch(call.target.binding.plan.subject()::isFunction)) {
      return true;
    }
    return call.arguments != null
        && Stream.of(call.arguments)
            .anyMatch(
                each ->
                    each instanceof Iterable || each instanceof Map || each instanceof Iterator);
  }

  /** Many a {@code pop} says that there is nothing to take by running off its array. */
  private boolean mayMeanEmpty() {
    return method.mapping.type() != null
        && method.mapping.type().end() != OperationType.End.NONE
        && !method.mapping.blocking()
        && !method.method.name().matches("(relaxed)?([pP]oll|[pP]eek|[oO]ffer).*");
  }

  /** Many a method looks its argument up and uses what it finds, which may rightly be nothing. */
  private boolean mayMeanUnknownKey(ThrownCall call) {
    return call.thrown instanceof NullPointerException
        && !method.method.parameters().isEmpty()
        && method.mapping.type() == null
        && call.target.binding.plan.basis() != Plan.Basis.KNOWN
        && !String.valueOf(call.thrown.getMessage()).contains("because \"this.");
  }

  private Finding finding(ThrownCall call, String evidence) {
    Operation culprit = new Operation(call.caller, method.method.toString(), null, null);
    culprit.invokeAt(1);
    culprit.end(
        Status.OK, new Opaque.Named(SelfSpec.THREW + call.thrown.getClass().getSimpleName()));
    culprit.respondAt(2);
    History history = new History(Start.UNKNOWN, List.of(culprit));
    List<String> stack = new ArrayList<>(List.of(ExceptionKind.describe(call.thrown)));
    Stream.of(call.thrown.getStackTrace())
        .limit(MOST_FRAMES)
        .forEach(frame -> stack.add("  at " + frame));
    return new Finding(
        call.target.binding.watch.name(),
        call.type.getName(),
        new ExceptionSpec(stack, evidence),
        new Ruling(Ruling.Decision.CONFIRMED, culprit, history),
        Instant.now(),
        null,
        new Witness(history, culprit, Set.of(), List.of(), true));
  }
}
