package io.linwatch.internal.track.batch;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.track.LongRun;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A million operations by 16 threads that stall, with 2,000 elements held. */
final class SmallHeapTest {
  @ParameterizedTest
  @ValueSource(strings = {"stack", "priority-queue"})
  void aLongRunIsDecidedAndASwapIsCaught(String spec) {
    try (Child child =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-Xmx128m", "-cp", System.getProperty("java.class.path"))
            .start(Run.class.getName(), spec)) {
      assertThat(child.assertExit(0).out().lines())
          .containsExactly("1000000 checked, unchecked {}, 0 violations", "swap shown: true");
    }
  }

  static final class Run {
    public static void main(String[] arguments) {
      LongRun run = LongRun.of(arguments[0], 1_000_000, 16, 2_000).stalling(5_000);
      Feed correct = new Feed(arguments[0], Start.INITIAL);
      run.feed(correct.tracker, false);
      System.out.println(correct.tally);
      Feed swapped = new Feed(arguments[0], Start.INITIAL);
      run.withSwap().feed(swapped.tracker, false);
      System.out.println("swap shown: " + swapped.rulings.all.get(0).confirmed());
    }
  }
}
