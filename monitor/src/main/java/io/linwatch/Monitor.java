package io.linwatch;

import io.linwatch.internal.engine.Engine;
import io.linwatch.internal.engine.Limits;
import io.linwatch.internal.mapping.Declined;
import io.linwatch.internal.mapping.WatchOptions;
import io.linwatch.internal.metrics.Meters;
import io.linwatch.internal.record.ByHand;
import io.linwatch.internal.record.MonitorThread;
import io.linwatch.internal.record.Wrapper;
import io.linwatch.internal.report.Reports;
import io.linwatch.internal.status.WatchStatus;
import io.linwatch.spec.Spec;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Checks, on background threads, that the objects given to it are linearizable.
 *
 * <pre>{@code
 * try (Monitor monitor = Monitor.builder().onViolation(System.err::println).build()) {
 *   Queue<Order> orders = monitor.wrap("orders", Queue.class, new MyQueue<Order>());
 *   serve(orders);
 * }
 * }</pre>
 *
 * <p>All methods are thread-safe.
 */
public final class Monitor implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Reports reports;
  private final Engine engine;
  private final @Nullable Meters meters;
  private final Map<List<Object>, Wrapper> wrappers = new HashMap<>();

  private Monitor(Builder builder) {
    Consumer<Violation> listener = builder.listener;
    reports =
        new Reports(
            builder.reports,
            builder.showValues,
            notice -> listener.accept(new Violation(notice)),
            MonitorThread::new);
    engine = new Engine(builder.limits(), reports);
    meters = builder.registry == null ? null : Meters.bind(engine, builder.registry);
  }

  /**
   * Returns a builder with every setting at its default.
   *
   * @return a new builder
   */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Watches an object against the spec that its interfaces or method names imply.
   *
   * @param <T> the interface
   * @param name the watch's name in metrics and reports; many objects may share one
   * @param type the interface through which the object will be used
   * @param object an object that no one is using yet. All calls must go through the wrapper
   * @return the wrapper
   * @throws IllegalArgumentException if no spec suits the object; the message says why
   */
  public <T> T wrap(String name, Class<? super T> type, T object) {
    return wrap(name, type, object, WatchOptions.NONE);
  }

  /**
   * Watches an object against a given spec. A built-in spec is matched to the usual method names;
   * any other is given each method's own name and arguments.
   *
   * @param <T> the interface
   * @param name the watch's name in metrics and reports; many objects may share one
   * @param type the interface through which the object will be used
   * @param object an object that no one is using yet. All calls must go through the wrapper
   * @param spec its spec
   * @return the wrapper
   * @throws IllegalArgumentException if none of the methods fits the spec
   */
  public <T> T wrap(String name, Class<? super T> type, T object, Spec<?> spec) {
    return wrap(name, type, object, WatchOptions.of(spec));
  }

  @SuppressWarnings("unchecked") // The proxy implements the interface, which T stands for.
  private synchronized <T> T wrap(
      String name, Class<? super T> type, T object, WatchOptions options) {
    if (!type.isInterface()) {
      throw new IllegalArgumentException(type.getName() + " is not an interface");
    }
    List<Object> key = List.of(name, type, object.getClass(), options);
    Wrapper wrapper = wrappers.get(key);
    if (wrapper == null) {
      try {
        wrapper =
            new Wrapper(
                engine.recorder(),
                engine.targets(),
                type,
                object.getClass(),
                options,
                specName -> engine.watch(name, specName));
      } catch (Declined e) {
        throw new IllegalArgumentException(
            "Cannot watch " + object.getClass().getName() + ": " + e.getMessage(), e);
      }
      wrappers.put(key, wrapper);
    }
    return (T) wrapper.wrap(object);
  }

  /**
   * Starts the history of an object whose calls the caller will report.
   *
   * @param name the watch's name in metrics and reports; many objects may share one
   * @param spec the spec, whose initial state the object must be in
   * @return the history
   */
  public Recording record(String name, Spec<?> spec) {
    return new Recording(
        new ByHand(engine.recorder(), engine.targets(), engine.watch(name, spec.name()), spec));
  }

  /**
   * Waits until every call recorded so far is checked, and its violations are reported.
   *
   * @throws IllegalStateException if that takes more than a minute
   */
  public void flush() {
    if (!engine.flush(PATIENCE) || !reports.flush(PATIENCE)) {
      throw new IllegalStateException("The monitor did not catch up within a minute");
    }
  }

  /**
   * Returns the number of operations that a verdict covers.
   *
   * @return the count so far, violations included
   */
  public long checked() {
    return watches().stream().mapToLong(WatchStatus::checked).sum();
  }

  /**
   * Returns the numbers of operations that no verdict covers.
   *
   * @return each count that is not zero, by the {@code reason} that the metrics give
   */
  public Map<String, Long> unchecked() {
    Map<String, Long> counts = new TreeMap<>();
    for (WatchStatus watch : watches()) {
      watch.unchecked().forEach((reason, count) -> counts.merge(reason.label(), count, Long::sum));
    }
    counts.values().removeIf(count -> count == 0);
    return Collections.unmodifiableMap(counts);
  }

  /**
   * Returns the number of violations found.
   *
   * @return the count so far, including any that a slow listener missed
   */
  public long violations() {
    return watches().stream().mapToLong(WatchStatus::violations).sum();
  }

  /**
   * Returns the number of suspicions: conflicts that could not be proved, or that break a spec
   * which was only guessed. They are logged and reported, but the listener does not hear of them.
   *
   * @return the count so far
   */
  public long suspected() {
    return watches().stream().mapToLong(WatchStatus::suspected).sum();
  }

  private List<WatchStatus> watches() {
    return engine.status().watches();
  }

  /**
   * Checks what is recorded, ends the threads and removes the meters. Wrappers go on working, and
   * the counts stay readable.
   */
  @Override
  public void close() {
    engine.close();
    reports.close();
    if (meters != null) {
      meters.close();
    }
  }

  /** The settings of a {@link Monitor}. */
  public static final class Builder {
    private @Nullable MeterRegistry registry;
    private Consumer<Violation> listener = violation -> {};
    private @Nullable Path reports;
    private boolean showValues;
    private boolean waitWhenFull;
    private int buffer = Limits.DEFAULT.buffer();
    private double cpu = Double.NaN;
    private long memory = Limits.DEFAULT.memory();
    private int threads = Limits.DEFAULT.threads();

    private int maxObjects = Limits.DEFAULT.objects();
    private int maxKeys = Limits.DEFAULT.keys();

    private Builder() {}

    /**
     * Publishes the monitor's meters.
     *
     * @param registry where to; by default there are none
     * @return this builder
     */
    public Builder meterRegistry(MeterRegistry registry) {
      this.registry = registry;
      return this;
    }

    /**
     * Hears of violations, which are also logged through SLF4J.
     *
     * @param listener called on one of the monitor's threads
     * @return this builder
     */
    public Builder onViolation(Consumer<Violation> listener) {
      this.listener = Objects.requireNonNull(listener, "listener");
      return this;
    }

    /**
     * Writes a page and a history file for each violation.
     *
     * @param folder where to; by default none are written
     * @return this builder
     */
    public Builder reports(Path folder) {
      this.reports = folder;
      return this;
    }

    /**
     * Lets reports show the text of keys and values, and not only numbers, booleans and enums.
     *
     * @param show whether to; false by default
     * @return this builder
     */
    public Builder showValues(boolean show) {
      this.showValues = show;
      return this;
    }

    /**
     * Makes a full buffer slow the caller rather than lose coverage. This suits tests.
     *
     * @param wait whether to; false by default
     * @return this builder
     */
    public Builder waitWhenFull(boolean wait) {
      this.waitWhenFull = wait;
      return this;
    }

    /**
     * Sets the size of each buffer.
     *
     * @param events from 2 to 2<sup>24</sup>, rounded up to a power of two; 65,536 by default
     * @return this builder
     */
    public Builder buffer(int events) {
      require(events >= 2 && events <= 1 << 24, "buffer must be from 2 to 16777216", events);
      this.buffer = events;
      return this;
    }

    /**
     * Limits the processor time for checking.
     *
     * @param cores a share of one core; 0.5 by default, or no limit with {@link #waitWhenFull}
     * @return this builder
     */
    public Builder cpu(double cores) {
      require(cores > 0, "cpu must be above 0", cores);
      this.cpu = cores;
      return this;
    }

    /**
     * Limits the heap that checking retains.
     *
     * @param bytes the limit; by default an eighth of the heap, up to 64 MB
     * @return this builder
     */
    public Builder memory(long bytes) {
      require(bytes > 0, "memory must be above 0", bytes);
      this.memory = bytes;
      return this;
    }

    /**
     * Sets the number of checking threads.
     *
     * @param count 1 by default
     * @return this builder
     */
    public Builder threads(int count) {
      require(count > 0, "threads must be above 0", count);
      this.threads = count;
      return this;
    }

    /**
     * Limits the wrapped objects that one watch tracks at a time.
     *
     * @param count 10,000 by default
     * @return this builder
     */
    public Builder maxObjects(int count) {
      require(count > 0, "maxObjects must be above 0", count);
      this.maxObjects = count;
      return this;
    }

    /**
     * Limits the keys that are remembered for one object. Idle ones are forgotten first.
     *
     * @param count 100,000 by default
     * @return this builder
     */
    public Builder maxKeys(int count) {
      require(count > 0, "maxKeys must be above 0", count);
      this.maxKeys = count;
      return this;
    }

    /**
     * Starts a monitor.
     *
     * @return the monitor, which the caller must close
     */
    public Monitor build() {
      return new Monitor(this);
    }

    private Limits limits() {

      return new Limits(
          buffer,
          waitWhenFull,
          Double.isNaN(cpu) ? Limits.usualCpu(waitWhenFull) : cpu,
          memory,
          threads,
          maxObjects,
          maxKeys);
    }

    private static void require(boolean holds, String rule, Object given) {
      if (!holds) {
        throw new IllegalArgumentException(rule + ", not " + given);
      }
    }
  }
}
