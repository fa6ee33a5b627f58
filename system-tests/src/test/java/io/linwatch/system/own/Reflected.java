package io.linwatch.system.own;

import java.lang.reflect.Field;
import java.util.concurrent.ThreadLocalRandom;

/** Correct. Its private field is set by reflection. */
class Reflected {
  private long total;

  long spend(long amount) {
    Traffic.effect();
    synchronized (this) {
      total += amount;
      return total;
    }
  }

  static final class Load implements Traffic.Requests {
    private final Reflected reflected = new Reflected();

    @Override
    public void next(ThreadLocalRandom random) throws ReflectiveOperationException {
      if (reflected.spend(1) % 100 == 0) {
        Field total = Reflected.class.getDeclaredField("total");
        total.setAccessible(true);
        synchronized (reflected) {
          total.setLong(reflected, 1);
        }
      }
    }
  }
}
