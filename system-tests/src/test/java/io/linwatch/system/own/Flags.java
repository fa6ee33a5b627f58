package io.linwatch.system.own;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;

/** Correct. It hands out one of its maps, and is given another; others change both. */
class Flags {
  private final Map<String, Integer> overrides = new ConcurrentHashMap<>();
  private final Map<String, Integer> defaults;
  private final AtomicLong sum = new AtomicLong();

  Flags(Map<String, Integer> defaults) {
    this.defaults = defaults;
  }

  Map<String, Integer> overrides() {
    return overrides;
  }

  long use(String flag) {
    Integer value = overrides.get(flag);
    Traffic.effect();
    return sum.addAndGet(value != null ? value : defaults.getOrDefault(flag, 0));
  }

  static final class Load implements Traffic.Requests {
    private final Map<String, Integer> defaults = new ConcurrentHashMap<>();
    private final Flags flags = new Flags(defaults);
    private final Map<String, Integer> overrides = flags.overrides();

    @Override
    public void next(ThreadLocalRandom random) {
      switch (random.nextInt(6)) {
        case 0 -> overrides.put("f", random.nextInt(9));
        case 1 -> overrides.remove("f");
        case 2 -> defaults.put("f", random.nextInt(9));
        default -> flags.use("f");
      }
    }
  }
}
