package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLongArray;

/** Its total was never meant to be atomic, and the watch says so. */
class Tallies {
  private final AtomicLongArray counts = new AtomicLongArray(2);

  long hit(int index) {
    return counts.incrementAndGet(index);
  }

  long difference() {
    long first = counts.get(0);
    Traffic.effect();
    return first - counts.get(1);
  }

  static final class Load implements Traffic.Requests {
    private final Tallies tallies = new Tallies();

    @Override
    public void next(ThreadLocalRandom random) {
      tallies.hit(0);
      tallies.hit(1);
      tallies.difference();
    }
  }
}
