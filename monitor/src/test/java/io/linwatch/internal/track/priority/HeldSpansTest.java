package io.linwatch.internal.track.priority;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

final class HeldSpansTest {
  private static final int END = 40;

  @Test
  void condensingKeepsTheBestMomentBetweenEachTwoMarks() {
    Random random = new Random(1);
    for (int round = 0; round < 500; round++) {
      HeldSpans spans = new HeldSpans(new RankOrder());
      for (int n = random.nextInt(25); n > 0; n--) {
        long value = random.nextInt(6);
        long from = random.nextInt(END);
        spans.add(new HeldSpan(value, value, from, Math.min(END, from + 1 + random.nextInt(15))));
      }
      List<HeldSpan> all = List.copyOf(spans.byEnd());
      long[] marks = LongStream.concat(LongStream.of(0, END), random.longs(4, 0, END)).toArray();

      spans.condense(LongStream.of(marks));

      assertThat(spans.byEnd())
          .hasSizeLessThan(marks.length)
          .isSortedAccordingTo(Comparator.comparingLong(HeldSpan::to));
      for (long from : marks) {
        for (long to : marks) {
          assertThat(greatestAllowed(spans.byEnd(), from, to))
              .as("from %d to %d of %s", from, to, all)
              .isEqualTo(greatestAllowed(all, from, to));
        }
      }
    }
  }

  /** The greatest value that a call between two positions could return. */
  private static long greatestAllowed(List<HeldSpan> spans, long from, long to) {
    return LongStream.rangeClosed(from + 1, to)
        .map(
            moment ->
                spans.stream()
                    .filter(span -> span.from() < moment && moment <= span.to())
                    .mapToLong(HeldSpan::key)
                    .min()
                    .orElse(Long.MAX_VALUE))
        .max()
        .orElse(Long.MIN_VALUE);
  }
}
