package io.linwatch.internal.track.fifo;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.history.Operation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The compact record of which entries have left, against a plain set of bits. */
final class FifoPossibilityTest {
  private static final int ENTRIES = 300;

  @ParameterizedTest
  @ValueSource(ints = {1, 5, 63, 64, 65, 130, ENTRIES})
  void entriesMayLeaveFromAnyDistanceBehindTheHead(int reach) {
    EnqueueLog log = new EnqueueLog();
    List<Integer> live = new ArrayList<>();
    for (int i = 0; i < ENTRIES; i++) {
      log.append(new Operation("A", "enqueue", null, i), false);
      live.add(i);
    }
    Random random = new Random(reach);
    FifoPossibility possibility = new FifoPossibility();
    BitSet gone = new BitSet();
    while (!live.isEmpty()) {
      // The head waits, so that whole words of holes build up behind it.
      int first = Math.min(live.size() % 100 == 1 ? 0 : 1, reach - 1);
      int entry = live.remove(random.nextInt(first, Math.min(reach, live.size())));
      FifoPossibility before = possibility;
      possibility = before.copy();
      assertThat(possibility.compareEntries(before)).isZero();

      possibility.consume(entry);
      gone.set(entry);

      assertThat(before.isLive(entry)).isTrue();
      assertThat(possibility.compareEntries(before)).isNotZero();
      assertThat(possibility.head).isEqualTo(gone.nextClearBit(0));
      assertThat(possibility.liveEntries(log)).isEqualTo(live.size());
      assertThat(gone(possibility)).isEqualTo(gone);
    }
  }

  private static BitSet gone(FifoPossibility possibility) {
    BitSet gone = new BitSet();
    for (int i = 0; i < ENTRIES; i++) {
      gone.set(i, !possibility.isLive(i));
    }
    return gone;
  }
}
