package io.linwatch.internal.check.batch;

import io.linwatch.internal.history.PendingCalls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The calls that have been invoked and have not responded, each kind in the order of invocation.
 * Takers and peekers together are the <i>readers</i>. The result of one that responds later in the
 * same run of events is known; any other may return anything, or never take effect.
 */
public final class Pending {
  private static final Comparator<Debt> BY_DEADLINE = Comparator.comparingLong(Debt::deadline);

  public final PendingCalls<Call> adders = new PendingCalls<>();
  public final PendingCalls<Call> takers = new PendingCalls<>();
  public final PendingCalls<Call> peekers = new PendingCalls<>();

  /** The position of the last event in this run. */
  long horizon;

  Pending() {}

  PendingCalls<Call> of(Call call) {
    return call.type.inserts() ? adders : call.type.removes() ? takers : peekers;
  }

  public List<Call> all() {
    List<Call> all = adders.toList();
    all.addAll(takers.toList());
    all.addAll(peekers.toList());
    return all;
  }

  void reset(List<Call> calls) {
    adders.clear();
    takers.clear();
    peekers.clear();
    calls.forEach(call -> of(call).add(call.start, call));
  }

  public int size() {
    return adders.size() + takers.size() + peekers.size();
  }

  /** Whether it may be asked how the call ends. */
  public boolean known(Call call) {
    return call.end <= horizon;
  }

  /** Whether the call is known to take effect. */
  public boolean sure(Call call) {
    return known(call) && call.sure();
  }

  /** Whether the adder may have an effect. */
  public boolean mayAdd(Call adder) {
    return adder.value != null && !(known(adder) && adder.failed());
  }

  public boolean mayRefuse(Call adder) {
    return known(adder) ? adder.refused() : adder.type.offers();
  }

  public boolean mayFindEmpty(Call reader) {
    return known(reader) ? reader.sure() && reader.value == null : !reader.type.waits();
  }

  /** Whether nothing is known of what the reader returns. */
  public boolean wild(Call reader) {
    return !known(reader) || (reader.unseen() && reader.type.removes());
  }

  public boolean mayReturn(Call reader, Object value) {
    return wild(reader) || value.equals(reader.value);
  }

  /** Whether some taker may take the value. */
  public boolean mayTake(Object value) {
    return any(takers, value, Long.MIN_VALUE, Long.MAX_VALUE);
  }

  /** Whether a reader invoked between two positions may return the value. */
  public boolean mayRead(Object value, long after, long before) {
    return any(takers, value, after, before) || mayPeek(value, after, before);
  }

  /** Whether a peeker invoked between two positions may return the value. */
  public boolean mayPeek(Object value, long after, long before) {
    return any(peekers, value, after, before);
  }

  private boolean any(PendingCalls<Call> readers, Object value, long after, long before) {
    for (int i = readers.size() - 1; i >= 0 && readers.get(i).start > after; i--) {
      if (readers.get(i).start < before && mayReturn(readers.get(i), value)) {
        return true;
      }
    }
    return false;
  }

  /** The last invocation of a reader before a position, or {@link Long#MIN_VALUE}. */
  public long lastReaderBefore(long position) {
    return Math.max(takers.lastStartBefore(position), peekers.lastStartBefore(position));
  }

  /** The first invocation of a reader, or {@link Long#MAX_VALUE}. */
  public long firstReader() {
    return Math.min(takers.firstStart(), peekers.firstStart());
  }

  /** The first invocation of any call but a blocking take, or {@link Long#MAX_VALUE}. */
  public long firstNonBlocking() {
    long first = Math.min(adders.firstStart(), peekers.firstStart());
    for (int i = 0; i < takers.size() && takers.get(i).start < first; i++) {
      if (!takers.get(i).type.waits()) {
        return takers.get(i).start;
      }
    }
    return first;
  }

  /**
   * Whether each debt can be given a taker of its own. Debts are served by deadline, by a taker
   * known to return the value if there is one: that leaves the latest deadlines to the wild takers,
   * which differ only in when they were invoked.
   */
  public boolean canPay(List<? extends Debt> debts) {
    if (debts.isEmpty() || debts.size() > takers.size()) {
      return debts.isEmpty();
    }
    if (debts.size() == 1) {
      return any(takers, debts.get(0).value(), Long.MIN_VALUE, debts.get(0).deadline());
    }
    List<Debt> sorted = new ArrayList<>(debts);
    sorted.sort(BY_DEADLINE);
    boolean[] used = new boolean[takers.size()];
    for (Debt debt : sorted) {
      int payer = payer(debt, used);
      if (payer < 0) {
        return false;
      }
      used[payer] = true;
    }
    return true;
  }

  private int payer(Debt debt, boolean[] used) {
    int fallback = -1;
    for (int i = 0; i < used.length && takers.get(i).start < debt.deadline(); i++) {
      if (used[i]) {
        continue;
      }
      if (wild(takers.get(i))) {
        fallback = i;
      } else if (debt.value().equals(takers.get(i).value)) {
        return i;
      }
    }
    return fallback;
  }
}
