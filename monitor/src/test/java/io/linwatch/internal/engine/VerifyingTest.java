package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.Recording;
import io.linwatch.Specs;
import io.linwatch.internal.track.Steps;
import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import org.junit.jupiter.api.Test;

/** What the monitor counts for each of the verifier's rulings. */
final class VerifyingTest {
  @Test
  void aFloodOfViolationsIsCountedInFullByTheTimeTheMonitorCloses() {
    Rig rig = new Rig();
    try (rig) {
      Recording map = rig.monitor.record("flood", Specs.named("map"));
      for (int i = 0; i < 20_000; i++) {
        map.invoke("store", "key", i).returned(null);
        map.invoke("get", "key", null).returned(null);
      }
    }

    assertThat(rig.monitor.violations()).as("%s", rig.monitor.unchecked()).isEqualTo(20_000);
  }

  @Test
  void aRefutedAccusationIsUncheckedAndNoSuspicion() {
    try (Rig rig = new Rig()) {
      rig.monitor.record("misled", new Counting(true)).invoke("next", null).returned(0);

      rig.assertSilent();
      assertThat(rig.unchecked("error")).isEqualTo(1);
      assertThat(rig.unchecked("suspected")).isZero();
    }
  }

  @Test
  void aFaultBeyondTheLogIsSuspected() {
    try (Rig rig = new Rig()) {
      Recording counter = rig.monitor.record("old", new Counting(false));
      for (int i = 0; i < 100_000; i++) {
        counter.invoke("next", null).returned(i);
      }
      counter.invoke("next", null).returned(-1);

      rig.assertSilent();
      assertThat(rig.unchecked("suspected")).isEqualTo(1);
    }
  }

  /** Never reveals its state. If it misleads, it answers a tracker wrongly. */
  private record Counting(boolean misleads) implements Spec<Integer> {
    @Override
    public Integer initial() {
      return 0;
    }

    @Override
    public void step(Integer count, Invocation call, Outcomes<Integer> outcomes) {
      boolean wrong = misleads && outcomes instanceof Steps;
      outcomes.returns(wrong ? -1 : count, count + 1);
    }
  }
}
