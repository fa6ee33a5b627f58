package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.agent.internal.boot.HooksAtSites;
import io.linwatch.agent.internal.config.WatchRule;
import io.linwatch.agent.internal.replica.calls.SiteRecorder;
import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.record.Watch;
import io.linwatch.spec.Spec;
import java.lang.instrument.Instrumentation;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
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
  private final AtomicBoolean scanDue = new AtomicBoolean();

  private Interceptor(
      Instrumentation instrumentation, Engine engine, List<WatchRule> written, boolean shake)
      throws ReflectiveOperationException {
    this.instrumentation = instrumentation;
    this.engine = engine;
    rules =
        written.stream()
            .map(rule -> new Rule(rule, engine.watch(rule.name(), specName(rule.options()))))
            .toList();
    JdkInternals internals = new JdkInternals(instrumentation);
    engine.targets().equip(internals, new AdviceFailures());
    Methods methods = new Methods(written);
    transformer =
        new Transformer(
            rules, new Weaver(methods, shake), engine.recorder().stacks, this::scanSoon);
    installer =
        new Installer(instrumentation, transformer, methods, engine.targets(), internals, shake);
    preparations = new Preparations(installer, engine.recorder(), internals);
    dispatcher = new PrivilegedDispatcher(rules, engine.targets(), engine.recorder(), preparations);
    classScan =
        new LoadedClassScan(
            instrumentation, rules, transformer, installer, preparations, dispatcher, internals);
  }

  /**
   * Instruments the loaded classes that the rules name, and those that load later.
   *
   * @param late whether the application is running already
   * @param shake whether to add random yields to the watched classes
   */
  public static Interceptor install(
      Instrumentation instrumentation,
      Engine engine,
      List<WatchRule> rules,
      boolean late,
      boolean shake) {
    try {
      Interceptor interceptor = new Interceptor(instrumentation, engine, rules, shake);
      interceptor.start(late);
      return interceptor;
    } catch (ReflectiveOperationException | Declined e) {
      throw new IllegalStateException("This JVM is not one that Linwatch can instrument: " + e, e);
    }
  }

  private static String specName(WatchOptions options) {
    Spec<?> own = options.userSpec();
    return own != null ? own.name() : Objects.requireNonNullElse(options.specName(), Watch.NO_SPEC);
  }

  private void start(boolean late) throws Declined, ClassNotFoundException {
    WarmUp.run(preparations);

    transformer.warmUp();
    Hooks.current = dispatcher;
    HooksAtSites.current = new SiteRecorder(engine.recorder().stacks);
    instrumentation.addTransformer(transformer, true);
    // Not a CompletableFuture, whose first use fixes the size of the common pool.
    Semaphore scanned = new Semaphore(0);
    preparations.later(
        0,
        () -> {
          try {
            classScan.run(late);
          } finally {
            scanned.release();
          }
        });
    scanned.acquireUninterruptibly();
    preparations.later(late ? 0 : UNMATCHED_AFTER_MILLIS, this::warnOfUnmatched);
  }

  private void scanSoon() {
    if (!scanDue.getAndSet(true)) {
      preparations.later(
          SCAN_DELAY_MILLIS,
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
    preparations.close();
    instrumentation.removeTransformer(transformer);
    installer.restore();
  }
}
