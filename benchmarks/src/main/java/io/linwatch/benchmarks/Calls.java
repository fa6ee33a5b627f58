package io.linwatch.benchmarks;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.jctools.queues.varhandle.MpscVarHandleArrayQueue;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/**
 * The JMH benchmarks of single calls. One thread can call faster than any thread can check, so the
 * calls come in bursts that fit the buffer, with an untimed rest after each: none is dropped, and
 * none waits.
 */
@State(Scope.Thread)
@OperationsPerInvocation(Calls.BURST)
public class Calls {
  static final int BURST = 16_384;
  private static final long REST = 5_000_000;
  private static final int MASK = 1023;

  // The agent watches these two, where it is on.
  private final Queue<Integer> queue = new ConcurrentLinkedQueue<>();
  private final Map<Integer, Integer> map = new ConcurrentHashMap<>();

  private final Map<Integer, Integer> other = new ConcurrentHashMap<>();
  private final Integer[] values = IntStream.rangeClosed(0, MASK).boxed().toArray(Integer[]::new);

  /** Rests between bursts, and counts what the calling thread allocates in them. */
  @State(Scope.Thread)
  @AuxCounters(AuxCounters.Type.EVENTS)
  public static class Pace {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    public long bytes;
    public long calls;
    private long before;

    @Setup(Level.Invocation)
    public void rest() {
      long start = System.nanoTime();
      while (System.nanoTime() - start < REST) {
        Thread.onSpinWait();
      }
      before = THREADS.getCurrentThreadAllocatedBytes();
    }

    @TearDown(Level.Invocation)
    public void count() {
      bytes += THREADS.getCurrentThreadAllocatedBytes() - before;
      calls += BURST;
    }
  }

  /** A buffer like the monitor's, and a thread that empties it. */
  @State(Scope.Thread)
  public static class Bare {
    final MpscVarHandleArrayQueue<Object> buffer = new MpscVarHandleArrayQueue<>(65_536);

    @Setup
    public void startDraining() {
      Thread drainer =
          new Thread(
              () -> {
                while (true) {
                  buffer.drain(event -> {});
                  LockSupport.parkNanos(1_000_000);
                }
              });
      drainer.setDaemon(true);
      drainer.start();
    }
  }

  @Benchmark
  public void queue(Pace pace, Blackhole sink) {
    Queue<Integer> target = queue;
    for (int i = 0; i < BURST / 2; i++) {
      target.offer(values[i & MASK]);
      sink.consume(target.poll());
    }
  }

  @Benchmark
  public void map(Pace pace, Blackhole sink) {
    getAndPut(map, sink);
  }

  @Benchmark
  public void otherMap(Pace pace, Blackhole sink) {
    getAndPut(other, sink);
  }

  private void getAndPut(Map<Integer, Integer> target, Blackhole sink) {
    for (int i = 0; i < BURST / 2; i++) {
      sink.consume(target.put(values[i & MASK], values[(i >> 3) & MASK]));
      sink.consume(target.get(values[(i * 7) & MASK]));
    }
  }

  /** A ledger, and a rest in which its calls can be replayed. */
  @State(Scope.Thread)
  public static class Accounts {
    private static final long REPLAYING = 100_000_000;

    final String[] names =
        IntStream.range(0, 10_000).mapToObj(i -> "account-" + i).toArray(String[]::new);
    final Ledger ledger = new Ledger(names);

    /** For each call, its account: half the time one of five, as some are busier than others. */
    final String[] used =
        new SplittableRandom(1)
            .ints(BURST, 0, 2 * names.length)
            .mapToObj(n -> names[n < names.length ? n : n % 5])
            .toArray(String[]::new);

    @Setup(Level.Invocation)
    public void rest() throws InterruptedException {
      TimeUnit.NANOSECONDS.sleep(REPLAYING);
    }
  }

  @Benchmark
  public void ledger(Accounts accounts, Pace pace, Blackhole sink) {
    Ledger target = accounts.ledger;
    String[] names = accounts.names;
    String[] used = accounts.used;
    for (int i = 0; i < BURST; i += 4) {
      target.deposit(used[i], 2);
      target.withdraw(used[i + 1], 1);
      target.transfer(used[i + 2], names[i * 13 % names.length], 1);
      sink.consume(target.balance(used[i + 3]));
    }
  }

  @Benchmark
  public void twoOffers(Pace pace, Bare bare, Blackhole sink) {
    for (int i = 0; i < BURST; i++) {
      Object event = new Object();
      sink.consume(bare.buffer.offer(event));
      sink.consume(bare.buffer.offer(event));
    }
  }
}
