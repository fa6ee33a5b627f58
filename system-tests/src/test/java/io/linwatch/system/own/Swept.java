package io.linwatch.system.own;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Correct. A thread of its own empties its set, and a static method resets its limit. */
class Swept {
  private final Set<Integer> recent = ConcurrentHashMap.newKeySet();
  private final AtomicLong accepted = new AtomicLong();
  private volatile int limit = 5;

  Swept() {
    Traffic.regularly(() -> recent.removeIf(id -> id % 2 == 0));
  }

  static void tune(Swept swept, int limit) {
    swept.limit = limit;
  }

  long accept(int id) {
    boolean fresh = id < limit && recent.add(id);
    Traffic.effect();
    return fresh ? accepted.incrementAndGet() : -1;
  }

  static final class Load implements Traffic.Requests {
    private final Swept swept = new Swept();

    @Override
    public void next(ThreadLocalRandom random) {
      tune(swept, random.nextInt(10));
      swept.accept(random.nextInt(10));
    }
  }
}
