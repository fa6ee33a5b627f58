package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** The simulated threads behind a {@link LongRun}. */
final class LongRunThreads {
  private final LongRun run;
  private final SplittableRandom random;
  private final Operation[] running;
  private final int[] stalledUntil;
  private final Queue<Object> collection;
  private final Map<Object, Object> map = new HashMap<>();

  /** Events held back until the results of the calls before them are known. */
  private final Queue<Replay.Event> window = new ArrayDeque<>();

  private long position;
  private int invoked;
  private int responded;

  LongRunThreads(LongRun run) {
    this.run = run;
    random = new SplittableRandom(run.seed());
    running = new Operation[run.threads()];
    stalledUntil = new int[run.threads()];
    collection =
        switch (run.spec()) {
          case "queue", "map" -> new ArrayDeque<>();
          case "stack" -> Collections.asLifoQueue(new ArrayDeque<>());
          case "priority-queue" -> new PriorityQueue<>();
          default -> throw new IllegalArgumentException("no long run for " + run.spec());
        };
  }

  void run(Consumer<Replay.Event> sink) {
    while (responded < run.operations()) {
      int thread = random.nextInt(running.length);
      if (invoked >= stalledUntil[thread] || invoked == run.operations()) {
        advance(thread);
      }
      while (!window.isEmpty() && window.peek().operation().respondedAt() != Operation.NEVER) {
        sink.accept(window.remove());
      }
    }
  }

  private void advance(int thread) {
    Operation operation = running[thread];
    if (operation == null) {
      if (invoked < run.operations()) {
        running[thread] = draw(thread);
        running[thread].invokeAt(++position);
        window.add(new Replay.Event(running[thread], false));
        invoked++;
        perhapsStall(thread);
      }
    } else if (operation.status() == Status.OPEN) {
      operation.end(Status.OK, apply(operation));
      perhapsStall(thread);
    } else {
      operation.respondAt(++position);
      window.add(new Replay.Event(operation, true));
      running[thread] = null;
      responded++;
    }
  }

  /** About two threads are stalled at a time. Thread 0 never is, so that the run goes on. */
  private void perhapsStall(int thread) {
    if (run.stall() > 0 && thread > 0 && random.nextInt(run.stall()) == 0) {
      stalledUntil[thread] = invoked + run.stall();
    }
  }

  private Operation draw(int thread) {
    if (run.spec().equals("map")) {
      Object key = (long) random.nextInt(run.backlog());
      return random.nextBoolean()
          ? new Operation(thread, "put", key, value())
          : new Operation(thread, "get", key, null);
    }
    boolean stack = run.spec().equals("stack");
    return random.nextInt(10) < (collection.size() < run.backlog() ? 7 : 3)
        ? new Operation(thread, stack ? "push" : "enqueue", null, value())
        : new Operation(thread, stack ? "pop" : "dequeue", null, null);
  }

  private Object value() {
    if (run.values() > 0) {
      return (long) random.nextInt(run.values());
    }
    // Multiplying by an odd number shuffles the ints, so that priorities come in no order.
    return run.spec().equals("priority-queue")
        ? Integer.toUnsignedLong((invoked + 1) * 0x9E3779B1)
        : invoked + 1L;
  }

  private Object apply(Operation operation) {
    return switch (operation.name()) {
      case "put" -> map.put(operation.key(), operation.argument());
      case "get" -> map.get(operation.key());
      case "pop", "dequeue" -> collection.poll();
      default -> {
        collection.add(operation.argument());
        yield null;
      }
    };
  }
}
