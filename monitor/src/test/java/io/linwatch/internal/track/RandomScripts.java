package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Makes a {@link Script} from a seed. Each draws its own habits: how many threads there are, how
 * they stall and fail, how the mix of calls shifts, and how often the monitor steps in.
 */
public final class RandomScripts {
  /**
   * A script.
   *
   * @param corrupted false if it is linearizable by construction
   */
  public record Drawn(Script script, boolean corrupted) {}

  private final BuiltIn<?> spec;
  private final Random random;
  private final List<String> mix = new ArrayList<>();
  private final RandomThreads<?> threads;
  private final int[] stalledUntil;
  private final int stallOdds;
  private final int shiftOdds;
  private final int settleOdds;
  private final int trimOdds;
  private final int measureOdds;
  private int steps;

  /** All that would pile up in a long script is made rarer, so many times. */
  private RandomScripts(BuiltIn<?> spec, Random random, int scale) {
    this.spec = spec;
    this.random = random;
    RandomCalls calls =
        new RandomCalls(spec, mix, random, RandomCalls.promisedDistinct(spec) || chance(5));
    if (scale > 1) {
      calls.widen(oneOf(1, 2, 10, 1_000), random.nextBoolean());
    }
    threads = new RandomThreads<>(spec, calls, random, oneOf(2, 2, 3, 3, 3, 4, 4, 5, 6, 9));
    threads.mishapOdds = oneOf(0, 0, 4, 10, 40) * scale;
    threads.patience = oneOf(6, 40);
    stalledUntil = new int[threads.count()];
    stallOdds = oneOf(0, 3, 6, 12, 50) * scale;
    shiftOdds = oneOf(0, 15, 60, 400) * scale;
    settleOdds = oneOf(0, 1, 3, 12 * scale);
    trimOdds = oneOf(0, 0, 0, 6, 30, 200) * scale;
    measureOdds = spec instanceof CollectionSpec ? oneOf(0, 4, 30 * scale) : 0;
  }

  /** A script with up to so many of the object's calls. */
  public static Drawn generate(BuiltIn<?> spec, long seed, int size) {
    return new RandomScripts(spec, SmallHistories.random(seed), 1 + size / 40).draw(size);
  }

  private Drawn draw(int most) {
    int size = most - random.nextInt(most / 2 + 1);
    shiftMix();
    int past = random.nextBoolean() ? random.nextInt(size / 2 + 1) : -1;
    if (past >= 0) {
      run(past, false);
      boolean counted = spec instanceof CollectionSpec && random.nextBoolean();
      monitor("start", counted ? size() : null);
      shiftMix();
    }
    run(size - Math.max(past, 0), true);
    for (int left = oneOf(3, 100, 100); left > 0; left--) {
      threads.advance(random.nextInt(threads.count()));
    }
    List<Operation> calls = new ArrayList<>(threads.operations);
    calls.removeIf(Script::isMonitors);
    boolean corrupted = random.nextInt(3) == 0;
    boolean mistimed = random.nextBoolean();
    for (int times = corrupted ? oneOf(1, 1, 2, 4) : 0; times > 0; times--) {
      if (mistimed) {
        threads.squeeze();
      } else {
        threads.corrupt(calls);
      }
    }
    threads.stop();
    Budget budget = new Budget(oneOf(3, 16, 64, 256, 256, 1_024, 1_024, 4_096), oneOf(1, 100));
    return new Drawn(
        new Script(spec, budget, threads.operations, SmallHistories.someEarly(calls, random)),
        corrupted);
  }

  /** Steps the threads until they have begun so many more calls. */
  private void run(int calls, boolean monitored) {
    for (int left = calls; left > 0; steps++) {
      int thread = random.nextInt(threads.count());
      if (thread > 0 && steps < stalledUntil[thread]) {
        continue;
      }
      int before = threads.operations.size();
      threads.step(thread);
      left -= threads.operations.size() - before;
      if (chance(stallOdds)) {
        stalledUntil[thread] = steps + random.nextInt(3 * calls * threads.count());
      }
      if (chance(shiftOdds)) {
        shiftMix();
      }
      if (monitored) {
        perhapsStepIn();
      }
    }
  }

  /** For a collection, often just one way in and one way out, so that it grows deep or drains. */
  private void shiftMix() {
    List<String> names = List.copyOf(spec.operations());
    mix.clear();
    if (spec instanceof CollectionSpec && chance(3)) {
      for (boolean adds : List.of(true, false)) {
        List<String> side = names.stream().filter(n -> spec.type(n).inserts() == adds).toList();
        String name = side.get(random.nextInt(side.size()));
        for (int weight = oneOf(1, 2, 3); weight > 0; weight--) {
          mix.add(name);
        }
      }
    } else {
      mix.addAll(SmallHistories.mix(names, random));
    }
  }

  private void perhapsStepIn() {
    if (chance(settleOdds)) {
      monitor("settle", null);
    }
    if (chance(trimOdds)) {
      monitor("trim", (long) oneOf(0, 2_000, 6_000));
    }
    if (chance(measureOdds)) {
      monitor("measure", size());
    }
    if (measureOdds > 0 && chance(4)) {
      monitor("bound", null);
    }
  }

  private Long size() {
    return (long) threads.held() + oneOf(0, 0, 1, 5);
  }

  private void monitor(String deed, Long argument) {
    threads.interject(new Operation(Script.MONITOR, deed, null, argument));
  }

  private boolean chance(int odds) {
    return odds > 0 && random.nextInt(odds) == 0;
  }

  private int oneOf(int... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
