package io.linwatch.internal.track.priority;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.track.batch.BatchCall;
import io.linwatch.internal.track.batch.PendingByType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The copies of a value among which a reader has to choose, in one possibility.
 *
 * <p>Copies that were held before its invocation are <i>old</i>. The last of them to arrive is the
 * best to take: its {@link HeldSpan} is the shortest, and the others stay for earlier readers to
 * take sooner. The <i>young</i> ones matter only if there is no old one, or those readers could use
 * all up.
 */
final class Candidates {
  private static final Comparator<Copy> BY_READINESS =
      Comparator.comparingLong(copy -> Math.max(copy.since(), copy.earliest()));

  /** The required removals that the reader could meet. */
  final List<Copy> required = new ArrayList<>();

  /** By when they would get in the way. Those of pending adders come last. */
  final List<Copy> young = new ArrayList<>();

  @Nullable Copy old;

  /** The readers invoked earlier that may return the same value. */
  int competitors;

  private final PendingByType pending;
  private final RankOrder order;
  private final SharedCopies backlog;
  private int olds;

  Candidates(PendingByType pending, RankOrder order, SharedCopies backlog) {
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
  }

  /** Lists the copies for a reader that is to be placed after {@code start}. */
  void list(BatchCall reader, Object value, long start, PriorityPossibility possibility) {
    required.clear();
    young.clear();
    old = null;
    olds = 0;
    competitors =
        competitors(pending.takers, value, start) + competitors(pending.peekers, value, start);
    for (int i = 0; i < possibility.own().size(); i++) {
      Copy copy = possibility.own().get(i);
      if (!copy.value().equals(value)) {
        continue;
      }
      if (!copy.isRequired()) {
        sort(copy, start);
      } else if (copy.deadline() > reader.start) {
        required.add(copy);
      }
    }
    List<Copy> shared = backlog.copies(value);
    int enough = olds + competitors;
    for (int i = shared.size() - 1; i >= 0 && olds <= enough; i--) {
      sort(shared.get(i), start);
    }
    if (reader.sure() && (olds > competitors || (olds > 0 && !worthLeaving(value, start)))) {
      young.clear();
      return;
    }
    for (int i = 0; i < pending.adders.size(); i++) {
      BatchCall adder = pending.adders.get(i);
      if (value.equals(adder.value())
          && pending.mayAdd(adder)
          && !possibility.effects().has(adder)) {
        young.add(Copy.of(adder, order, pending.known(adder) ? adder.end() : Operation.NEVER));
      }
    }
    if (young.size() > 1) {
      young.sort(BY_READINESS);
    }
  }

  /**
   * Leaving an old copy to an earlier reader only shortens a span, which matters only if a third
   * may return something greater.
   */
  private boolean worthLeaving(Object value, long start) {
    int affected = 0;
    boolean openCompetitor = false;
    for (PendingCalls<BatchCall> readers : List.of(pending.takers, pending.peekers)) {
      for (int i = 0; i < readers.size() && readers.get(i).start < start; i++) {
        affected += order.mayExceed(readers.get(i), order.key(value), value, pending) ? 1 : 0;
        openCompetitor |= pending.mayReturnAnything(readers.get(i));
      }
    }
    return affected > (competitors == 1 && openCompetitor ? 1 : 0);
  }

  private void sort(Copy copy, long start) {
    if (copy.oldAt(start)) {
      olds++;
      old = old == null || copy.since() > old.since() ? copy : old;
    } else {
      young.add(copy);
    }
  }

  private int competitors(PendingCalls<BatchCall> readers, Object value, long start) {
    int count = 0;
    for (int i = 0; i < readers.size() && readers.get(i).start < start; i++) {
      count += pending.mayReturn(readers.get(i), value) ? 1 : 0;
    }
    return count;
  }
}
