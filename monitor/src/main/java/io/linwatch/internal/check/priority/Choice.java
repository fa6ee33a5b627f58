package io.linwatch.internal.check.priority;

import io.linwatch.internal.check.batch.Call;
import io.linwatch.internal.check.batch.Pending;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.PendingCalls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The copies of a value among which a reader has to choose, in one possibility.
 *
 * <p>Copies that were held before its invocation are <i>old</i>. The last of them to arrive is the
 * best to take: its cover is the shortest, and the others stay for earlier readers to take sooner.
 * The <i>young</i> ones matter only if there is no old one, or those readers could use all up.
 */
final class Choice {
  private static final Comparator<Copy> BY_READINESS =
      Comparator.comparingLong(copy -> Math.max(copy.since(), copy.earliest()));

  /** The debts that the reader could pay. */
  final List<Copy> owed = new ArrayList<>();

  /** By when they would get in the way. Those of pending adders come last. */
  final List<Copy> young = new ArrayList<>();

  @Nullable Copy old;

  /** The readers invoked earlier that may return the same value. */
  int rivals;

  private final Pending pending;
  private final Order order;
  private final Backlog backlog;
  private int olds;

  Choice(Pending pending, Order order, Backlog backlog) {
    this.pending = pending;
    this.order = order;
    this.backlog = backlog;
  }

  /** Lists the copies for a reader that is to be placed after {@code start}. */
  void list(Call reader, Object value, long start, Possibility possibility) {
    owed.clear();
    young.clear();
    old = null;
    olds = 0;
    rivals = rivals(pending.takers, value, start) + rivals(pending.peekers, value, start);
    for (int i = 0; i < possibility.own().size(); i++) {
      Copy copy = possibility.own().get(i);
      if (!copy.value().equals(value)) {
        continue;
      }
      if (!copy.owed()) {
        sort(copy, start);
      } else if (copy.deadline() > reader.start) {
        owed.add(copy);
      }
    }
    List<Copy> shared = backlog.copies(value);
    int enough = olds + rivals;
    for (int i = shared.size() - 1; i >= 0 && olds <= enough; i--) {
      sort(shared.get(i), start);
    }
    if (reader.sure() && (olds > rivals || (olds > 0 && !worthLeaving(value, start)))) {
      young.clear();
      return;
    }
    for (int i = 0; i < pending.adders.size(); i++) {
      Call adder = pending.adders.get(i);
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

  /** Leaving an old copy to a rival only shortens a cover, which some other reader must mind. */
  private boolean worthLeaving(Object value, long start) {
    int minding = 0;
    boolean wildRival = false;
    for (PendingCalls<Call> readers : List.of(pending.takers, pending.peekers)) {
      for (int i = 0; i < readers.size() && readers.get(i).start < start; i++) {
        minding += order.mayExceed(readers.get(i), order.key(value), value, pending) ? 1 : 0;
        wildRival |= pending.wild(readers.get(i));
      }
    }
    return minding > (rivals == 1 && wildRival ? 1 : 0);
  }

  private void sort(Copy copy, long start) {
    if (copy.oldAt(start)) {
      olds++;
      old = old == null || copy.since() > old.since() ? copy : old;
    } else {
      young.add(copy);
    }
  }

  private int rivals(PendingCalls<Call> readers, Object value, long start) {
    int count = 0;
    for (int i = 0; i < readers.size() && readers.get(i).start < start; i++) {
      count += pending.mayReturn(readers.get(i), value) ? 1 : 0;
    }
    return count;
  }
}
