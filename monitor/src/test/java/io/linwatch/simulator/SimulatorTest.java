package io.linwatch.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.linwatch.spec.Invocation;
import io.linwatch.spec.Outcomes;
import io.linwatch.spec.Spec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingDeque;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(180)
class SimulatorTest {
  private static final Call<BlockingDeque<Integer>> OFFER =
      Call.of("offer", Values.distinct(), BlockingDeque::offer);
  private static final Call<BlockingDeque<Integer>> POLL = Call.of("dequeue", BlockingDeque::poll);
  private static final Call<BlockingDeque<Integer>> TAKE = Call.of("take", BlockingDeque::take);

  @TempDir private Path reports;

  private Simulator<BlockingDeque<Integer>> queue() {
    return Simulator.<BlockingDeque<Integer>>of(LinkedBlockingDeque::new, "queue").reports(reports);
  }

  @Test
  void aCorrectObjectPassesWithEveryCallChecked() {
    assertThat(queue().calls(OFFER, POLL).threads(3).callsPerThread(100).operations(3_000).run())
        .extracting(
            Simulator.Result::rounds, Simulator.Result::checked, Simulator.Result::unchecked)
        .containsExactly(10L, 3_000L, 0L);
  }

  @Test
  void aThousandShortRoundsAreAllChecked() {
    assertThat(queue().script(OFFER, POLL).operations(2_400).run())
        .extracting(
            Simulator.Result::rounds, Simulator.Result::checked, Simulator.Result::unchecked)
        .containsExactly(1_200L, 2_400L, 0L);
  }

  @Test
  void aViolationFailsWithItsWitnessSeedAndReport() {
    Simulator<BlockingDeque<Integer>> lastInFirstOut =
        queue()
            .before(Call.of("offer", Values.of(41), BlockingDeque::offer))
            .script(Call.of("offer", Values.of(42), BlockingDeque::offer))
            .after(Call.of("dequeue", BlockingDeque::pollLast))
            .duration(Duration.ofDays(1))
            .seed(99);

    assertThatThrownBy(lastInFirstOut::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("41", "42", "seed 99", reports.toString());
    assertThat(reports).isDirectoryContaining("glob:**.html");
  }

  @Test
  void threadsOverlapSoThatALostUpdateIsCaught() {
    CyclicBarrier bothHaveRead = new CyclicBarrier(2);
    Call<AtomicInteger> racyAdd =
        Call.of(
            "get-and-add",
            Values.of(1),
            (counter, delta) -> {
              int earlier = counter.get();
              bothHaveRead.await();
              counter.set(earlier + delta);
              return earlier;
            });

    assertThatThrownBy(
            Simulator.of(AtomicInteger::new, "counter")
                    .script(racyAdd)
                    .script(racyAdd)
                    .operations(2)
                    .reports(reports)
                ::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("Violation", "get-and-add");
  }

  @Test
  void theSeedFixesTheCalls() {
    assertThat(drawn(1)).isEqualTo(drawn(1)).isNotEqualTo(drawn(2)).doesNotHaveDuplicates();
  }

  private List<Integer> drawn(long seed) {
    List<Integer> items = new ArrayList<>();
    queue()
        .dedicatedThread(
            POLL, Call.of("offer", Values.distinct(), (q, v) -> items.add(v) && q.offer(v)))
        .operations(1)
        .seed(seed)
        .run();
    return items;
  }

  @Test
  void callsThatStayBlockedAreEndedAndHaveNoEffect() {
    Simulator.Result result =
        queue()
            .script(OFFER)
            .dedicatedThread(TAKE)
            .dedicatedThread(TAKE)
            .after(OFFER, POLL)
            .operations(80)
            .run();

    assertThat(result.checked()).isGreaterThanOrEqualTo(80);
    assertThat(result.unchecked()).isZero();
  }

  @Test
  void aSlowCallThatIsNotMarkedAsBlockingIsNotInterrupted() {
    Call<BlockingDeque<Integer>> slow =
        Call.of(
            "peek",
            queue -> {
              Thread.sleep(30);
              return queue.peek();
            });

    assertThat(queue().script(slow).script(TAKE).operations(1).run().rounds()).isOne();
  }

  @Test
  void aHangFailsWithTheStuckCall() {
    Call<BlockingDeque<Integer>> stuck = Call.ofVoid("peek", q -> new CountDownLatch(1).await());

    assertThatThrownBy(queue().script(stuck).timeout(Duration.ofMillis(200))::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("No call has returned", "is in peek()");
  }

  @Test
  void aCallThatThrowsFailsTheRun() {
    assertThatThrownBy(queue().script(Call.of("dequeue", BlockingDeque::remove))::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("dequeue() threw java.util.NoSuchElementException");
  }

  @Test
  void aRunInWhichNoCallReturnsDoesNotPass() {
    assertThatThrownBy(queue().script(TAKE)::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("No call returned");
  }

  @Test
  void aRunThatCannotBeCheckedDoesNotPass() {
    Spec<Integer> broken =
        new Spec<>() {
          @Override
          public Integer initial() {
            return 0;
          }

          @Override
          public void step(Integer state, Invocation call, Outcomes<Integer> outcomes) {
            throw new UnsupportedOperationException("unfinished spec");
          }
        };

    assertThatThrownBy(
            Simulator.of(AtomicInteger::new, broken)
                    .calls(Call.of("read", AtomicInteger::get))
                    .operations(400)
                ::run)
        .isInstanceOf(AssertionError.class)
        .hasMessageContainingAll("could be checked", "error=");
  }

  @Test
  void mistakesInTheSettingsAreNamed() {
    assertThatIllegalStateException().isThrownBy(queue().before(OFFER)::run);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> queue().threads(0))
        .withMessageContaining("threads");
    assertThatThrownBy(queue().calls(Call.of("deque", BlockingDeque::poll))::run)
        .hasMessageContainingAll("'deque'", "dequeue");
  }
}
