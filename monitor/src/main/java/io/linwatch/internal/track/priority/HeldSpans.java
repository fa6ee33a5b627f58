package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.Operation;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.stream.LongStream;

/** The spans that all possibilities share and a pending call may yet look back on, by end. */
final class HeldSpans {
  private final RankOrder order;
  private final List<HeldSpan> uncommitted = new ArrayList<>();
  private List<HeldSpan> spans = new ArrayList<>();

  HeldSpans(RankOrder order) {
    this.order = order;
  }

  List<HeldSpan> byEnd() {
    return spans;
  }

  void add(HeldSpan span) {
    int index = spans.size();
    while (index > 0 && spans.get(index - 1).to() > span.to()) {
      index--;
    }
    spans.add(index, span);
    uncommitted.add(span);
  }

  /** Keeps what has been added, but for the spans that end by a position. */
  void commit(long horizon) {
    uncommitted.clear();
    if (!spans.isEmpty() && spans.get(0).to() <= horizon) {
      spans.removeIf(span -> span.to() <= horizon);
    }
  }

  void rollBack() {
    Set<HeldSpan> undone = Collections.newSetFromMap(new IdentityHashMap<>());
    undone.addAll(uncommitted);
    spans.removeIf(undone::contains);
    uncommitted.clear();
  }

  /**
   * Leaves at most one span between each two marks, so that a call which is pending for hours does
   * not make memory follow the history.
   *
   * <p>The marks must be all positions at which a later span, required removal or call's interval
   * could begin or end. Then nothing will tell two moments between marks apart, except these spans,
   * and only the best of them matters: the one at which the smallest element held is greatest.
   */
  void condense(LongStream positions) {
    long[] marks = LongStream.concat(positions, LongStream.of(Operation.NEVER)).sorted().toArray();
    List<HeldSpan> byStart = new ArrayList<>(spans);
    byStart.sort(Comparator.comparingLong(HeldSpan::from));
    PriorityQueue<HeldSpan> begun = new PriorityQueue<>(this::compare);
    spans = new ArrayList<>();
    int next = 0;
    for (int i = 1; i < marks.length; i++) {
      HeldSpan best = null;
      for (long now = marks[i - 1]; now < marks[i]; ) {
        for (; next < byStart.size() && byStart.get(next).from() <= now; next++) {
          begun.add(byStart.get(next));
        }
        while (!begun.isEmpty() && begun.element().to() <= now) {
          begun.remove();
        }
        HeldSpan smallest = begun.peek();
        if (smallest == null) {
          best = null;
          break;
        }
        best = best == null || compare(smallest, best) > 0 ? smallest : best;
        now = smallest.to();
      }
      if (best != null) {
        spans.add(new HeldSpan(best.value(), best.key(), marks[i - 1], marks[i]));
      }
    }
  }

  private int compare(HeldSpan a, HeldSpan b) {
    return order.compare(a.key(), a.value(), b.key(), b.value());
  }
}
