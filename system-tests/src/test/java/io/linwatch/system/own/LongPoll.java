package io.linwatch.system.own;

import java.util.concurrent.ThreadLocalRandom;

/** Correct. Its callers wait for a change, count themselves while they do, and are interrupted. */
class LongPoll {
  private long version;
  private int waiting;

  synchronized void change() {
    version++;
    notifyAll();
  }

  synchronized long awaitChange(boolean counted) throws InterruptedException {
    long seen = version;
    long deadline = System.nanoTime() + 3_000_000;
    waiting += counted ? 1 : 0;
    try {
      while (version == seen && System.nanoTime() < deadline) {
        wait(1);
      }
      return version - seen;
    } finally {
      waiting -= counted ? 1 : 0;
    }
  }

  synchronized int waiting() {
    return waiting;
  }

  static final class Load implements Traffic.Requests {
    private final LongPoll poll = new LongPoll();

    @Override
    public void next(ThreadLocalRandom random) throws InterruptedException {
      switch (random.nextInt(4)) {
        case 0 -> poll.change();
        case 1 -> poll.waiting();
        default -> {
          if (random.nextInt(20) == 0) {
            Thread.currentThread().interrupt();
          }
          try {
            poll.awaitChange(random.nextInt(8) == 0);
          } finally {
            Thread.interrupted();
          }
        }
      }
    }
  }
}
