package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * A long history of a queue, stack, priority queue or map, made as it is consumed. It is
 * linearizable unless two results are swapped: every call takes effect on a real collection at some
 * moment of its interval.
 *
 * @param spec {@code queue}, {@code stack}, {@code priority-queue} or {@code map}
 * @param backlog about how many elements are held, or how many keys there are
 * @param stall for how many operations a thread sometimes stalls inside a call; 0 for never
 * @param values how many different values there are; 0 if none repeats
 * @param swapped whether the results a third and two thirds of the way through change places
 */
public record LongRun(
    String spec,
    int operations,
    int threads,
    int backlog,
    int stall,
    int values,
    boolean swapped,
    long seed) {

  /** Distinct values, no stalls and no fault. */
  public static LongRun of(String spec, int operations, int threads, int backlog) {
    return new LongRun(spec, operations, threads, backlog, 0, 0, false, 1);
  }

  public LongRun stalling(int length) {
    return new LongRun(spec, operations, threads, backlog, length, values, swapped, seed);
  }

  public LongRun repeating(int count) {
    return new LongRun(spec, operations, threads, backlog, stall, count, swapped, seed);
  }

  public LongRun withSwap() {
    return new LongRun(spec, operations, threads, backlog, stall, values, true, seed);
  }

  public LongRun seeded(long other) {
    return new LongRun(spec, operations, threads, backlog, stall, values, swapped, other);
  }

  /** Hands over every event in order. Each operation has its result and both its positions. */
  public void forEach(Consumer<Replay.Event> sink) {
    Map<Long, Object> wrong = swapped ? swap() : Map.of();
    new LongRunThreads(this)
        .run(
            event -> {
              Operation operation = event.operation();
              if (swapped && wrong.containsKey(operation.invokedAt())) {
                operation.end(Status.OK, wrong.get(operation.invokedAt()));
              }
              sink.accept(event);
            });
  }

  /** Feeds a tracker, with every result known at its invocation or with none, and settles. */
  public void feed(Tracker tracker, boolean early) {
    Operation[] running = new Operation[threads];
    forEach(
        event -> {
          Operation recorded = event.operation();
          int thread = (Integer) recorded.process();
          if (event.response()) {
            running[thread].end(Status.OK, recorded.result());
            running[thread].respondAt(recorded.respondedAt());
            tracker.respond(running[thread]);
          } else {
            running[thread] = early ? recorded.copy() : recorded.opened();
            running[thread].respondAt(Operation.NEVER);
            tracker.invoke(running[thread]);
          }
        });
    tracker.settle();
  }

  /** The whole history, in memory. */
  public History history() {
    List<Operation> all = new ArrayList<>();
    forEach(
        event -> {
          if (!event.response()) {
            all.add(event.operation());
          }
        });
    return new History(Start.INITIAL, all);
  }

  /** Runs once without a fault, to find the two results. */
  private Map<Long, Object> swap() {
    List<Operation> chosen = new ArrayList<>();
    new LongRunThreads(this)
        .run(
            event -> {
              Operation operation = event.operation();
              if (chosen.size() < 2
                  && event.position() > 2L * operations * (chosen.size() + 1) / 3
                  && operation.result() != null
                  && chosen.stream()
                      .noneMatch(first -> first.result().equals(operation.result()))) {
                chosen.add(operation);
              }
            });
    return Map.of(
        chosen.get(0).invokedAt(), chosen.get(1).result(),
        chosen.get(1).invokedAt(), chosen.get(0).result());
  }
}
