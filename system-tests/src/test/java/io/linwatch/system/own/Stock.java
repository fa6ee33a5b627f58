package io.linwatch.system.own;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Helper objects, a read-write lock, streams and SLF4J. Racy: it reserves under the read lock. */
class Stock {
  private static final Logger LOG = LoggerFactory.getLogger(Stock.class);

  private static final class Item {
    int available;
  }

  private final ReadWriteLock lock = new ReentrantReadWriteLock();
  private final Map<String, Item> items = new HashMap<>();

  void restock(String sku, int count) {
    lock.writeLock().lock();
    try {
      items.computeIfAbsent(sku, unused -> new Item()).available += count;
      LOG.trace("Now {}", items);
    } finally {
      lock.writeLock().unlock();
    }
  }

  boolean reserve(String sku, int count) {
    Lock held = Traffic.RACY ? lock.readLock() : lock.writeLock();
    held.lock();
    try {
      Item item = items.get(sku);
      if (item == null || item.available < count) {
        return false;
      }
      int left = item.available - count;
      Traffic.effect();
      item.available = left;
      return true;
    } finally {
      held.unlock();
    }
  }

  Map<String, Integer> levels() {
    lock.readLock().lock();
    try {
      return items.entrySet().stream()
          .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().available));
    } finally {
      lock.readLock().unlock();
    }
  }

  static final class Load implements Traffic.Requests {
    private final Stock stock = new Stock();

    @Override
    public void next(ThreadLocalRandom random) {
      switch (random.nextInt(4)) {
        case 0 -> stock.restock("sku" + random.nextInt(2), 4);
        case 1 -> stock.levels().clear();
        default -> stock.reserve("sku" + random.nextInt(2), 1 + random.nextInt(3));
      }
    }
  }
}
