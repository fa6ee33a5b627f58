package io.linwatch.internal.track.fifo;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.SemiqueueSpec;
import io.linwatch.internal.specs.StutteringQueueSpec;
import io.linwatch.internal.track.Budget;
import io.linwatch.internal.track.Tally;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.Trackers;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;

/**
 * Simulated threads that call a correct queue or deque, and feed a tracker. No result is known
 * early. A test may change the settings, or tamper with the contents, between runs.
 */
public final class Workload {
  public final Tally tally = new Tally();
  public final Deque<Object> contents = new ArrayDeque<>();
  public final Tracker tracker;
  public List<String> adds = List.of("enqueue");
  public List<String> others = List.of("dequeue");

  /** The length around which the contents wander. */
  public int backlog = 8;

  /** The value of the n-th element offered. */
  public LongFunction<Object> values = n -> n;

  /** For how many steps a thread sometimes stalls inside a call; 0 for never. */
  public int stall;

  /** How many of the threads may add. */
  public int producers;

  private final CollectionSpec<?> spec;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Operation[] running;
  private final Operation[] done;
  private final long[] stalledUntil;
  private long steps;
  private long position;
  private long offered;
  private int returned;

  public Workload(BuiltIn<?> spec, Start start, int threads) {
    this.spec = (CollectionSpec<?>) spec;
    this.tracker = Trackers.create(spec, start, Budget.ONLINE, tally);
    this.running = new Operation[threads];
    this.done = new Operation[threads];
    this.stalledUntil = new long[threads];
    this.producers = threads;
  }

  /** Adds elements behind the tracker's back, and keeps that backlog. */
  public Workload holding(int elements) {
    backlog = elements;
    while (contents.size() < elements) {
      contents.add(values.apply(offered++));
    }
    return this;
  }

  /** Runs until so many more calls have responded, and returns the share of them checked. */
  public double run(int operations) {
    long checked = tally.checked();
    for (int responded = 0; responded < operations; steps++) {
      int thread = random.nextInt(running.length);
      if (steps >= stalledUntil[thread] && advance(thread)) {
        responded++;
      }
    }
    tracker.settle();
    return (double) (tally.checked() - checked) / operations;
  }

  private boolean advance(int thread) {
    Operation call = running[thread];
    if (call != null && done[thread] != null) {
      call.end(Status.OK, done[thread].result());
      call.respondAt(++position);
      tracker.respond(call);
      running[thread] = null;
      done[thread] = null;
      return true;
    }
    if (call == null) {
      running[thread] = draw(thread);
      running[thread].invokeAt(++position);
      tracker.invoke(running[thread]);
    } else {
      done[thread] = call.copy();
      done[thread].end(Status.OK, call.argument() == null ? remove(call.name()) : add(call));
    }
    if (stall > 0 && thread > 0 && random.nextInt(stall) == 0) {
      stalledUntil[thread] = steps + stall;
    }
    return false;
  }

  private Operation draw(int thread) {
    int odds = contents.size() < backlog ? 7 : 3;
    if (producers < running.length
        ? (thread < producers && odds == 7)
        : random.nextInt(10) < odds) {
      return new Operation(thread, any(adds), null, values.apply(offered++));
    }
    boolean wait = producers < running.length && contents.size() < backlog;
    return new Operation(thread, wait ? "peek" : any(others), null, null);
  }

  private String any(List<String> names) {
    return names.get(random.nextInt(names.size()));
  }

  private boolean add(Operation call) {
    if (contents.size() >= spec.capacity()) {
      return false;
    }
    return call.name().endsWith("first")
        ? contents.offerFirst(call.argument())
        : contents.offerLast(call.argument());
  }

  private Object remove(String name) {
    if (contents.isEmpty()) {
      return null;
    }
    Iterator<Object> end =
        name.endsWith("last") ? contents.descendingIterator() : contents.iterator();
    Object element = end.next();
    if (name.startsWith("peek")) {
      return element;
    }
    if (spec instanceof SemiqueueSpec semiqueue) {
      for (int skips = random.nextInt(semiqueue.k()); skips > 0 && end.hasNext(); skips--) {
        element = end.next();
      }
    }
    if (spec instanceof StutteringQueueSpec queue
        && ++returned < queue.j()
        && random.nextInt(4) == 0) {
      return element;
    }
    returned = 0;
    end.remove();
    return element;
  }
}
