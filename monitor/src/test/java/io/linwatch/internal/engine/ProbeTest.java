package io.linwatch.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.Specs;
import io.linwatch.internal.checking.SearchCredit;
import io.linwatch.internal.record.Buffer;
import io.linwatch.internal.record.ByHand;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.RecordedCall;
import io.linwatch.internal.record.Recorder;
import io.linwatch.internal.record.Targets;
import io.linwatch.internal.record.Watch;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.testkit.Await;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;

/** A queue that is never empty, whose values repeat, is known only through its size. */
class ProbeTest {
  private final CompletableFuture<Void> mayAnswer = new CompletableFuture<>();
  private int period = 3;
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
  void aLossIsSuspectedThoughTheSizeCameManyCallsLate() {
    try (Rig rig = new Rig()) {
      Queue<Integer> real = new SlowToCount();
      while (next < 99) {
        real.add(next++ % period);
      }
      Queue<Integer> queue = rig.monitor.wrap("q", Queue.class, real, Specs.named("queue"));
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
      // A subclass counts for itself, so the bound was a guess, and proves nothing.
      rig.assertSilent();
      assertThat(rig.unchecked("suspected")).isEqualTo(1);
      assertThat(rig.unchecked("too_many_states")).isZero();
    }
  }

  @Test
  void theSizeOfAQueueOfTheJdkSupportsAViolation() {
    period = Integer.MAX_VALUE;
    try (Rig rig = new Rig()) {
      Queue<Integer> real = new ConcurrentLinkedQueue<>();
      while (next < 99) {
        real.add(next++ % period);
      }
      Queue<Integer> queue = rig.monitor.wrap("q", Queue.class, real, Specs.named("queue"));
      Await.until(
          "checking to begin",
          () -> {
            turn(queue, 500);
            rig.monitor.flush();
            return rig.monitor.checked() > 2_000;
          });

      real.poll();
      turn(queue, 1_000);
      rig.assertViolations(1);
    }
  }

  @Test
  void anIdleQueueThatCannotBeCountedLetsTheCheckerSleep() {
    Window window = new Window(new Buffer(16, false));
    Targets targets = new Targets(List.of(window.buffer), 1);
    ByHand queue =
        new ByHand(new Recorder(targets), targets, new Watch("q", "q"), BuiltIns.named("queue"));
    try (Reports reports = new Reports(null, false, any -> {}, MonitorThread::new);
        Prober prober = new Prober()) {
      Services services = new Services(Limits.DEFAULT, targets, reports, prober, new Hints());
      StreamContext context =
          new StreamContext(targets.find(queue).streams[0], services, SearchCredit.online());
      context.driver.restart();
      queue.invoke("offer", null, 1).returned(true);
      window.ripen();
      for (RecordedCall call = window.next(); call != null; call = window.next()) {
        context.event(call, false, new HangDetector());
      }

      // Asked so long ago that only its answer gives the checker work, and the next one is due.
      context.probe(System.nanoTime() - Duration.ofMinutes(1).toNanos());
      Await.until("the answer", context::inProgress);
      context.probe(System.nanoTime() + Duration.ofMinutes(1).toNanos());

      assertThat(context.inProgress()).isFalse();
      assertThat(context.driver.tracker.get().wantsBound()).isTrue();
    }
  }

  private void turn(Queue<Integer> queue, int times) {
    for (int i = 0; i < times; i++) {
      queue.offer(next++ % period);
      queue.poll();
    }
  }
}
