package io.linwatch.internal.track.order;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.OperationType.End;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.LengthBound;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import io.linwatch.internal.track.order.Linearizer.Ending;
import io.linwatch.internal.track.order.SearchCall.Kind;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tracks a deque, or a queue with a capacity. A call is checked once an order of all calls up to
 * its response has been found.
 *
 * <p>Knowing later results can only make the search fail sooner. So after a failure it goes on one
 * response at a time, and the response that it then cannot pass is the one to blame. Results that
 * the window shows early are never read.
 */
public final class OrderTracker implements Tracker {
  private static final int BATCH = 1_024;

  /** So many rounds can always be undone, besides those that a guess or a slow call may need. */
  private static final int KEPT = 256;

  private static final int MOST_KEPT = 1 << 17;
  private static final int SLOTS = 64;

  /** A call, its operation and its move. */
  private static final int BYTES_PER_CALL = 280;

  private final CollectionSpec<?> spec;
  private final Budget budget;
  private final Verdicts verdicts;

  /** The calls that have not responded, by the low bits of their positions. */
  private @Nullable SearchCall[] pending = new SearchCall[SLOTS];

  /** Those whose slots were taken. */
  private final PendingCalls<SearchCall> displaced = new PendingCalls<>();

  /** It is small at first and after a failure, so that each of many costs little. */
  private int batch = 16;

  private int pendingRemovals;
  private int insertions;

  private Linearizer search;
  private Retries retries;
  private LengthBound length;
  private int epoch;
  private boolean bounded;

  /** The last round whose call has its verdict. */
  private long judged;

  /** Whether the last call to return an element was unjudged. Insertions then prove little. */
  private boolean learning;

  /** Whether a trim lost the state. The next verdict is then unchecked, so the loss is counted. */
  private boolean trimmed;

  /** The last round that left nothing held. */
  private long emptyIn;

  public OrderTracker(CollectionSpec<?> spec, Start start, Budget budget, Verdicts verdicts) {
    this.spec = spec;
    this.budget = budget;
    this.verdicts = verdicts;
    beginEpoch(start.known() ? 0 : start.atMost());
  }

  private void beginEpoch(long unknown) {
    long most = Math.min(unknown, spec.bounded() ? spec.capacity() : LengthBound.UNLIMITED);
    search = new Linearizer(new HeldInRow(spec, most));
    retries = new Retries(search, budget);
    length = new LengthBound(most);
    bounded = false;
    judged = 0;
    emptyIn = 0;

    learning = most > 0 && spec.family() == Family.QUEUE;
  }

  @Override
  public void invoke(Operation operation) {
    SearchCall call = begin(operation);
    pendingRemovals += call.type.removes() ? 1 : 0;
    int slot = (int) operation.invokedAt() & (SLOTS - 1);
    if (pending[slot] == null) {
      pending[slot] = call;
    } else {
      displaced.add(operation.invokedAt(), call);
    }
  }

  @Override
  public void respond(Operation operation) {
    int slot = (int) operation.invokedAt() & (SLOTS - 1);
    SearchCall call = pending[slot];
    if (call != null && call.operation.invokedAt() == operation.invokedAt()) {
      pending[slot] = null;
    } else {
      call = displaced.remove(operation.invokedAt());
    }
    pendingRemovals -= call.type.removes() ? 1 : 0;
    end(call);
  }

  @Override
  public boolean invokeAndRespond(Operation operation) {
    end(begin(operation));
    return false;
  }

  private SearchCall begin(Operation operation) {
    OperationType type = spec.typeOf(operation);
    SearchCall call = new SearchCall(operation, type, type.end() == End.FRONT, search.nextRound());
    call.overlapping = -insertions;

    search.invoked.add(call);
    return call;
  }

  private void end(SearchCall call) {
    if (call.type.inserts()) {
      insertions++;
      if (call.value == null
          && call.operation.status() == Status.OK
          && !call.type.refused(call.operation)) {
        throw CollectionSpec.needsValue(call.operation);
      }
    }
    call.overlapping += insertions + pendingRemovals;
    search.responded.add(call);
    if (search.nextRound() - search.horizon > batch) {
      batch = Math.min(2 * batch, BATCH);
      // The last calls wait for the results of those beside them, and of those that follow them
      // out.
      long turnover = search.held.guessedIn >= search.oldest ? 3L * search.held.size : 0;
      judgeAllBut((int) Math.min(2L * batch, batch / 4 + turnover));
    }
  }

  @Override
  public void settle() {
    judgeAllBut(0);
  }

  private void judgeAllBut(int last) {
    // Up to this round, the responses are shown one at a time.
    long careful = 0;
    while (judged + 1 + last < search.nextRound()) {
      boolean single = judged < careful || judged + 2 == search.nextRound();
      long end = single ? judged + 1 : search.nextRound() - 1 - last;
      search.goal = end;
      boolean shown = search.showUpTo(single ? end : end + last);
      Ending ending = shown ? retries.solve(single) : Ending.STOPPED;
      if (ending == Ending.FOUND) {
        judgeUpTo(end);
      } else if (single) {
        batch = 4;
        careful = 0;
        careful = 0;
        fail(search.dueIn(end), ending);
      } else {
        careful = search.horizon;
        last = 0;
        if (shown) {
          judgeUpTo(Math.min(retries.blockedIn, end) - 1);
        }

        search.hideAfter(judged);
      }
    }
    forgetOldRounds();
  }

  private void judgeUpTo(long end) {
    int checked = 0;
    while (judged < end) {
      SearchCall call = search.dueIn(++judged);
      if (call.kind == Kind.LIMIT) {
        continue;
      }
      length.count(call.operation, call.type, !call.inherited);
      if (call.kind == Kind.EMPTY) {
        length.limit(call.overlapping, 0);
      }
      emptyIn = length.held() <= 0 ? judged : emptyIn;
      if (call.kind != Kind.ADD && call.required) {
        learning = call.unjudged;
      }
      if (call.operation.status() == Status.UNKNOWN) {
        verdicts.unchecked(Unchecked.UNKNOWN_EFFECT, 1);
      } else if (call.inherited || trimmed || (learning && call.required)) {
        trimmed = false;
        verdicts.unchecked(Unchecked.UNKNOWN_STATE, call.operation);
      } else {
        checked++;
      }
    }
    verdicts.checked(checked);
  }

  private void fail(SearchCall call, Ending ending) {
    judged++;
    boolean slow = call.first < search.oldest;
    if (call.kind == Kind.LIMIT) {
      startOver();
      return;
    } else if (ending == Ending.EXHAUSTED
        && (search.oldest == 1
            || (search.held.guessedIn < 0 && call.first >= search.oldest + KEPT / 2))) {
      verdicts.accuse(call.operation);
    } else {
      verdicts.unchecked(Unchecked.TOO_MANY_STATES, call.operation);
      if (slow && call.move == null && call.kind != Kind.ADD && call.kind != Kind.TAKE) {
        // It changed nothing, and may have fitted at a moment that is forgotten.
        call.kind = Kind.NOTHING;
        if (retries.solve(true) == Ending.FOUND) {
          return;
        }
      }
    }
    length.count(call.operation, call.type, false);
    if (call.type.inserts()) {
      length.allowOneMore();
    }
    startOver();
  }

  /** Forgets what is held, but not how much. Calls that are running may have had their effect. */
  private void startOver() {
    Linearizer old = search;
    long cut = judged;
    List<SearchCall> later =
        old.responded.subList((int) (cut + 1 - old.oldest), old.responded.size());
    List<SearchCall> calls = pendingCalls();
    calls.addAll(later);
    calls.removeIf(call -> call.kind == Kind.LIMIT);
    calls.sort(Comparator.comparingLong(call -> call.first));
    epoch++;
    beginEpoch(
        length.most((int) calls.stream().filter(c -> c.first <= cut && c.type.inserts()).count()));
    later.stream().filter(call -> call.kind != Kind.LIMIT).forEach(search.responded::add);
    for (SearchCall call : calls) {
      call.restartAfter(cut);
      search.invoked.add(call);
    }
  }

  private List<SearchCall> pendingCalls() {
    List<SearchCall> calls = displaced.toList();
    for (SearchCall call : pending) {
      if (call != null) {
        calls.add(call);
      }
    }
    return calls;
  }

  private void forgetOldRounds() {
    long start = judged - KEPT;
    if (start < search.oldest + KEPT / 2) {
      return;
    }
    pending = pending.clone();
    if (search.held.guessedIn >= search.oldest) {
      start -= 6 * (search.held.size + Math.min(search.held.unseen.doubt(), KEPT));
    }
    for (SearchCall call : pendingCalls()) {
      // A parked removal has taken nothing while nothing was held, unless it has a move.
      long since = call.type.removes() ? Math.max(call.first, emptyIn - KEPT) : call.first;
      start = Math.min(start, call.move == null ? since : Math.min(since, call.move.round));
    }
    start = Math.max(start, judged - Math.min(MOST_KEPT, 8L * budget.possibilities() + KEPT));
    if (start > search.oldest + (judged - search.oldest) / 4) {
      search.forgetBefore(start);
      if (search.held.guessedIn + KEPT < emptyIn) {
        search.held.guessedIn = -1;
      }
    }
  }

  @Override
  public boolean wantsBound() {
    return !bounded && search.held.unseen.doubt() > 0;
  }

  @Override
  public int epoch() {
    return epoch;
  }

  @Override
  public void bound(long elements) {
    int promisedFor = epoch;
    settle();
    if (epoch == promisedFor && elements < LengthBound.UNLIMITED) {
      bounded = true;
      length.limit(elements + length.added(), pendingRemovals);
      OperationType type = spec.type(spec.types().get(1).name());
      SearchCall limit = begin(new Operation("", type.name(), null, null));
      limit.kind = Kind.LIMIT;
      limit.value = elements;
      search.responded.add(limit);
      settle();
    }
  }

  @Override
  public long possibilities() {
    return 1;
  }

  @Override
  public long footprint() {
    long calls = (long) search.held.size + search.responded.size() + search.others.size();
    return 1_200 + BYTES_PER_CALL * calls;
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      settle();
      search.forgetBefore(judged + 1);
    }
    if (footprint() > bytes && search.held.size > 0) {
      startOver();
      trimmed = true;
    }
  }
}
