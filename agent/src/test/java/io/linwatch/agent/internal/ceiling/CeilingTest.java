package io.linwatch.agent.internal.ceiling;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Usage;
import io.linwatch.internal.record.Watch;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the ceiling on a simulated clock, over classes whose cost and evidence are given. */
class CeilingTest {
  private static final double PROCESSORS = 0.1;
  private static final double SECOND = 1e9;

  private final long start = System.nanoTime();
  private final Ceiling ceiling = new Ceiling(PROCESSORS, start);
  private final List<Load> loads = new ArrayList<>();
  private long now = start;

  /** A class whose every call costs a microsecond to record, and another to check. */
  private final class Load {
    final Account account;
    final double callsPerSecond;
    double overlap = 0.01;
    boolean judged = true;
    double made;
    double spent;
    double recordedNanos;

    Load(boolean named, double callsPerSecond, double prior) {
      this.callsPerSecond = callsPerSecond;
      Watch watch = new Watch("a.*", Watch.NO_SPEC);
      account =
          named ? new Account(watch) : new Account(watch.part("a.B", true), () -> made, prior);
      ceiling.add(account);
      loads.add(this);
    }

    /** Returns the checker's time. */
    double run(long nanos) {
      long calls = (long) (made + callsPerSecond * nanos / SECOND) - (long) made;
      made += callsPerSecond * nanos / SECOND;
      if (!account.recording()) {
        return 0;
      }
      Usage usage = account.watch.usage;
      usage.calls.add(calls);
      usage.overlapping.add((long) (overlap * usage.calls.sum()) - usage.overlapping.sum());
      usage.recordingNanos.add(1_000 * calls);
      account.watch.countChecked(judged ? calls : 0);
      spent += 2_000.0 * calls;
      recordedNanos += nanos;
      return 1_000.0 * calls;
    }
  }

  private void run(int seconds) {
    while (now - start < seconds * SECOND) {
      long step = ceiling.nextStep();
      now += step;
      ceiling.step(now, loads.stream().mapToDouble(load -> load.run(step)).sum(), 0, 0);
    }
  }

  private double share(Load... some) {
    return Stream.of(some).mapToDouble(load -> load.spent).sum() / (now - start) / PROCESSORS;
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e5, 1e6})
  void manyBusyClassesStayUnderTheCeilingAndEachGetsATurn(double callsPerSecond) {
    Load[] all =
        Stream.generate(() -> new Load(false, callsPerSecond, 1)).limit(20).toArray(Load[]::new);
    run(120);

    assertThat(share(all)).isBetween(0.08, 0.2);
    assertThat(all).allMatch(load -> load.spent > 0);
  }

  @Test
  void promisingClassesGetTheWholeBudgetAndNoMore() {
    Load[] all = Stream.generate(() -> new Load(false, 1e5, 100)).limit(3).toArray(Load[]::new);
    Stream.of(all).forEach(load -> load.overlap = 1 / 4_000.0);
    run(10);
    double early = share(all);
    run(600);

    assertThat(early).isBetween(0.3, 0.8);
    assertThat(share(all)).isBetween(0.08, 0.2);
  }

  @Test
  void aNamedWatchThatFitsIsNeverPausedForAPattern() {
    Load named = new Load(true, 15_000, 1);
    Load found = new Load(false, 1e6, 1);
    run(120);

    assertThat(named.recordedNanos).isEqualTo((double) (now - start));
    assertThat(share(found)).isBetween(0.01, 0.1);
  }

  @Test
  void aNamedWatchThatDoesNotFitTakesTurnsAndItsOtherCallsAreEstimated() {
    Load named = new Load(true, 1e6, 1);
    Load found = new Load(false, 1e6, 1);
    run(120);

    Watch watch = named.account.watch;
    assertThat(share(named)).isBetween(0.6, 0.8);
    assertThat(share(found)).isLessThan(0.05);
    assertThat((watch.checked() + watch.unchecked(Unchecked.PAUSED)) / named.made)
        .isBetween(0.9, 1.1);
  }

  @Test
  void theBudgetGoesWhereCallsOverlapAndAreJudged() {
    Load overlapping = new Load(false, 1e5, 1);
    Load alone = new Load(false, 1e5, 1);
    Load unjudged = new Load(false, 1e5, 1);
    alone.overlap = 0;
    unjudged.judged = false;
    run(300);

    assertThat(overlapping.spent).isGreaterThan(5 * (alone.spent + unjudged.spent));
  }

  @Test
  void aCheapClassWhoseCallsNeverOverlapRestsAndIsTriedAgain() {
    Load alone = new Load(false, 10_000, 1);
    alone.overlap = 0;
    run(100);
    double early = alone.spent;
    run(1_000);

    assertThat(alone.recordedNanos / (now - start)).isLessThan(0.05);
    assertThat(alone.spent).isGreaterThan(early);
  }

  @Test
  void anExposedClassGetsFarMoreThanEachOfManyOthers() {
    Load[] others = Stream.generate(() -> new Load(false, 5_000, 1)).limit(80).toArray(Load[]::new);
    Load exposed = new Load(false, 5_000, 100);
    exposed.overlap = 0.001;
    run(60);

    assertThat(others).allMatch(other -> other.spent > 0);
    assertThat(share(exposed)).isGreaterThan(10 * share(others) / others.length);
  }
}
