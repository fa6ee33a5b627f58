package io.linwatch.simulator;

import io.linwatch.Specs;
import io.linwatch.spec.Spec;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

/**
 * Tests a concurrent object against a spec, from any test framework.
 *
 * <pre>{@code
 * Simulator.of(() -> new ConcurrentLinkedQueue<Integer>(), "queue")
 *     .calls(
 *         Call.of("offer", Values.distinct(), (queue, item) -> queue.offer(item)),
 *         Call.of("dequeue", queue -> queue.poll()))
 *     .run();
 * }</pre>
 *
 * <p>Each round makes a fresh object, runs the {@link #before} calls on it, then every thread's
 * calls at once, then the {@link #after} calls. The seed fixes which calls are made; the scheduler
 * decides how they overlap. A simulator is not safe for use by several threads.
 *
 * @param <T> the type of the object under test
 */
@SuppressWarnings("varargs") // Each array is only copied.
public final class Simulator<T> {
  private static final long DEFAULT_OPERATIONS = 100_000;

  private final Supplier<T> factory;
  private final Spec<?> spec;
  private final Scenario<T> scenario = new Scenario<>();
  private long operations;
  private Duration time = Duration.ZERO;
  private Duration timeout = Duration.ofSeconds(30);
  private long seed;
  private Path reports = Path.of("target", "linwatch-reports");

  private Simulator(Supplier<T> factory, Spec<?> spec) {
    this.factory = Objects.requireNonNull(factory, "factory");
    this.spec = Objects.requireNonNull(spec, "spec");
  }

  /**
   * Starts to describe a simulation against a built-in spec.
   *
   * @param <T> the type of the object
   * @param factory makes an object in the spec's initial state
   * @param spec a name such as {@code queue}
   * @return a simulator with no calls yet
   * @throws IllegalArgumentException if there is no such spec
   */
  public static <T> Simulator<T> of(Supplier<T> factory, String spec) {
    return of(factory, Specs.named(spec));
  }

  /**
   * Starts to describe a simulation against any spec: your own, or one from {@link Specs}.
   *
   * @param <T> the type of the object
   * @param factory makes an object in the spec's initial state
   * @param spec the spec
   * @return a simulator with no calls yet
   */
  public static <T> Simulator<T> of(Supplier<T> factory, Spec<?> spec) {
    return new Simulator<>(factory, spec);
  }

  /**
   * Adds calls that each of the {@link #threads} draws from. Give one twice to double its chance.
   *
   * @param calls the calls
   * @return this simulator
   */
  @SafeVarargs
  public final Simulator<T> calls(Call<T>... calls) {
    scenario.shared.addAll(List.of(calls));
    return this;
  }

  /**
   * Sets how many threads draw from {@link #calls}.
   *
   * @param threads the number; 4 by default
   * @return this simulator
   */
  public Simulator<T> threads(int threads) {
    Require.positive("threads", threads);
    scenario.sharingThreads = threads;
    return this;
  }

  /**
   * Adds one thread with calls of its own to draw from, such as a producer or the only writer.
   *
   * @param calls one call or more
   * @return this simulator
   */
  @SafeVarargs
  public final Simulator<T> dedicatedThread(Call<T>... calls) {
    scenario.addThread(List.of(calls), false);
    return this;
  }

  /**
   * Adds one thread that makes exactly these calls in each round, in this order.
   *
   * @param calls one call or more
   * @return this simulator
   */
  @SafeVarargs
  public final Simulator<T> script(Call<T>... calls) {
    scenario.addThread(List.of(calls), true);
    return this;
  }

  /**
   * Adds calls that are made in order on each fresh object, before its threads start.
   *
   * @param calls the calls
   * @return this simulator
   */
  @SafeVarargs
  public final Simulator<T> before(Call<T>... calls) {
    scenario.before.addAll(List.of(calls));
    return this;
  }

  /**
   * Adds calls that are made in order on each object, after its threads have finished.
   *
   * @param calls the calls
   * @return this simulator
   */
  @SafeVarargs
  public final Simulator<T> after(Call<T>... calls) {
    scenario.after.addAll(List.of(calls));
    return this;
  }

  /**
   * Sets how many calls each drawing thread makes in a round.
   *
   * @param calls the number; 50 by default
   * @return this simulator
   */
  public Simulator<T> callsPerThread(int calls) {
    Require.positive("callsPerThread", calls);
    scenario.callsPerThread = calls;
    return this;
  }

  /**
   * Ends the run with the round in which so many calls have returned.
   *
   * @param operations the number; 100,000 by default, or no limit if a {@link #duration} is set
   * @return this simulator
   */
  public Simulator<T> operations(long operations) {
    Require.positive("operations", operations);
    this.operations = operations;
    return this;
  }

  /**
   * Ends the run with the round in which so much time has passed.
   *
   * @param time the time; no limit by default
   * @return this simulator
   */
  public Simulator<T> duration(Duration time) {
    Require.positive("duration", time);
    this.time = time;
    return this;
  }

  /**
   * Sets how long a round may go without any call returning before it fails as a hang.
   *
   * @param timeout the time; 30 seconds by default
   * @return this simulator
   */
  public Simulator<T> timeout(Duration timeout) {
    Require.positive("timeout", timeout);
    this.timeout = timeout;
    return this;
  }

  /**
   * Sets the seed from which calls and values are drawn.
   *
   * @param seed any number; 0 by default
   * @return this simulator
   */
  public Simulator<T> seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * Sets where a violation's report goes.
   *
   * @param folder the folder; {@code target/linwatch-reports} by default
   * @return this simulator
   */
  public Simulator<T> reports(Path folder) {
    this.reports = Objects.requireNonNull(folder, "folder");
    return this;
  }

  /**
   * Runs rounds until a limit is reached or something fails.
   *
   * @return how much was checked
   * @throws AssertionError with the witness and the report's path if a history is not linearizable;
   *     also if a call throws or hangs, if the calling thread is interrupted, or if less than half
   *     of the operations could be checked
   * @throws IllegalStateException if no thread has any calls
   */
  public Result run() {
    if (!scenario.hasThreads()) {
      throw new IllegalStateException(
          "Nothing to run: add calls(), a dedicatedThread() or a script()");
    }
    long calls = operations > 0 ? operations : time.isZero() ? DEFAULT_OPERATIONS : Long.MAX_VALUE;
    return new Simulation<>(factory, spec, scenario, seed, reports).run(calls, time, timeout);
  }

  /** What a simulation that passed has covered. */
  public static final class Result {
    private final long rounds;
    private final long checked;
    private final long unchecked;

    Result(long rounds, long checked, long unchecked) {
      this.rounds = rounds;
      this.checked = checked;
      this.unchecked = unchecked;
    }

    /**
     * Returns the number of rounds.
     *
     * @return how many objects were made
     */
    public long rounds() {
      return rounds;
    }

    /**
     * Returns the number of operations that a verdict covers.
     *
     * @return at least half of those that returned
     */
    public long checked() {
      return checked;
    }

    /**
     * Returns the number of operations that the monitor could not judge.
     *
     * @return the count for all reasons together
     */
    public long unchecked() {
      return unchecked;
    }

    @Override
    public String toString() {
      return "%d rounds, %d operations checked, %d unchecked".formatted(rounds, checked, unchecked);
    }
  }
}
