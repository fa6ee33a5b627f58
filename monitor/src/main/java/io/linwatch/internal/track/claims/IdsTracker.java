package io.linwatch.internal.track.claims;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.PendingCalls;
import io.linwatch.internal.history.Unchecked;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.Ranks;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tracks {@link IdsSpec}. Ids are linearizable exactly if none comes twice and, if they must rise,
 * each is above all that were returned before its call began.
 *
 * <p>It remembers the latest ids in two sets, and drops the older set when the newer is full.
 */
public final class IdsTracker implements Tracker {
  /** Both sets together cover as many calls as the verifier's log does. */
  private static final int MOST_ONLINE = 16_384;

  private static final int ID_BYTES = 80;

  private final boolean rising;
  private final Verdicts verdicts;
  private int most;
  private Set<Object> newer = new HashSet<>();
  private Set<Object> older = Set.of();
  private @Nullable Object highest;

  /** For each running call, the highest id when it began. */
  private final PendingCalls<Object> floors = new PendingCalls<>();

  public IdsTracker(IdsSpec spec, Budget budget, Verdicts verdicts) {
    this.verdicts = verdicts;
    rising = spec.rising();
    most =
        budget.keys() == Integer.MAX_VALUE
            ? Integer.MAX_VALUE
            : Math.min(budget.keys(), MOST_ONLINE);
  }

  @Override
  public void invoke(Operation call) {
    if (highest != null) {
      floors.add(call.invokedAt(), highest);
    }
  }

  @Override
  public void respond(Operation call) {
    Object floor = floors.removeIfHere(call.invokedAt());
    Object id = call.status() == Status.OK ? call.result() : null;
    if (call.status() == Status.UNKNOWN || call.inherited()) {
      verdicts.unchecked(call.inherited() ? Unchecked.UNKNOWN_STATE : Unchecked.UNKNOWN_EFFECT, 1);
    } else if (id == null) {
      verdicts.checked(1);
    } else if (older.contains(id)
        || !newer.add(id)
        || (floor != null && Ranks.compare(id, floor) <= 0)) {
      // A source that has gone back would otherwise be accused at every call.
      forget();
      highest = null;
      floors.clear();
      verdicts.accuse(call);
    } else {
      remember(id);
      verdicts.checked(1);
    }
  }

  private void remember(Object id) {
    if (rising && (highest == null || Ranks.compare(id, highest) > 0)) {
      highest = id;
    }
    if (newer.size() >= most) {
      older = newer;
      newer = new HashSet<>(2 * most);
    }
  }

  private void forget() {
    older = Set.of();
    newer = new HashSet<>();
  }

  @Override
  public long possibilities() {
    return 1;
  }

  @Override
  public long footprint() {
    return ID_BYTES * (4L + older.size() + newer.size());
  }

  @Override
  public void trim(long bytes) {
    if (footprint() > bytes) {
      most = (int) Math.max(64, Math.min(most, bytes / ID_BYTES / 2));
      forget();
    }
  }
}
