package io.linwatch.system.own;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/** Many short-lived objects, each used by a few threads. Racy: no lock. */
class Votes {
  private final Set<Integer> voters = ConcurrentHashMap.newKeySet();
  private volatile int total;

  int vote(int voter) {
    if (Traffic.RACY) {
      return count(voter);
    }
    synchronized (this) {
      return count(voter);
    }
  }

  private int count(int voter) {
    int after = total + (voters.add(voter) ? 1 : 0);
    Traffic.effect();
    total = after;
    return after;
  }

  static final class Load implements Traffic.Requests {
    private volatile Votes votes = new Votes();

    @Override
    public void next(ThreadLocalRandom random) {
      if (votes.vote(random.nextInt(50)) > 5) {
        votes = new Votes();
      }
    }
  }
}
