package io.linwatch.internal.track.fifo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Trackers;
import io.linwatch.internal.verify.Ruling;
import io.linwatch.internal.verify.Rulings;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.pcollections.TreePVector;

final class MillionOperationsTest {
  @Test
  void stallingThreadsAreDecidedAndAFarSwapIsCaughtInASmallHeap() {
    try (Child child =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-Xmx128m")
            .classPathOf(Trackers.class, TreePVector.class, Assertions.class)
            .start(Judge.class)) {
      assertThat(child.assertExit(0).out().lines())
          .containsExactly("1000000 checked, unchecked {}, 0 violations", "caught and confirmed");
    }
  }

  /** Judges a true run, and then the same with two results swapped. */
  static final class Judge {
    private Judge() {}

    public static void main(String[] args) {
      LongRun run = LongRun.of("queue", 1_000_000, 16, 2_000).stalling(5_000);
      System.out.println(judge(run).tally);
      Ruling first = judge(run.withSwap()).all.get(0);
      System.out.println(first.confirmed() ? "caught and confirmed" : first);
    }

    private static Rulings judge(LongRun run) {
      Rulings rulings = new Rulings(BuiltIns.named("queue"), Start.INITIAL);
      run.feed(rulings.tracker, false);
      return rulings;
    }
  }
}
