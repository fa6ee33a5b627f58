package io.linwatch.system.own;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ThreadLocalRandom;

/** Correct. It is named like a queue, but drops its oldest element. */
class Latest {
  private final Deque<Integer> items = new ArrayDeque<>();

  synchronized void enqueue(int item) {
    items.add(item);
    if (items.size() > 2) {
      items.remove();
    }
  }

  synchronized Integer dequeue() {
    return items.poll();
  }

  synchronized int size() {
    return items.size();
  }

  static final class Load implements Traffic.Requests {
    private final Latest latest = new Latest();

    @Override
    public void next(ThreadLocalRandom random) {
      if (random.nextInt(4) == 0) {
        latest.dequeue();
      } else {
        latest.enqueue(random.nextInt());
      }
    }
  }
}
