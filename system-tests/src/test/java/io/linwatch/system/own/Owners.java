package io.linwatch.system.own;

import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ThreadLocalRandom;

/** Depends on the current thread. Racy: check, then put. */
class Owners {
  private final ConcurrentMap<String, Thread> owners = new ConcurrentHashMap<>();

  boolean acquire(String key) {
    if (!Traffic.RACY) {
      return owners.putIfAbsent(key, Thread.currentThread()) == null;
    } else if (owners.containsKey(key)) {
      return false;
    }
    Traffic.effect();
    owners.put(key, Thread.currentThread());
    return true;
  }

  void release(String key) {
    if (!owners.remove(key, Thread.currentThread())) {
      throw new IllegalMonitorStateException(Thread.currentThread().getName() + " lacks " + key);
    }
  }

  static final class Load implements Traffic.Requests {
    private final Owners owners = new Owners();

    @Override
    public void next(ThreadLocalRandom random) {
      if (owners.acquire("k") || random.nextInt(4) == 0) {
        Traffic.effect();
        owners.release("k");
      }
    }
  }
}
