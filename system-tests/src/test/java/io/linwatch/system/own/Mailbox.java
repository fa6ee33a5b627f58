package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * An array, a lock and two conditions, with a consumer that always waits. Racy: it reads the slot
 * late.
 */
class Mailbox {
  private final ReentrantLock lock = new ReentrantLock();
  private final Condition filled = lock.newCondition();
  private final Condition emptied = lock.newCondition();
  private final long[] slots = new long[1];
  private int count;

  boolean send(long message, long millis) throws InterruptedException {
    lock.lock();
    try {
      for (long nanos = TimeUnit.MILLISECONDS.toNanos(millis);
          count == slots.length;
          nanos = emptied.awaitNanos(nanos)) {
        if (nanos <= 0) {
          return false;
        }
      }
      slots[count++] = message;
      filled.signal();
      return true;
    } finally {
      lock.unlock();
    }
  }

  long receive() throws InterruptedException {
    lock.lock();
    try {
      while (count == 0) {
        filled.await();
      }
      count--;
      emptied.signal();
      if (!Traffic.RACY) {
        return slots[count];
      }
    } finally {
      lock.unlock();
    }
    Traffic.effect();
    return slots[0];
  }

  static final class Load implements Traffic.Requests {
    private final Mailbox mailbox = new Mailbox();

    Load() {
      Traffic.background(this::consume);
      Traffic.background(this::consume);
    }

    private void consume() {
      try {
        while (true) {
          mailbox.receive();
        }
      } catch (InterruptedException e) {
        throw new AssertionError(e);
      }
    }

    @Override
    public void next(ThreadLocalRandom random) throws InterruptedException {
      mailbox.send(random.nextLong(), 1);
    }
  }
}
