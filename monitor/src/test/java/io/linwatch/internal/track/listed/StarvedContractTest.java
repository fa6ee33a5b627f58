package io.linwatch.internal.track.listed;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Verdicts;

/**
 * The contract when the budget is tiny and memory is taken back all the time. The tracker then
 * presumes open calls crashed, evicts keys and loses journals, and must stay sound and honest.
 */
class StarvedContractTest extends ListedContractTest {
  private int made;

  @Override
  protected Tracker tracker(BuiltIn<?> spec, Start start, Verdicts verdicts) {
    Budget budget = new Budget(made % 2 == 0 ? 3 : 15, 1);
    Tracker tracker = new ListedTracker<>(spec, start, budget, verdicts);
    return made++ % 3 == 0 ? new Trimmed(tracker) : tracker;
  }

  @Override
  protected int histories() {
    return 200;
  }

  @Override
  protected boolean mayGiveUp(BuiltIn<?> spec, History history) {
    return true;
  }

  @Override
  protected boolean mayAccuseLate() {
    return true;
  }

  private record Trimmed(Tracker tracker) implements Tracker {
    @Override
    public void invoke(Operation operation) {
      tracker.invoke(operation);
    }

    @Override
    public void respond(Operation operation) {
      tracker.respond(operation);
      tracker.trim(0);
    }

    @Override
    public long possibilities() {
      return tracker.possibilities();
    }

    @Override
    public long footprint() {
      return tracker.footprint();
    }
  }
}
