package io.linwatch.internal.check.fifo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.check.Budget;
import io.linwatch.internal.check.Conflict;
import io.linwatch.internal.check.LongRun;
import io.linwatch.internal.check.Tally;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.trackers.Trackers;
import io.linwatch.testkit.Child;
import io.linwatch.testkit.ChildJvm;
import io.linwatch.testkit.Jdk;
import org.junit.jupiter.api.Test;
import org.pcollections.TreePVector;

final class MillionOperationsTest {
  @Test
  void stallingThreadsAreDecidedAndAFarSwapIsCaughtInASmallHeap() {
    try (Child child =
        ChildJvm.on(Jdk.JDK_17)
            .brief()
            .flags("-Xmx128m")
            .classPathOf(Trackers.class, TreePVector.class)
            .start(Judge.class)) {
      assertThat(child.assertExit(0).out().lines())
          .containsExactly(
              "1000000 checked, unchecked {}, 0 violations", "caught with whole, short evidence");
    }
  }

  /** Judges a true run, and then the same with two results swapped. */
  static final class Judge {
    private Judge() {}

    public static void main(String[] args) {
      LongRun run = LongRun.of("queue", 1_000_000, 16, 2_000).stalling(5_000);
      System.out.println(judge(run));
      Conflict first = judge(run.withSwap()).conflicts().get(0);
      boolean good = first.whole() && first.evidence().operations().size() < 40;
      System.out.println(good ? "caught with whole, short evidence" : first);
    }

    private static Tally judge(LongRun run) {
      Tally tally = new Tally();
      run.feed(
          Trackers.create(BuiltIns.named("queue"), Start.INITIAL, Budget.ONLINE, tally), false);
      return tally;
    }
  }
}
