package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.ceiling.Account;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.agent.internal.discovery.Chooser;
import io.linwatch.agent.internal.discovery.Probe;
import io.linwatch.agent.internal.replica.boundary.Boundary;
import io.linwatch.internal.engine.CpuClock;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.record.Binding;
import io.linwatch.internal.record.Watch;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds what is worth checking under the patterns, on the thread of the {@link Preparations}. It
 * waits for the application to start, and then works in rounds. A round gives probes to the new
 * classes that are chosen from their bytecode, and binds those whose probes have shown a shared
 * object.
 *
 * <p>Changing a class makes the JVM compile its callers again, so the rounds come early, while it
 * is compiling anyway, and then ever more seldom.
 */
final class Discovery {
  private static final Logger LOG = LoggerFactory.getLogger(Discovery.class);
  private static final long SECOND = 1_000_000_000;
  private static final long POLL_MILLIS = 100;

  /**
   * The application has started once it loads fewer classes than this in a poll, so many times
   * running.
   */
  private static final int FEW_CLASSES = 10;

  private static final int CALM_POLLS = 4;
  private static final long LONGEST_START = 20 * SECOND;
  private static final long FIRST_REST = SECOND / 2;
  private static final long LONGEST_REST = 15 * SECOND;

  /** The processor time that the first rounds may take. Later ones get a tenth of the ceiling. */
  private static final double ALLOWANCE = 5.0 * SECOND;

  /** What a class's analysis may take at its first try, and at its second. Most need far less. */
  private static final long[] ANALYSIS = {3 * SECOND / 10, 2 * SECOND};

  private static final long LONGEST_ROUND = 5 * SECOND / 2;

  /** What a round is charged for having classes compiled again. */
  private static final long RECOMPILING = SECOND / 4;

  /** Once the credit is gone, work waits for this much, so that it comes in few rounds. */
  private static final long RESERVE = SECOND;

  /** With more calls a second, a class is compiled into much of the application. */
  private static final int BUSY = 2_000;

  /**
   * Busy classes are changed in rounds that follow each other closely, and then not for a long
   * time.
   */
  private static final long SAME_WAVE = 5 * SECOND;

  private static final long FIRST_BETWEEN_WAVES = 20 * SECOND;
  private static final long LONGEST_BETWEEN_WAVES = 600 * SECOND;
  private static final int MOST_BUSY_AND_SHORT_LIVED = 2;
  private static final int SMALL_CLASS = 12_000;
  private static final int MOST_BOUND = 300;

  private final Instrumentation instrumentation;
  private final List<Rule> rules;
  private final Engine engine;
  private final Transformer transformer;
  private final Installer installer;
  private final Preparations preparations;
  private final Dispatcher dispatcher;
  private final JdkInternals internals;
  private final Candidates candidates;
  private final Pauses pauses;
  private final CompilerDirective directive;
  private final BusyClasses busyClasses;
  private final boolean onlyDiscovers;
  private final Chooser chooser = new Chooser();
  private final Set<Class<?>> surveyed = Collections.newSetFromMap(new WeakHashMap<>());
  private final long startedAt = System.nanoTime();
  private double credit = ALLOWANCE;
  private long roundAt = startedAt;
  private long rest = FIRST_REST;

  private long betweenWaves = FIRST_BETWEEN_WAVES;
  private long busyRoundAt = startedAt - betweenWaves;
  private final Set<String> busyAndShortLived = new HashSet<>();
  private int analysed;
  private boolean exhausted;

  Discovery(
      Instrumentation instrumentation,
      List<Rule> rules,
      Engine engine,
      Transformer transformer,
      Installer installer,
      Preparations preparations,
      Dispatcher dispatcher,
      JdkInternals internals,
      Candidates candidates,
      Pauses pauses) {
    this.instrumentation = instrumentation;
    this.rules =
        rules.stream()
            .filter(Rule::discovers)
            .sorted(Comparator.comparing(rule -> !rule.isDirect()))
            .toList();
    this.engine = engine;
    directive = new CompilerDirective(instrumentation);
    busyClasses = new BusyClasses(installer, pauses);
    onlyDiscovers = rules.stream().noneMatch(Rule::isDirect);
    this.transformer = transformer;
    this.installer = installer;
    this.preparations = preparations;
    this.dispatcher = dispatcher;
    this.internals = internals;
    this.candidates = candidates;
    this.pauses = pauses;
  }

  /** Returns at once. */
  void start(boolean started) {
    if (!rules.isEmpty()) {
      preparations.onGuessDropped = surveyed::remove;
      preparations.later(started ? 0 : POLL_MILLIS, () -> awaitStart(0, started ? CALM_POLLS : 0));
    }
  }

  /** Call it once the thread has ended. */
  void close() {
    directive.close();
  }

  private void awaitStart(int loadsBefore, int calmPolls) {
    int loads = transformer.loads();
    if (calmPolls >= CALM_POLLS || System.nanoTime() - startedAt > LONGEST_START) {
      if (Double.isFinite(pauses.processors)) {
        directive.add(onlyDiscovers);
      }
      round();
    } else {
      preparations.later(
          POLL_MILLIS,
          () -> awaitStart(loads, loads - loadsBefore < FEW_CLASSES ? calmPolls + 1 : 0));
    }
  }

  private void round() {
    CpuClock clock = new CpuClock();
    long before = clock.nanos();
    long now = System.nanoTime();
    noteRates(now - roundAt);
    credit = Math.min(ALLOWANCE, credit + (now - roundAt) * pauses.processors / 10);
    roundAt = now;
    boolean found = false;
    try {
      exhausted = credit < (exhausted ? RESERVE : 0);
      if (!exhausted) {
        found = survey();
        found |= bindShared(() -> clock.nanos() - before);
      }
      logChecked();
      busyClasses.review(candidates.all());
    } finally {
      credit -= clock.nanos() - before;
      // New classes want their probes read soon.
      rest =
          found
              ? Math.min(rest, FIRST_REST + (now - startedAt) / 20)
              : Math.min(LONGEST_REST, rest + rest / 4);
      preparations.later(rest / 1_000_000, this::round);
    }
  }

  private void noteRates(long elapsed) {
    for (Candidate candidate : candidates.all()) {
      double calls = candidate.sharing.calls();
      Watch resting = candidate.resting;
      if (resting != null) {
        resting.countUnchecked(
            Unchecked.PAUSED, (long) (candidate.callsPerSecond * (double) elapsed / SECOND));
      } else if (!candidate.withdrawn) {
        // Averaged over a few seconds, since a probe may look only once in two.
        double kept = Math.exp(-elapsed / 2e9);
        candidate.callsPerSecond =
            kept * candidate.callsPerSecond
                + (1 - kept)
                    * (calls - candidate.callsAtRound)
                    * SECOND
                    / (double) Math.max(1, elapsed);
      }
      candidate.busy = Double.isFinite(pauses.processors) && candidate.callsPerSecond > BUSY;
      candidate.callsAtRound = calls;
    }
  }

  /** Gives probes to the new classes that are chosen, and says whether there were any. */
  private boolean survey() {
    List<Class<?>> fresh = new ArrayList<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      Rule rule = type.isArray() || type.isHidden() || type.isInterface() ? null : ruleFor(type);
      // A class that is not initialised has no objects, and most such never will.
      if (rule != null && !surveyed.contains(type) && internals.initialised(type)) {
        rule.watch.match();
        surveyed.add(type);
        fresh.add(type);
      }
    }
    List<Probe> probes = new ArrayList<>();
    for (Chooser.Choice choice :
        chooser.choose(fresh, type -> Objects.requireNonNull(ruleFor(type)).isNarrow())) {
      Class<?> type = choice.type();
      ClassEntry kind = dispatcher.kindOf(type);
      preparations.prepare(type, kind);
      if (kind.rule == null) {
        candidates.add(type, new Candidate(Objects.requireNonNull(ruleFor(type)), choice, engine));
        choice.entries().forEach((declaring, methods) -> probe(declaring, methods, probes));
      }
    }
    if (!probes.isEmpty()) {
      installer.refreshGently();
      credit -= RECOMPILING;
      busyClasses.changed();
      candidates.add(probes);
      LOG.debug("Read {} classes, and sampling the calls of {}", fresh.size(), probes.size());
    }
    return !probes.isEmpty();
  }

  private @Nullable Rule ruleFor(Class<?> type) {
    for (Rule rule : rules) {
      if (rule.names(type.getName())
          && !Transformer.isOwn(type.getClassLoader())
          && Transformer.allowed(type.getName())) {
        return rule;
      }
    }
    return null;
  }

  private void probe(Class<?> type, Map<String, Boolean> methods, List<Probe> probes) {
    if (transformer.wanted(type.getName()).probe() == null
        && !rules.get(0).excludes(type.getName())) {
      Probe probe = new Probe(pauses.gates.newFlag(), methods);
      if (probe.flag != Gates.NONE) {
        transformer.wantProbe(type.getName(), probe);
        probes.add(probe);
      }
    }
  }

  /**
   * Binds the classes with shared objects, the small and much shared first, and says whether there
   * were any.
   */
  private boolean bindShared(LongSupplier spent) {
    record Ranked(Candidate candidate, double score) {}
    List<Candidate> shared =
        candidates.all().stream()
            .filter(
                candidate ->
                    !candidate.tried && !candidate.withdrawn && candidate.sharing.switches() > 0)
            .map(
                candidate ->
                    new Ranked(
                        candidate,
                        Math.sqrt(candidate.prior)
                            * Math.log(1 + candidate.sharing.switches())
                            / candidate.bytes))
            .sorted(
                Comparator.comparingInt((Ranked ranked) -> ranked.candidate.timeouts)
                    .thenComparingDouble(ranked -> -ranked.score))
            .map(Ranked::candidate)
            .toList();
    Map<Candidate, Installer.Draft> drafts = new LinkedHashMap<>();
    long bound = candidates.all().stream().filter(candidate -> candidate.binding != null).count();
    long sinceBusy = System.nanoTime() - busyRoundAt;
    boolean mayChangeBusy = sinceBusy < SAME_WAVE || sinceBusy > betweenWaves;
    for (Candidate candidate : shared) {
      // The first few are slow whatever their size, since the analysis is not yet compiled.
      long until = spent.getAsLong() + ANALYSIS[candidate.timeouts] + SECOND / (1 + 3L * analysed);
      // A long analysis leaves credit for the short ones of classes that are yet to be found
      // shared.
      boolean small = candidate.timeouts == 0 && candidate.bytes < SMALL_CLASS;
      boolean due =
          spent.getAsLong() < LONGEST_ROUND
              && (small ? spent.getAsLong() : until + RESERVE) < credit;
      if (due
          && (!candidate.busy || (mayChangeBusy && isWorthAdvice(candidate)))
          && bound + drafts.size() < MOST_BOUND
          && candidate.get() instanceof Class<?> type) {
        candidate.tried = true;
        analysed++;
        attempt(
            candidate,
            () ->
                drafts.put(
                    candidate,
                    installer.draft(
                        type,
                        candidate.rule,
                        candidate.mayGuess,
                        () -> spent.getAsLong() < until)));
      }
    }
    if (!drafts.isEmpty()) {
      installer.refreshGently();
      credit -= RECOMPILING;
      busyClasses.changed();
    }
    if (drafts.keySet().stream().anyMatch(candidate -> candidate.busy)) {
      busyRoundAt = System.nanoTime();
      betweenWaves =
          Math.min(LONGEST_BETWEEN_WAVES, sinceBusy < SAME_WAVE ? betweenWaves : 2 * betweenWaves);
    }
    drafts.forEach((candidate, draft) -> attempt(candidate, () -> bind(candidate, draft)));
    return !drafts.isEmpty() || spent.getAsLong() >= LONGEST_ROUND;
  }

  /**
   * Advice slows a busy class a little even while it is paused, and few short-lived objects are
   * ever recorded.
   */
  private boolean isWorthAdvice(Candidate busy) {
    if (!busy.sharing.isShortLived()
        || busyAndShortLived.contains(busy.name)
        || (busyAndShortLived.size() < MOST_BUSY_AND_SHORT_LIVED
            && busyAndShortLived.add(busy.name))) {
      return true;
    }
    busy.rule.watch.leaveOut(
        busy.name, "it is very busy, and its objects do not last; name it to have it checked");
    return false;
  }

  private void bind(Candidate candidate, Installer.Draft draft) throws Declined {
    Watch watch = candidate.rule.watch.part(candidate.name, true);
    pauses.beginPaused(watch);
    Binding binding = draft.bind(watch);
    binding.onDrop = () -> preparations.later(0, () -> dropped(candidate, binding));

    candidate.binding = binding;
    pauses.add(candidate, binding, new Account(watch, candidate.sharing::calls, candidate.prior));
  }

  /** A class whose guess was wrong may yet serve as its own spec. */
  private void dropped(Candidate candidate, Binding binding) {
    if (candidate.binding == binding) {
      candidate.binding = null;
      pauses.remove(binding.watch);
      installer.release(binding.watch);
      candidate.tried = !binding.plan.guessed();
      candidate.mayGuess = false;
    }
  }

  private interface Step {
    void run() throws Declined;
  }

  private static void attempt(Candidate candidate, Step step) {
    try {
      step.run();

    } catch (Boundary.OutOfTime e) {
      candidate.tried = ++candidate.timeouts == ANALYSIS.length;
      LOG.debug("Putting off the analysis of {}", candidate.name);
      candidate.rule.watch.leaveOut(
          candidate.name, "analysing its code takes long; name it to have that done");
    } catch (Declined | RuntimeException | LinkageError e) {
      String reason = e instanceof Declined ? String.valueOf(e.getMessage()) : e.toString();
      candidate.rule.watch.leaveOut(candidate.name, reason);
      LOG.debug("Not watching {}: {}", candidate.name, reason);
    }
  }

  private void logChecked() {
    for (Candidate candidate : candidates.all()) {
      Binding binding = candidate.binding;
      if (binding != null && !candidate.logged && binding.watch.checked() > 0) {
        candidate.logged = true;
        LOG.info(
            "Checking {} as {}",
            candidate.name,
            binding.plan.isItsOwnSpec() ? "its own spec" : binding.plan.spec().name());
      }
    }
  }
}
