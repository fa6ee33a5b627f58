package io.linwatch.system.own;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;

/**
 * Correct. It is interrupted at its lock, logs what it returns, swaps a value that its caller read,
 * hands out an enum set, and has a private method that a scheduler calls.
 */
class Timeouts {
  private final ReentrantLock lock = new ReentrantLock();
  private final Map<String, Integer> counts = new HashMap<>();
  private final AtomicReference<String> tag = new AtomicReference<>("0");
  private final Set<TimeUnit> units = EnumSet.of(TimeUnit.DAYS);

  Timeouts() {
    Traffic.regularly(this::reset);
  }

  Map<String, Integer> count(String key, Consumer<String> log) throws InterruptedException {
    lock.lockInterruptibly();
    try {
      counts.merge(key, units.size(), Integer::sum);
      Map<String, Integer> copy = new HashMap<>(counts);
      Traffic.effect();
      log.accept("now " + copy);
      return copy;
    } finally {
      lock.unlock();
    }
  }

  private void reset() {
    lock.lock();
    try {
      counts.clear();
    } finally {
      lock.unlock();
    }
  }

  String tag() {
    return tag.get();
  }

  boolean retag(String seen, int next) {
    return tag.compareAndSet(seen, "t" + next);
  }

  Set<TimeUnit> units() {
    return units;
  }

  static final class Load implements Traffic.Requests {
    private final Timeouts timeouts = new Timeouts();

    @Override
    public void next(ThreadLocalRandom random) throws InterruptedException {
      switch (random.nextInt(40)) {
        case 0 -> timeouts.retag(timeouts.tag(), random.nextInt());
        case 1 -> timeouts.units().add(TimeUnit.HOURS);
        case 2 -> timeouts.units().remove(TimeUnit.HOURS);
        case 3 -> Thread.currentThread().interrupt();
        default -> {}
      }
      timeouts.count("k" + random.nextInt(2), line -> {});
    }
  }
}
