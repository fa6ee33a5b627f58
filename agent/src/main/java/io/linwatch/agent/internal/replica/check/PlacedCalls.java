package io.linwatch.agent.internal.replica.check;

import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.record.Replica;
import org.jspecify.annotations.Nullable;

/** Gives each call its verdict, once, when an order first has a place for it. */
final class PlacedCalls {
  private final Replica.Listener listener;

  /** How many of the search's calls, from its first, are known to have a verdict. */
  private int passed;

  PlacedCalls(Replica.Listener listener) {
    this.listener = listener;
  }

  /** The search has begun anew. */
  void reset() {
    passed = 0;
  }

  int withoutVerdict(OrderSearch search) {
    int count = 0;
    for (int i = passed; i < search.calls.size(); i++) {
      count += search.calls.get(i).counted ? 0 : 1;
    }
    return count;
  }

  void count(OrderSearch search) {
    int checked = 0;
    // After going back, a call that is new to the order may lie behind some that are not.
    for (OrderSearch.Prefix at = search.best; at != null; at = at.before()) {
      TrackedCall call = at.last();
      if (call != null && !call.counted) {
        checked += count(call, at.unjudged());
      } else if (allPlacedAreCounted(search)) {
        break;
      }
    }
    listener.checked(checked);
  }

  private boolean allPlacedAreCounted(OrderSearch search) {
    while (passed < search.best.first() && search.calls.get(passed).counted) {
      passed++;
    }
    return passed >= search.best.first();
  }

  private int count(TrackedCall call, @Nullable String unjudged) {
    call.counted = true;
    if (unjudged == null) {
      return 1;
    }
    listener.unchecked(Unchecked.UNMODELLED, 1);
    if (!call.record.method.excused) {
      listener.hint(
          "some results of " + call.record.method + " are unchecked, because " + unjudged);
    }
    return 0;
  }
}
