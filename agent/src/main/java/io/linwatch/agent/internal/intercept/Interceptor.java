package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.agent.internal.boot.HooksAtGates;
import io.linwatch.agent.internal.boot.HooksAtSites;
import io.linwatch.agent.internal.boot.HooksNotInlined;
import io.linwatch.agent.internal.ceiling.Gates;
import io.linwatch.agent.internal.config.Settings;
import io.linwatch.agent.internal.replica.calls.SiteRecorder;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.spec.Spec;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Connects a JVM's classes to an engine, until it is closed. */
public final class Interceptor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Interceptor.class);
  private static final long SCAN_DELAY_MILLIS = 500;
  private static final long UNMATCHED_AFTER_MILLIS = 10_000;

  private final Instrumentation instrumentation;
  private final Engine engine;
  private final List<Rule> rules;
  private final Transformer transformer;
  private final Installer installer;
  private final Preparations preparations;
  private final Dispatcher dispatcher;
  private final LoadedClassScan classScan;
  private final long scanDelayMillis;
  private final AtomicBoolean scanDue = new AtomicBoolean();

  /** These two are null if there is neither a ceiling nor a pattern. */
  private final @Nullable Pauses pauses;

  private final @Nullable Discovery discovery;
  private final Candidates candidates = new Candidates();

  private Interceptor(Instrumentation instrumentation, Engine engine, Settings settings)
      throws ReflectiveOperationException {
    this.instrumentation = instrumentation;
    this.engine = engine;
    rules =
        settings.watches().stream()
            .map(
                rule ->
                    new Rule(
                        rule,
                        engine.watch(rule.name(), specName(rule.options())),
                        settings.excluded(),
                        settings.limits().waitWhenFull()))
            .toList();
    List<Rule> direct = rules.stream().filter(Rule::isDirect).toList();
    scanDelayMillis =
        direct.stream().allMatch(Rule::isAwaited) ? SCAN_DELAY_MILLIS : SCAN_DELAY_MILLIS / 10;
    Gates gates =
        Double.isFinite(settings.overhead()) || rules.stream().anyMatch(Rule::discovers)
            ? new Gates()
            : null;
    JdkInternals internals = new JdkInternals(instrumentation);
    Targets targets = engine.targets();
    targets.equip(internals, new AdviceFailures());
    Methods methods = new Methods(settings.watches());
    transformer =
        new Transformer(
            rules,
            new Weaver(methods, settings.shake(), gates),
            engine.recorder().stacks,
            this::scanSoon);
    installer =
        new Installer(
            instrumentation, transformer, methods, targets, internals, settings.shake(), gates);
    preparations = new Preparations(installer, engine.recorder(), internals);
    if (gates == null) {
      dispatcher = new PrivilegedDispatcher(direct, targets, engine.recorder(), preparations);
      pauses = null;
      discovery = null;
    } else {
      dispatcher =
          new MeteredDispatcher(direct, targets, engine.recorder(), preparations, candidates);
      pauses = new Pauses(settings.overhead(), gates, engine, preparations, internals, candidates);
      preparations.onBound = pauses::add;
      discovery =
          new Discovery(
              instrumentation,
              rules,
              engine,
              transformer,
              installer,
              preparations,
              dispatcher,
              internals,
              candidates,
              pauses);
    }
    classScan =
        new LoadedClassScan(
            instrumentation, direct, transformer, installer, preparations, dispatcher, internals);
  }

  /**
   * Instruments the loaded classes that the rules name, and those that load later.
   *
   * @param late whether the application is running already
   */
  public static Interceptor install(
      Instrumentation instrumentation, Engine engine, Settings settings, boolean late) {
    try {
      Interceptor interceptor = new Interceptor(instrumentation, engine, settings);
      interceptor.start(late, settings.limits().waitWhenFull());
      return interceptor;
    } catch (ReflectiveOperationException | Declined e) {
      throw new IllegalStateException("This JVM is not one that Linwatch can instrument: " + e, e);
    }
  }

  private static String specName(WatchOptions options) {
    Spec<?> own = options.userSpec();
    return own != null ? own.name() : Objects.requireNonNullElse(options.specName(), Watch.NO_SPEC);
  }

  private void start(boolean late, boolean discoverAtOnce) throws Declined, ClassNotFoundException {
    WarmUp.run(preparations);

    transformer.warmUp();
    Hooks.current = pauses == null ? dispatcher : new HooksNotInlined(dispatcher);
    if (dispatcher instanceof MeteredDispatcher metered && pauses != null) {
      HooksAtSites.current = metered.sites();
      HooksAtGates.current = candidates;
      pauses.start(metered.siteNanos::sum);
    } else {
      HooksAtSites.current = new SiteRecorder(engine.recorder().stacks);
    }
    instrumentation.addTransformer(transformer, true);
    // Not a CompletableFuture, whose first use fixes the size of the common pool.
    Semaphore scanned = new Semaphore(0);
    preparations.later(
        0,
        () -> {
          try {
            matchLoaded();
            classScan.run(late);
          } finally {
            scanned.release();
          }
        });
    scanned.acquireUninterruptibly();
    if (discovery != null) {
      discovery.start(discoverAtOnce);
    }
    preparations.later(UNMATCHED_AFTER_MILLIS, this::warnOfUnmatched);
  }

  /** So that an attach can say at once whether a pattern matches anything. */
  private void matchLoaded() {
    for (Rule rule : rules) {
      if (rule.discovers()
          && Stream.of(instrumentation.getAllLoadedClasses())
              .anyMatch(
                  type ->
                      !Transformer.isOwn(type.getClassLoader()) && rule.names(type.getName()))) {
        rule.watch.match();
      }
    }
  }

  private void scanSoon() {
    if (!scanDue.getAndSet(true)) {
      preparations.later(
          scanDelayMillis,
          () -> {
            scanDue.set(false);
            classScan.run(false);
          });
    }
  }

  private void warnOfUnmatched() {
    for (Rule rule : rules) {
      if (!rule.watch.matched()) {
        LOG.warn(
            "The watch {} has matched nothing yet: no class named {} is loaded",
            rule.name,
            rule.written.className());
      }
    }
  }

  /** Names any misspelt field, since a JVM may end before its last classes have been surveyed. */
  public void lastLook() {
    classScan.checkFields();
  }

  /** Stops recording, and gives every class its own code back. */
  @Override
  public void close() {
    // First, so that no response is recorded once calls go unseen.
    engine.targets().stop();
    Hooks.current = null;
    HooksAtSites.current = null;
    HooksAtGates.current = null;
    preparations.close();
    if (pauses != null) {
      pauses.close();
      pauses.gates.clear();
    }
    instrumentation.removeTransformer(transformer);
    installer.restore();
    if (discovery != null) {
      discovery.close();
    }
  }
}
