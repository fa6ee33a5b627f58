package io.linwatch.system.services;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Shows Guava's issue 2131, with or without the agent: a thread that waited for another's load gets
 * the value before it is stored, and then does not find it in a cache that never evicts.
 */
public final class GuavaLoadRace {
  private GuavaLoadRace() {}

  public static void main(String[] args) throws InterruptedException {
    Cache<Integer, String> cache = CacheBuilder.newBuilder().build();
    AtomicInteger missed = new AtomicInteger();
    AtomicInteger next = new AtomicInteger();
    Threads.run(
        3,
        1,
        (thread, round) -> {
          for (int key = 0; missed.get() < 20 && key < 1_000_000; key = next.get()) {
            cache.get(
                key,
                () -> {
                  LockSupport.parkNanos(50_000);
                  return "value";
                });
            missed.addAndGet(cache.getIfPresent(key) == null ? 1 : 0);
            next.compareAndSet(key, key + 1);
          }
        });
    System.out.println("missed " + missed);
  }
}
