package io.linwatch.system.own;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.ReentrantLock;

/** Correct. A call is refused because others are in progress, which no order of them explains. */
class Bulkhead {
  private final Semaphore permits = new Semaphore(2);
  private final Set<Integer> inFlight = new HashSet<>();
  private final ReentrantLock refreshing = new ReentrantLock();
  private int refreshes;

  boolean run(Runnable work) {
    if (!permits.tryAcquire()) {
      return false;
    }
    try {
      work.run();
      return true;
    } finally {
      permits.release();
    }
  }

  boolean once(int key) {
    synchronized (this) {
      if (!inFlight.add(key)) {
        return false;
      }
    }
    Traffic.effect();
    synchronized (this) {
      return inFlight.remove(key);
    }
  }

  int refresh() {
    if (!refreshing.tryLock()) {
      return -1;
    }
    try {
      Traffic.effect();
      return ++refreshes;
    } finally {
      refreshing.unlock();
    }
  }

  static final class Load implements Traffic.Requests {
    private final Bulkhead bulkhead = new Bulkhead();

    @Override
    public void next(ThreadLocalRandom random) {
      bulkhead.run(Traffic::effect);
      bulkhead.once(1);
      bulkhead.refresh();
    }
  }
}
