package io.linwatch.internal.engine;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.linwatch.testkit.Await;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;
import org.junit.jupiter.api.Test;

/**
 * Has Lincheck's model checker switch between two callers and the checker, at each shared access in
 * the stream, the buffer and the gap. {@link WatchedRegister#validate} judges each run.
 */
class InterleavingsTest {
  private static final int RUNS = Integer.getInteger("linwatch.interleavings", 250);

  /** Code that is no part of the protocol, where a switch would only thin out the search. */
  private static final Pattern ASIDE =
      Pattern.compile(
          "io\\.linwatch\\.internal\\.(engine\\.HangDetector|record\\.MappedMethod|values\\.Immutables|history\\.Operation"
              + "|record\\.(Recorder|CallStacks|Watch))|java\\.util\\.concurrent\\.ConcurrentHashMap"
              + "|java\\.util\\.concurrent\\.atomic\\.AtomicInteger");

  @Test
  void noOrderOfCallsGapsAndPausesRaisesAnAlarmOrMiscountsACall() {
    // It warns of every field of every record.
    System.setProperty("lincheck.logLevel", "ERROR");
    ExecutionScenario overflow = scenario("write beginRead", "endRead", "write", "check");
    ExecutionScenario pauseBegins =
        scenario("write check beginRead", "endRead", "write", "pause check resume");
    ExecutionScenario pauseEnds =
        scenario("pause check resume beginWrite", "endWrite", "read read", "check");

    ExecutionScenario lostResponse =
        scenario(
            "beginWrite check",
            "endWrite",
            "read",
            "pause check resume check periodicWork periodicWork");
    ExecutionScenario skippingBegins =
        scenario("write check", "pauseWatch", "writeOrSkip read", "check");
    ExecutionScenario skippingEnds =
        scenario(
            "pauseWatch check beginSkippedWrite resumeWatch check",
            "endSkippedWrite",
            "read read",
            "check");
    ExecutionScenario pausedWhileOpening =
        scenario(
            "pause check resume", "pauseWatch resumeWatch", "read writeOrSkip read", "check check");
    new ModelCheckingOptions()
        .iterations(0)
        .addCustomScenario(overflow)
        .addCustomScenario(pauseBegins)
        .addCustomScenario(pauseEnds)
        .addCustomScenario(lostResponse)
        .addCustomScenario(skippingBegins)
        .addCustomScenario(skippingEnds)
        .addCustomScenario(pausedWhileOpening)
        .invocationsPerIteration(RUNS)
        .invocationTimeout$lincheck(Await.PATIENCE.toMillis())
        .minimizeFailedScenario(false)
        .verifier(EpsilonVerifier.class)
        .addGuarantee(forClasses(name -> ASIDE.matcher(name).matches()).allMethods().ignore())
        .addGuarantee(forClasses(TrackerDriver.class.getName()).allMethods().treatAsAtomic())
        .addGuarantee(forClasses(Window.class.getName()).allMethods().treatAsAtomic())
        .addGuarantee(forClasses(WatchedRegister.class.getName()).methods("validate").ignore())
        .check(WatchedRegister.class);
  }

  /** Each argument lists methods of the register: those to run first, then each thread's. */
  private static ExecutionScenario scenario(String first, String... threads) {
    List<List<Actor>> parallel = Stream.of(threads).map(InterleavingsTest::steps).toList();
    return new ExecutionScenario(steps(first), parallel, List.of(), null);
  }

  private static List<Actor> steps(String names) {
    return Stream.of(names.split(" ", -1)).map(InterleavingsTest::step).toList();
  }

  private static Actor step(String name) {
    try {
      return new Actor(WatchedRegister.class.getMethod(name), List.of());
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(name, e);
    }
  }
}
