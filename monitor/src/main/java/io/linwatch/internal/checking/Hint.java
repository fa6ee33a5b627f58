package io.linwatch.internal.checking;

import io.linwatch.internal.history.History;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.verify.Effort;
import io.linwatch.internal.verify.Slices;
import io.linwatch.spec.Spec;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tells the verifier where to look, by asking a tracker about ever smaller slices. The verifier
 * takes the answer as advice, and makes the slice again itself.
 */
final class Hint {
  private final Spec<?> spec;
  private final TrackerFactory trackers;
  private final Effort effort;

  Hint(Spec<?> spec, TrackerFactory trackers, Effort effort) {
    this.spec = spec;
    this.trackers = trackers;
    this.effort = effort;
  }

  /**
   * The values without which a collection's history still looks wrong; none if it never does. It
   * leaves most of the effort to the search.
   */
  Set<?> needlessValues(History history) {
    long share = effort.left() / 3;
    Effort own = new Effort(share, () -> !effort.spend(0));
    Set<?> needless = needlessValues(history, own);
    effort.spend(share - own.left());
    return needless;
  }

  private Set<?> needlessValues(History history, Effort own) {
    if (!(spec instanceof CollectionSpec<?> collection) || !looksWrong(history, own)) {
      return Set.of();
    }
    Set<@Nullable Object> values = new LinkedHashSet<>();
    history.operations().forEach(call -> values.add(Slices.value(collection, call)));
    values.remove(null);
    History[] shortest = {history};
    return Halving.mostOf(
        values,
        own,
        gone -> {
          History slice = Slices.withoutValues(collection, shortest[0], gone);
          boolean still = looksWrong(slice, own);
          shortest[0] = still ? slice : shortest[0];
          return still;
        });
  }

  private boolean looksWrong(History slice, Effort own) {
    Tally tally = new Tally();
    if (own.spend(slice.operations().size())) {
      Replay.feed(slice, trackers.create(spec, slice.start(), Budget.ONLINE, tally), true);
    }
    return tally.foundFault();
  }
}
