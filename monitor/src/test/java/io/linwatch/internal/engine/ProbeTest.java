package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.record.MonitorThread;
import io.linwatch.testkit.Await;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** A queue that is never empty, whose values repeat, is known only through its size. */
class ProbeTest {
  private final CompletableFuture<Void> mayAnswer = new CompletableFuture<>();
  private int next;

  private final class SlowToCount extends ConcurrentLinkedQueue<Integer> {
    @Override
    public int size() {
      if (Thread.currentThread() instanceof MonitorThread) {
        mayAnswer.join();
      }
      return super.size();
    }
  }

  @Test
  void aLossIsCaughtThoughTheSizeCameManyCallsLate() {
    try (Rig rig = new Rig()) {
      Queue<Integer> real = new SlowToCount();
      while (next < 99) {
        real.add(next++ % 3);
      }
      Queue<Integer> queue = rig.monitor.wrap("q", Queue.class, real);
      turn(queue, 30_000);
      assertThat(rig.unchecked("unknown_state")).isEqualTo(60_000);

      mayAnswer.complete(null);
      Await.until(
          "checking to begin",
          () -> {
            turn(queue, 500);
            rig.monitor.flush();
            return rig.monitor.checked() > 2_000;
          });
      rig.assertSilent();

      real.poll();
      turn(queue, 1_000);
      rig.assertViolations(1);
      assertThat(rig.unchecked("too_many_states")).isZero();
    }
  }

  private void turn(Queue<Integer> queue, int times) {
    for (int i = 0; i < times; i++) {
      queue.offer(next++ % 3);
      queue.poll();
    }
  }
}
