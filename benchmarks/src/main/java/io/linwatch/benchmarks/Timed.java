package io.linwatch.benchmarks;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Start;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.LongRun;
import io.linwatch.internal.track.Tracker;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import io.linwatch.internal.verify.Rulings;
import java.util.List;

/**
 * Prints the time to check a history that is already in memory, in a JVM that has done nothing
 * else. The arguments: {@code tracker} or {@code search}, the spec, the operations and the backlog.
 */
public final class Timed {
  static final int THREADS = 8;

  private Timed() {}

  public static void main(String[] args) throws Exception {
    int operations = Integer.parseInt(args[2]);
    History history = LongRun.of(args[1], operations, THREADS, Integer.parseInt(args[3])).history();
    if (args[0].equals("search")) {
      long start = System.nanoTime();
      boolean linearizable = ExhaustiveSearch.linearizable(BuiltIns.named(args[1]), history);
      System.out.println((linearizable ? "1 " : "0 ") + (System.nanoTime() - start) / 1e9);
      return;
    }
    for (int warmUp = 0; warmUp < Math.max(1, 4_000_000 / operations); warmUp++) {
      track(args[1], history.operations());
    }
    System.out.println("1 " + Bench.median(5, () -> track(args[1], history.operations())));
  }

  private static double track(String spec, List<Operation> operations) {
    Operation[] events = new Operation[2 * operations.size() + 1];
    for (Operation recorded : operations) {
      Operation call = recorded.copy();
      events[(int) call.invokedAt()] = call;
      events[(int) call.respondedAt()] = call;
      call.respondAt(Operation.NEVER);
    }
    System.gc();
    Rulings rulings = new Rulings(BuiltIns.named(spec), Start.INITIAL);
    double seconds = Bench.seconds(() -> feed(events, rulings.tracker));
    if (rulings.checked != operations.size()) {
      throw new IllegalStateException("Only " + rulings.checked + " operations were found to fit");
    }
    return seconds;
  }

  private static void feed(Operation[] events, Tracker tracker) {
    for (int position = 1; position < events.length; position++) {
      Operation call = events[position];
      if (call.invokedAt() == position) {
        tracker.invoke(call);
      } else {
        call.respondAt(position);
        tracker.respond(call);
      }
    }
    tracker.settle();
  }
}
