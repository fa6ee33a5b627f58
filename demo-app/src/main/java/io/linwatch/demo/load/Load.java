package io.linwatch.demo.load;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The watched application: one thread for each role, until the plan's time or calls are up. */
public final class Load {
  private final LoadPlan plan;
  private final LongAdder calls = new LongAdder();
  private final AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
  private final List<Thread> threads;

  /** The roles on the current object. A slow thread may still be in a call on an earlier one. */
  private volatile List<Role> roles;

  private volatile boolean stopped;

  Load(LoadPlan plan) {
    this.plan = plan;
    this.roles = freshRoles(plan);
    this.threads =
        IntStream.range(0, roles.size())
            .mapToObj(i -> new Thread(() -> play(i), "worker-" + (i + 1)))
            .toList();
  }

  /** Takes the arguments of {@link LoadPlan}, and prints the number of calls made. */
  public static void main(String[] arguments) throws InterruptedException {
    LoadPlan plan = LoadPlan.parse(List.of(arguments));
    if (!plan.rest().isEmpty()) {
      throw new IllegalArgumentException("unknown option " + plan.rest().get(0));
    }
    Load load = new Load(plan);
    Long launcher = Long.getLong("demo.launcher");
    if (launcher != null) {
      ProcessHandle.of(launcher)
          .ifPresentOrElse(process -> process.onExit().thenRun(load::stop).isDone(), load::stop);
    }
    System.out.println(load.run() + " calls made");
  }

  /** Runs the plan, and returns the number of calls that completed. */
  long run() throws InterruptedException {
    long start = System.nanoTime();
    try {
      for (Thread thread : threads) {
        thread.setUncaughtExceptionHandler((unused, thrown) -> failure.compareAndSet(null, thrown));
        thread.start();
      }
      while (!stopped && failure.get() == null && !finished(System.nanoTime() - start)) {
        Thread.sleep(10);
      }
    } finally {
      stop();
    }
    for (Thread thread : threads) {
      thread.join();
    }
    if (failure.get() != null) {
      throw new IllegalStateException("A call on " + plan.subject() + " threw", failure.get());
    }
    return calls.sum();
  }

  private boolean finished(long nanos) {
    return (plan.seconds() > 0 && NANOSECONDS.toSeconds(nanos) >= plan.seconds())
        || (plan.operations() > 0 && calls.sum() >= plan.operations());
  }

  private void stop() {
    stopped = true;
    threads.forEach(Thread::interrupt);
  }

  @SuppressWarnings("ThreadPriorityCheck") // Parking would cost more than the wait.
  private void play(int index) {
    List<Role> round = roles;
    long made = 0;
    try {
      while (!stopped) {
        if (round != roles) {
          round = roles;
          made = 0;
        }
        if (!round.get(index).step(ThreadLocalRandom.current())) {
          Thread.yield();
          continue;
        }
        calls.increment();
        if (++made == plan.subject().round()) {
          roles = freshRoles(plan);
        }
      }
    } catch (InterruptedException endOfRun) {
      // The call was blocked, and had no effect.
    }
  }

  private static List<Role> freshRoles(LoadPlan plan) {
    return plan.subject().workload().apply(new Workloads(plan.faulty(), plan.yields()));
  }
}
