package io.linwatch.internal.track.batch;

import io.linwatch.internal.history.PendingCalls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * The calls that have been invoked and have not responded, each kind in the order of invocation.
 * Takers and peekers together are the <i>readers</i>. The result of one that responds later in the
 * same run of events is known; any other may return anything, or never take effect.
 */
public final class PendingByType {
  private static final Comparator<RequiredRemoval> BY_DEADLINE =
      Comparator.comparingLong(RequiredRemoval::deadline);

  public final PendingCalls<BatchCall> adders = new PendingCalls<>();
  public final PendingCalls<BatchCall> takers = new PendingCalls<>();
  public final PendingCalls<BatchCall> peekers = new PendingCalls<>();

  /** The position of the last event in this run. */
  long horizon;

  PendingByType() {}

  PendingCalls<BatchCall> of(BatchCall call) {
    return call.type.inserts() ? adders : call.type.removes() ? takers : peekers;
  }

  public List<BatchCall> all() {
    List<BatchCall> all = adders.toList();
    all.addAll(takers.toList());
    all.addAll(peekers.toList());
    return all;
  }

  void reset(List<BatchCall> calls) {
    adders.clear();
    takers.clear();
    peekers.clear();
    calls.forEach(call -> of(call).add(call.start, call));
  }

  public int size() {
    return adders.size() + takers.size() + peekers.size();
  }

  /** Whether it may be asked how the call ends. */
  public boolean known(BatchCall call) {
    return call.end <= horizon;
  }

  /** Whether the call is known to take effect. */
  public boolean sure(BatchCall call) {
    return known(call) && call.sure();
  }

  /** Whether the adder may have an effect. */
  public boolean mayAdd(BatchCall adder) {
    return adder.value != null && !(known(adder) && adder.failed());
  }

  public boolean mayRefuse(BatchCall adder) {
    return known(adder) ? adder.refused() : adder.type.offers();
  }

  public boolean mayFindEmpty(BatchCall reader) {
    return known(reader) ? reader.sure() && reader.value == null : !reader.type.waits();
  }

  /** Whether nothing is known of what the reader returns. */
  public boolean mayReturnAnything(BatchCall reader) {
    return !known(reader) || (reader.unseen() && reader.type.removes());
  }

  public boolean mayReturn(BatchCall reader, Object value) {
    return mayReturnAnything(reader) || value.equals(reader.value);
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

  private boolean any(PendingCalls<BatchCall> readers, Object value, long after, long before) {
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
   * Whether each required removal can be given a taker of its own. They are served by deadline, by
   * a taker known to return the value if there is one. That leaves the latest deadlines to the
   * takers whose results are not known, which differ only in when they were invoked.
   */
  public boolean canMeet(List<? extends RequiredRemoval> required) {
    if (required.isEmpty() || required.size() > takers.size()) {
      return required.isEmpty();
    }
    if (required.size() == 1) {
      return any(takers, required.get(0).value(), Long.MIN_VALUE, required.get(0).deadline());
    }
    List<RequiredRemoval> sorted = new ArrayList<>(required);
    sorted.sort(BY_DEADLINE);
    boolean[] used = new boolean[takers.size()];
    for (RequiredRemoval removal : sorted) {
      int takerFor = takerFor(removal, used);
      if (takerFor < 0) {
        return false;
      }
      used[takerFor] = true;
    }
    return true;
  }

  private int takerFor(RequiredRemoval removal, boolean[] used) {
    int fallback = -1;
    for (int i = 0; i < used.length && takers.get(i).start < removal.deadline(); i++) {
      if (used[i]) {
        continue;
      }
      if (mayReturnAnything(takers.get(i))) {
        fallback = i;
      } else if (removal.value().equals(takers.get(i).value)) {
        return i;
      }
    }
    return fallback;
  }
}
