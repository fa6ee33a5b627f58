package io.linwatch.simulator;

import io.linwatch.Monitor;
import io.linwatch.Recording;
import io.linwatch.Violation;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.spec.Spec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of a {@link Simulator}: its rounds, and the verdict on them. */
final class Simulation<T> {
  /** If no call has returned in so many rounds, none will. */
  private static final int BARREN_ROUNDS = 100;

  private final Supplier<T> factory;
  private final Spec<?> spec;
  private final Scenario<T> scenario;
  private final long seed;
  private final Queue<Violation> violations = new ConcurrentLinkedQueue<>();
  private final Monitor monitor;
  private long rounds;
  private long completed;

  Simulation(Supplier<T> factory, Spec<?> spec, Scenario<T> scenario, long seed, Path reports) {
    this.factory = factory;
    this.spec = spec;
    this.scenario = scenario;
    this.seed = seed;
    this.monitor =
        Monitor.builder()
            .waitWhenFull(true)
            .showValues(true)
            .reports(reports)
            .onViolation(violations::add)
            .build();
  }

  /** Runs until either limit; a time of zero is no limit. */
  Simulator.Result run(long operations, Duration time, Duration timeout) {
    try (monitor;
        Threads threads = new Threads(timeout)) {
      AssertionError mishap = null;
      try {
        Random random = new Random(seed);
        long start = System.nanoTime();
        do {
          round(threads, random);
        } while (violations.isEmpty()
            && completed < operations
            && (completed > 0 || rounds < BARREN_ROUNDS)
            && (time.isZero() || Duration.ofNanos(System.nanoTime() - start).compareTo(time) < 0));
      } catch (AssertionError thrownOrHung) {
        mishap = thrownOrHung;
      }
      monitor.flush();
      return verdict(mishap);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw failure("The simulation was interrupted.", e);
    }
  }

  private void round(Threads threads, Random random) throws InterruptedException {
    List<List<List<Step<T>>>> phases = scenario.draw(random);
    T object = factory.get();
    Recording history = monitor.record(object.getClass().getName(), spec);
    Worker.Target<T> target = step -> call(step, object, history);
    rounds++;
    for (List<List<Step<T>>> phase : phases) {
      completed +=
          threads.run(
              phase.stream()
                  .map(steps -> new Worker<>(blockingAsSpecified(steps), target))
                  .toList());
    }
  }

  private List<Step<T>> blockingAsSpecified(List<Step<T>> steps) {
    return steps.stream()
        .map(step -> BuiltIns.waits(spec, step.operation()) ? step.blocking() : step)
        .toList();
  }

  /** A call that throws anything but an interrupt stays pending, since its effect is not known. */
  private static <T> void call(Step<T> step, T object, Recording history) throws Exception {
    Object key = step.key();
    Recording.Call call =
        key == null
            ? history.invoke(step.operation(), step.argument())
            : history.invoke(step.operation(), key, step.argument());
    try {
      call.returned(step.body().call(object));
    } catch (InterruptedException unblocked) {
      call.hadNoEffect();
      throw unblocked;
    }
  }

  /** A violation comes first, because it may be why a later call threw or hung. */
  private Simulator.Result verdict(@Nullable AssertionError mishap) {
    if (monitor.violations() > 0) {
      Violation first = violations.peek();
      throw failure(first == null ? "A history is not linearizable." : first.toString(), mishap);
    }
    if (mishap != null) {
      throw failure(String.valueOf(mishap.getMessage()), mishap);
    }
    if (completed == 0) {
      throw failure("No call returned, so nothing was checked: every one stayed blocked.", null);
    }
    long unchecked = monitor.unchecked().values().stream().mapToLong(Long::longValue).sum();
    if (monitor.checked() == 0 || 2 * unchecked > completed) {
      throw failure(
          ("Less than half of the %d operations could be checked. Unchecked, by reason: %s. For"
                  + " too_many_states, use fewer threads or calls per thread. For error, see the log.")
              .formatted(completed, monitor.unchecked()),
          null);
    }
    return new Simulator.Result(rounds, monitor.checked(), unchecked);
  }

  private AssertionError failure(String message, @Nullable Throwable cause) {
    return new AssertionError(
        "%s\n(seed %d, after %d rounds)".formatted(message, seed, rounds), cause);
  }
}
