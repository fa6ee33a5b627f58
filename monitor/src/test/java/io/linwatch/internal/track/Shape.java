package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.OperationType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A history from an atomic object under a random scheduler, so it is linearizable.
 *
 * @param mix the operations to draw from; one that is named twice is drawn more often. A {@code
 *     pool} instead has each thread take an object and give it back
 * @param backlog a collection's removals are half as likely below this length, and twice above
 * @param values how many different values there are; 0 if none repeats
 * @param stall for how many steps a thread sometimes stalls inside a call; 0 for never
 * @param crashes the share of the calls that never respond
 */
public record Shape(
    String spec, String mix, int threads, int backlog, int values, int stall, double crashes) {
  /** Loads that production brings, by name. */
  public static final Map<String, Shape> ORDINARY =
      new TreeMap<>(
          Map.of(
              "full-queue", of("queue capacity=32", "offer dequeue", 4, 40),
              "blocking-queue", of("queue capacity=32", "enqueue take", 8, 40),
              "retry-deque",
                  of(
                      "deque",
                      "add-last ".repeat(9) + "poll-first ".repeat(10) + "add-first",
                      4,
                      50),
              "two-ended-deque", of("deque", "add-first add-last poll-first poll-last", 4, 50),
              "pool", new Shape("deque", "pool", 4, 3, 0, 0, 0),
              "crashing-register", new Shape("register", "read write cas", 8, 0, 5, 0, 0.05),
              "busy-counter", new Shape("counter", "read add add add add", 32, 0, 5, 0, 0)));

  public static Shape of(String spec, String mix, int threads, int backlog) {
    return new Shape(spec, mix, threads, backlog, 0, 0, 0);
  }

  public Shape withThreads(int count) {
    return new Shape(spec, mix, count, backlog, values, stall, crashes);
  }

  public Shape repeating(int count) {
    return new Shape(spec, mix, threads, backlog, count, stall, crashes);
  }

  public Shape stalling(int steps) {
    return new Shape(spec, mix, threads, backlog, values, steps, crashes);
  }

  public BuiltIn<?> builtIn() {
    return ScriptText.spec(spec);
  }

  public History history(int operations, long seed) {
    return new Run<>(this, builtIn(), new SplittableRandom(seed)).run(operations);
  }

  /** Has a call in the second half return a value that the object never had, and returns it. */
  public static Operation spoil(History history, long seed) {
    List<Operation> calls = history.operations();
    int index = calls.size() / 2 + new SplittableRandom(seed).nextInt(calls.size() / 4);
    while (!(calls.get(index).result() instanceof Long)) {
      index++;
    }
    calls.get(index).end(Status.OK, 999_999_999L);
    return calls.get(index);
  }

  private static final class Run<S> {
    private final Shape shape;
    private final BuiltIn<S> spec;
    private final SplittableRandom random;
    private final String[] mix;
    private final Steps<S> steps;
    private final List<Operation> calls = new ArrayList<>();
    private final Operation[] running;
    private final Object[] borrowed;
    private final long[] stalledUntil;
    private S state;
    private long position;
    private final int[] crashed;

    Run(Shape shape, BuiltIn<S> spec, SplittableRandom random) {
      this.shape = shape;
      this.spec = spec;
      this.random = random;
      mix = shape.mix.split(" ", -1);
      steps = new Steps<>(spec);
      state = spec.initial();
      running = new Operation[shape.threads];
      crashed = new int[shape.threads];
      borrowed = new Object[shape.threads];
      stalledUntil = new long[shape.threads];
      for (int i = 0; i < shape.backlog && shape.mix.equals("pool"); i++) {
        borrowed[i] = i + 1L;
      }
    }

    History run(int operations) {
      for (long step = 0; calls.size() < operations; step++) {
        int thread = random.nextInt(running.length);
        if (step >= stalledUntil[thread]) {
          advance(thread);
          if (shape.stall > 0 && thread > 0 && random.nextInt(shape.stall) == 0) {
            stalledUntil[thread] = step + shape.stall;
          }
        }
      }
      calls.replaceAll(call -> call.respondedAt() == Operation.NEVER ? call.opened() : call);
      return new History(Start.INITIAL, calls);
    }

    private void advance(int thread) {
      Operation call = running[thread];
      if (call == null) {
        running[thread] = draw(thread);
        running[thread].invokeAt(++position);
        calls.add(running[thread]);
      } else if (random.nextDouble() < shape.crashes / 2) {
        running[thread] = null;
        crashed[thread]++;
      } else if (call.status() != Status.OPEN) {
        call.respondAt(++position);
        running[thread] = null;
      } else if (steps.step(state, call) > 0) {
        state = steps.state(0);
        call.end(Status.OK, steps.result(0) == Steps.ANY ? null : steps.result(0));
        borrowed[thread] = call.result();
      } else if (!shape.mix.equals("pool") && (call.name().equals("cas") || allWait())) {
        call.end(Status.FAILED, null);
      }
    }

    private boolean allWait() {
      return Stream.of(running).allMatch(call -> call != null && call.status() == Status.OPEN);
    }

    private Operation draw(int thread) {
      long process = thread + (long) running.length * crashed[thread];
      if (shape.mix.equals("pool")) {
        String giving = random.nextBoolean() ? "add-first" : "add-last";
        return new Operation(
            process, borrowed[thread] == null ? "take-first" : giving, null, borrowed[thread]);
      }
      OperationType type = spec.type(mix[random.nextInt(mix.length)]);
      boolean unlikely = spec.size(state) < shape.backlog ? type.removes() : type.inserts();
      if (unlikely && random.nextBoolean()) {
        return draw(thread);
      }
      Object argument =
          switch (type.argument()) {
            case NONE -> null;
            case PAIR -> List.of(value(), value());
            case VALUE, AMOUNT -> value();
          };
      return new Operation(process, type.name(), null, argument);
    }

    private Long value() {
      // Multiplying shuffles the values, so that priorities come in no order.
      return shape.values > 0
          ? random.nextLong(shape.values) + 1
          : calls.size() * 7_919L % 99_999_989 * 613 % 99_999_989;
    }
  }
}
