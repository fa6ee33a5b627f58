package io.linwatch.comparisons;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ShakingRatioTest {
  @Test
  void comparesRatesRatherThanCounts() {
    assertThat(new ShakingRatio(new RunResult(4_000_000, 8), new RunResult(1_000_000, 500)).ratio())
        .isEqualTo(250);
  }

  @Test
  void aPlainRunThatSawNothingGivesABoundRatherThanInfinity() {
    assertThat(new ShakingRatio(new RunResult(1_000_000, 0), new RunResult(1_000_000, 30)).ratio())
        .isEqualTo(10);
  }
}
