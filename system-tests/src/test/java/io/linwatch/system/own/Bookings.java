package io.linwatch.system.own;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Counts and searches a concurrent collection before it adds to it. Racy: no lock. */
class Bookings {
  private final Map<Integer, Integer> roomByGuest = new ConcurrentHashMap<>();

  boolean book(int guest, int room) {
    if (Traffic.RACY) {
      return tryBook(guest, room);
    }
    synchronized (this) {
      return tryBook(guest, room);
    }
  }

  private boolean tryBook(int guest, int room) {
    if (roomByGuest.size() >= 2 || roomByGuest.values().stream().anyMatch(taken -> taken == room)) {
      return false;
    }
    Traffic.effect();
    roomByGuest.put(guest, room);
    return true;
  }

  synchronized void leave(int room) {
    roomByGuest.values().removeIf(taken -> taken == room);
  }

  static final class Load implements Traffic.Requests {
    private final Bookings bookings = new Bookings();

    @Override
    public void next(ThreadLocalRandom random) {
      if (random.nextInt(3) == 0) {
        bookings.leave(random.nextInt(3));
      } else {
        bookings.book(random.nextInt(99), random.nextInt(3));
      }
    }
  }
}
