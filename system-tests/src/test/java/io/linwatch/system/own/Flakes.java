package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Reads the clock again on each try of a compare-and-set. Racy: it sets without comparing. */
class Flakes {
  private final AtomicLong last = new AtomicLong();

  long issue() {
    while (true) {
      long before = last.get();
      long next = Math.max(before + 1, System.currentTimeMillis() << 8);
      Traffic.effect();
      if (Traffic.RACY) {
        last.set(next);
        return next;
      } else if (last.compareAndSet(before, next)) {
        return next;
      }
    }
  }

  static final class Load implements Traffic.Requests {
    private final Flakes flakes = new Flakes();

    @Override
    public void next(ThreadLocalRandom random) {
      flakes.issue();
    }
  }
}
