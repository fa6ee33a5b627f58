package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Makes small concurrent histories from a seed: true runs, and runs with a result or two changed.
 */
public final class SmallHistories {
  /**
   * A history, and how to feed it.
   *
   * @param early the operations whose results are known at their invocations
   * @param corrupted false if the history is linearizable by construction
   */
  public record Sample(History history, Set<Operation> early, boolean corrupted) {
    @Override
    public String toString() {
      return history.operations().stream()
          .map(operation -> operation + (early.contains(operation) ? " (known early)" : ""))
          .collect(Collectors.joining("\n  ", history.start() + "\n  ", ""));
    }
  }

  private final BuiltIn<?> spec;
  private final Random random;
  private final RandomThreads<?> threads;

  private SmallHistories(BuiltIn<?> spec, List<String> names, Random random) {
    this.spec = spec;
    this.random = random;
    RandomCalls calls = RandomCalls.keepingPromises(spec, mix(names, random), random);
    threads = new RandomThreads<>(spec, calls, random, 1 + random.nextInt(5));
    threads.mishapOdds = random.nextBoolean() ? 10 : 0;
  }

  /** A history of at most {@code size} calls of the named operations, and any inherited ones. */
  public static Sample generate(
      BuiltIn<?> spec, Collection<String> names, long seed, int size, boolean knownStart) {
    return new SmallHistories(spec, List.copyOf(names), random(seed)).sample(size, knownStart);
  }

  /** A linearizable history from the initial state, in which so many threads are always busy. */
  public static History busy(BuiltIn<?> spec, Collection<String> names, int count, int size) {
    Random random = new Random(size);
    RandomCalls calls = RandomCalls.keepingPromises(spec, List.copyOf(names), random);
    RandomThreads<?> threads = new RandomThreads<>(spec, calls, random, count);
    threads.run(size);
    for (int step = 0; step < 3 * count; step++) {
      threads.advance(step % count);
    }
    return new History(Start.INITIAL, threads.operations);
  }

  /** Neighbouring seeds would give {@link Random} nearly the same first draws. */
  static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  /** Each history favours a few operations, so that rare combinations come up. */
  static List<String> mix(List<String> names, Random random) {
    List<String> mix = new ArrayList<>(random.nextBoolean() ? names : List.of());
    for (int i = 0; i < 5; i++) {
      mix.add(names.get(random.nextInt(names.size())));
    }
    return mix;
  }

  private Sample sample(int size, boolean knownStart) {
    List<Operation> operations = threads.operations;
    Start start = knownStart ? Start.INITIAL : hiddenPast();
    threads.run(Math.max(operations.size() + 1, size - random.nextInt(size / 2 + 1)));
    advance(random.nextInt(4) == 0 ? random.nextInt(6) : 60);
    boolean corrupted = random.nextInt(3) > 0;
    for (int times = corrupted ? 1 + random.nextInt(2) : 0; times > 0; times--) {
      threads.corrupt(operations);
    }
    threads.stop();
    return new Sample(new History(start, operations), someEarly(operations, random), corrupted);
  }

  /** None, half or all of the operations that respond. */
  static Set<Operation> someEarly(List<Operation> operations, Random random) {
    Set<Operation> early = new HashSet<>();
    int share = random.nextInt(3);
    for (Operation operation : operations) {
      if (operation.respondedAt() != Operation.NEVER && random.nextInt(2) < share) {
        early.add(operation);
      }
    }
    return early;
  }

  /** Runs calls that the history will not show. Those still running are inherited. */
  private Start hiddenPast() {
    threads.run(random.nextInt(7));
    advance(random.nextInt(20));
    threads.operations.removeIf(operation -> operation.respondedAt() != Operation.NEVER);
    threads.operations.forEach(Operation::inherit);
    return spec instanceof CollectionSpec && random.nextBoolean()
        ? Start.holdingAtMost((long) threads.held() + random.nextInt(2))
        : Start.UNKNOWN;
  }

  private void advance(int steps) {
    for (int step = 0; step < steps; step++) {
      threads.advance(random.nextInt(threads.count()));
    }
  }
}
