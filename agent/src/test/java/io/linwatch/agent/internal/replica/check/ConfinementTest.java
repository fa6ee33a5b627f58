package io.linwatch.agent.internal.replica.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.agent.internal.replica.heap.Heap;
import io.linwatch.agent.internal.replica.run.Replayer;
import io.linwatch.internal.mapping.Declined;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replays calls that the application never made, and looks for any trace of them. */
class ConfinementTest {
  private static final List<String> EFFECTS = new ArrayList<>();

  static final class NeverUsed {
    static final Object CONSTANT = EFFECTS.add("initialised");

    private NeverUsed() {}
  }

  static final class Spy {
    int touched;

    @Override
    public String toString() {
      EFFECTS.add("toString");
      return "spy" + touched++;
    }

    @Override
    public int hashCode() {
      EFFECTS.add("hashCode");
      return touched++;
    }

    @Override
    public boolean equals(Object other) {
      return EFFECTS.add("equals") && other == this;
    }
  }

  static final class Unruly {
    static int calls;
    private final List<Object> own = new ArrayList<>();

    void writes(Spy spy, int[] array, List<Integer> list) {
      calls++;
      spy.touched = 7;
      array[0] = 7;
      list.clear();
      EFFECTS.add("static");
      own.add(spy);
    }

    void throughTheJdk(Spy spy, int[] array, List<Integer> list) {
      switch (array.length) {
        case 1 -> Arrays.fill(array, 7);
        case 2 -> Collections.reverse(list);
        case 3 -> own.add(new HashSet<>(List.of(spy)));
        case 4 -> own.add(List.of(spy).toString() + String.format("%s", spy));
        case 5 -> List.of("each").forEach(EFFECTS::add);
        case 6 -> own.add(NeverUsed.CONSTANT);
        default -> new Thread(() -> EFFECTS.add("thread")).start();
      }
    }

    void locks(Object monitor) {
      synchronized (monitor) {
        own.add(1);
      }
    }

    void runsAway(int how) {
      for (long n = 0; n >= 0; n++) {
        switch (how) {
          case 0 -> own.add(new long[1 << 16]);
          case 1 -> own.add(new byte[Integer.MAX_VALUE - 9]);
          case 2 -> own.add("x".repeat(Integer.MAX_VALUE / 4));
          case 3 -> runsAway(how);
          case 4 -> own.add(0, own.isEmpty() ? "x" : own.get(0) + "" + own.get(0));
          case 5 -> LockSupport.park();
          default -> {}
        }
      }
    }
  }

  private static Replayer.Outcome replay(String method, Object... arguments) throws Declined {
    Recordings real = new Recordings(new Unruly());
    Heap heap = new Heap(real.copy());
    return new Replayer(heap)
        .run(heap.first(), real.pretend(method, arguments), true, false)
        .get(0);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7})
  void nothingRealChanges(int way) throws Declined {
    Spy spy = new Spy();
    int[] array = new int[way];
    List<Integer> list = new ArrayList<>(List.of(1, 2));

    assertThat(replay("writes", spy, array, list).next()).isNotNull();
    replay("throughTheJdk", spy, array, list);

    assertThat(EFFECTS).isEmpty();
    assertThat(Unruly.calls + spy.touched + array[0]).isZero();
    assertThat(list).containsExactly(1, 2);
  }

  @Test
  void aMonitorThatTheApplicationHoldsIsNotWaitedFor() throws Exception {
    Object monitor = new Object();
    FutureTask<Replayer.Outcome> replay = new FutureTask<>(() -> replay("locks", monitor));

    synchronized (monitor) {
      new Thread(replay).start();
      assertThat(replay.get(3, TimeUnit.MINUTES).fit()).isEqualTo(Replayer.Fit.SAME);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0,a million",
    "1,a million",
    "2,large count",
    "3,nested",
    "4,a million",
    "5,waits",
    "6,instructions"
  })
  void replayWithoutEndIsStoppedAndDecidesNothing(int how, String reason) throws Declined {
    Replayer.Outcome outcome = replay("runsAway", how);

    assertThat(outcome.fit()).isEqualTo(Replayer.Fit.UNDECIDED);
    assertThat(outcome.why()).contains(reason);
  }
}
