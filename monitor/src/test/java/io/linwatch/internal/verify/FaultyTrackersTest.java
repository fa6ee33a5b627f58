package io.linwatch.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.RandomScripts;
import io.linwatch.internal.track.ScriptText;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Trackers;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A test for the mutation profile. It fails only if a correct history gives a confirmed violation,
 * so every mutant of the trackers should survive it. With {@code -Dlinwatch.accusations=fail} any
 * accusation fails it, which shows how many mutants put the verifier to work.
 */
final class FaultyTrackersTest {
  private static final int HISTORIES = Integer.getInteger("linwatch.histories", 40);
  private static final boolean ACCUSATIONS_FAIL =
      "fail".equals(System.getProperty("linwatch.accusations"));
  private static final int[] SIZES = {7, 10, 14, 20, 30};

  @ParameterizedTest
  @ValueSource(
      strings = {
        "queue",
        "queue capacity=3",
        "queue distinct=true",
        "semiqueue k=2",
        "stuttering-queue j=2",
        "stack",
        "priority-queue",
        "priority-queue capacity=2",
        "deque capacity=3",
        "map",
        "counter",
        "semaphore permits=2"
      })
  void aCorrectScriptGivesNoViolation(String name) {
    BuiltIn<?> spec = ScriptText.spec(name);
    TrackerFactory trackers =
        (what, start, budget, verdicts) ->
            silentAfterFailing(() -> Trackers.create(what, start, budget, verdicts));
    long seed = Long.getLong("linwatch.seed", 0);
    for (int done = 0; done < HISTORIES; seed++) {
      RandomScripts.Drawn drawn = RandomScripts.generate(spec, seed, SIZES[done % SIZES.length]);
      if (!drawn.corrupted()) {
        done++;
        assertThat(ScriptRun.of(drawn.script(), trackers, true, 1_000).all)
            .as("seed %d", seed)
            .noneMatch(ruling -> ruling.confirmed() || ACCUSATIONS_FAIL);
      }
    }
  }

  /** A tracker that throws is dropped, as in the agent. What it accused before still counts. */
  private static Tracker silentAfterFailing(Supplier<Tracker> maker) {
    Tracker[] current = {new Silent()};
    try {
      current[0] = maker.get();
    } catch (RuntimeException | StackOverflowError failure) {
      return current[0];
    }
    return (Tracker)
        Proxy.newProxyInstance(
            Tracker.class.getClassLoader(),
            new Class<?>[] {Tracker.class},
            (proxy, method, arguments) -> {
              try {
                return method.invoke(current[0], arguments);
              } catch (InvocationTargetException failure) {
                current[0] = new Silent();
                return method.invoke(current[0], arguments);
              }
            });
  }

  private static final class Silent implements Tracker {
    @Override
    public void invoke(Operation operation) {}

    @Override
    public void respond(Operation operation) {}

    @Override
    public long possibilities() {
      return 0;
    }

    @Override
    public long footprint() {
      return 0;
    }
  }
}
