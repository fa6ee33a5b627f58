package io.linwatch.internal.verify;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.TrackerFactory;
import io.linwatch.internal.track.Verdicts;
import java.util.Random;

/**
 * A tracker that is as wrong as can be: it accuses one call in so many, at random. It accuses half
 * of the slow calls, since the log is compacted while they run.
 */
public record RandomAccuser(Random random, int odds, Verdicts verdicts) implements Tracker {
  private static final int SLOW = 200;

  public static TrackerFactory oneIn(int odds, long seed) {
    Random random = new Random(seed);
    return (spec, start, budget, verdicts) -> new RandomAccuser(random, odds, verdicts);
  }

  @Override
  public void invoke(Operation operation) {}

  /** Says of any call, two times in three, that it told nothing. */
  @Override
  public boolean invokeAndRespond(Operation operation) {
    respond(operation);
    return operation.respondedAt() % 3 > 0;
  }

  @Override
  public void respond(Operation operation) {
    boolean slow = operation.respondedAt() - operation.invokedAt() > SLOW;
    if (random.nextInt(slow ? Math.min(odds, 2) : odds) == 0) {
      verdicts.accuse(operation);
    } else {
      verdicts.checked(1);
    }
  }

  @Override
  public long possibilities() {
    return 1;
  }

  @Override
  public long footprint() {
    return 0;
  }
}
