package io.linwatch.system.own;

import java.util.Comparator;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A priority queue with a comparator of lambdas, an enum and a superclass. Racy: peek, then poll.
 */
class Jobs extends JobCounts {
  record Job(long id, Urgency urgency) {}

  private final PriorityQueue<Job> waiting =
      new PriorityQueue<>(Comparator.comparing(Job::urgency).thenComparingLong(Job::id));

  synchronized boolean submit(long id, Urgency urgency) {
    return waiting.size() < 8 && waiting.add(new Job(id, urgency));
  }

  Optional<Job> claim() {
    Job job;
    synchronized (this) {
      job = Traffic.RACY ? waiting.peek() : waiting.poll();
      if (job != null) {
        claimed(job.urgency());
      }
    }
    Traffic.effect();
    if (Traffic.RACY) {
      synchronized (this) {
        waiting.remove(job);
      }
    }
    return Optional.ofNullable(job);
  }

  static final class Load implements Traffic.Requests {
    private final Jobs jobs = new Jobs();

    @Override
    public void next(ThreadLocalRandom random) {
      switch (random.nextInt(5)) {
        case 0, 1 ->
            jobs.submit(random.nextLong(), random.nextBoolean() ? Urgency.NOW : Urgency.LATER);
        case 2 -> jobs.summary();
        default -> jobs.claim();
      }
    }
  }
}
