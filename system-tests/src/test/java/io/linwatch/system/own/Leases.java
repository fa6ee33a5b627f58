package io.linwatch.system.own;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** Makes objects on demand, and keeps them by identity. Racy: it lends one twice. */
class Leases {
  static final class Lease {
    boolean broken;
  }

  private final Deque<Lease> idle = new ArrayDeque<>();
  private final Set<Lease> lent = new HashSet<>();

  Lease borrow() {
    Lease lease;
    synchronized (this) {
      lease = Traffic.RACY ? idle.peek() : idle.poll();
      lease = lease == null ? new Lease() : lease;
      lent.add(lease);
    }
    Traffic.effect();
    if (Traffic.RACY) {
      synchronized (this) {
        idle.remove(lease);
      }
    }
    return lease;
  }

  synchronized boolean giveBack(Lease lease) {
    return lent.remove(lease) && !lease.broken && idle.add(lease);
  }

  static final class Load implements Traffic.Requests {
    private final Leases leases = new Leases();

    @Override
    public void next(ThreadLocalRandom random) {
      Lease lease = leases.borrow();
      lease.broken = random.nextInt(8) == 0;
      leases.giveBack(lease);
    }
  }
}
