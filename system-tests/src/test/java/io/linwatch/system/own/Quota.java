package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Correct. Another class of its package sets one of its fields. */
class Quota {
  volatile int step = 1;
  private final AtomicLong used = new AtomicLong();

  long spend() {
    int amount = step;
    Traffic.effect();
    return used.addAndGet(amount);
  }

  static final class Load implements Traffic.Requests {
    private final Quota quota = new Quota();

    @Override
    public void next(ThreadLocalRandom random) {
      if (random.nextInt(50) == 0) {
        QuotaAdmin.setStep(quota, random.nextInt(9));
      }
      quota.spend();
    }
  }
}
