package io.linwatch.internal.track;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Effect;
import io.linwatch.spec.Outcomes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Simulated threads that run a spec itself. Each call takes effect at some moment of its interval,
 * so the history is linearizable until it is {@linkplain #corrupt corrupted}.
 */
final class RandomThreads<S> {
  private record Outcome<S>(Object result, S next) {}

  final List<Operation> operations = new ArrayList<>();

  /** One step in so many makes a call crash, give up or lose its result; 0 for never. */
  int mishapOdds;

  /** One step in so many makes a blocked call give up. */
  int patience = 6;

  private final BuiltIn<S> spec;
  private final Random random;
  private final RandomCalls calls;
  private final Map<Object, S> states = new HashMap<>();
  private final Operation[] running;
  private final boolean[] crashed;
  private long position;
  private int processes;

  RandomThreads(BuiltIn<S> spec, RandomCalls calls, Random random, int count) {
    this.spec = spec;
    this.calls = calls;
    this.random = random;
    running = new Operation[count];
    crashed = new boolean[count];
    processes = count;
  }

  int count() {
    return running.length;
  }

  /** How many elements a collection holds now. */
  int held() {
    return spec.size(states.getOrDefault(null, spec.initial()));
  }

  /** Steps threads at random until there are so many operations. */
  void run(int size) {
    while (operations.size() < size) {
      step(random.nextInt(count()));
    }
  }

  /** Has a thread begin a call, or else go on with the one that it is in. */
  void step(int thread) {
    if (running[thread] != null) {
      advance(thread);
      return;
    }
    running[thread] = calls.next(crashed[thread] ? processes++ : thread);
    running[thread].invokeAt(++position);
    operations.add(running[thread]);
  }

  /** Lets a thread's call, if it has one, take effect, respond, give up or crash. */
  void advance(int thread) {
    Operation operation = running[thread];
    if (operation == null) {
      return;
    }
    boolean done = operation.status() == Status.OK;
    if (mishapOdds > 0 && random.nextInt(mishapOdds) == 0) {
      switch (random.nextInt(3)) {
        case 0 -> {
          running[thread] = null;
          crashed[thread] = true;
        }
        case 1 -> respond(thread, Status.UNKNOWN);
        default -> respond(thread, done ? Status.OK : Status.FAILED);
      }
    } else if (done) {
      respond(thread, Status.OK);
    } else if (!takeEffect(operation) && random.nextInt(patience) == 0) {
      respond(thread, Status.FAILED);
    }
  }

  /** Adds a call that overlaps no event, and that the spec is not asked about. */
  void interject(Operation operation) {
    operation.invokeAt(++position);
    operation.end(Status.OK, null);
    operation.respondAt(++position);
    operations.add(operation);
  }

  /** Ends the run: nothing is known of a call that has not responded. */
  void stop() {
    for (Operation operation : operations) {
      if (operation.respondedAt() == Operation.NEVER) {
        operation.end(Status.OPEN, null);
      }
    }
  }

  /** Changes how one of the calls ended, which may or may not make a violation. */
  void corrupt(List<Operation> among) {
    Operation victim = among.get(random.nextInt(among.size()));
    if (victim.status() != Status.OK) {
      return;
    }
    List<Operation> alike =
        among.stream()
            .filter(other -> other.name().equals(victim.name()) && other.status() == Status.OK)
            .toList();
    Operation other = alike.get(random.nextInt(alike.size()));
    Object result = victim.result();
    boolean hasResult = result != null || victim.argument() == null || victim.key() != null;
    if (!hasResult || random.nextInt(8) == 0) {
      victim.end(Status.FAILED, null);
    } else if (!Objects.equals(result, other.result()) && random.nextBoolean()) {
      victim.end(Status.OK, other.result());
      other.end(Status.OK, result);
    } else {
      victim.end(Status.OK, calls.guess(victim));
    }
  }

  /**
   * Cuts one end off the longest of a few calls. That may leave its effect just outside, which
   * makes subtler violations than a wrong result does.
   */
  void squeeze() {
    Operation victim =
        Stream.generate(() -> operations.get(random.nextInt(operations.size())))
            .limit(4)
            .max(
                Comparator.comparingLong(
                    call ->
                        call.respondedAt() == Operation.NEVER
                            ? 0
                            : call.respondedAt() - call.invokedAt()))
            .orElseThrow();
    List<Replay.Event> events = Replay.events(operations);
    int first = events.indexOf(new Replay.Event(victim, false));
    int last = events.indexOf(new Replay.Event(victim, true));
    if (last > first + 1) {
      boolean later = random.nextBoolean();
      Replay.Event moved = events.remove(later ? first : last);
      int to = first + random.nextInt(last - first) + (later ? 0 : 1);
      // An interjected call must go on overlapping no event.
      boolean inside =
          to < events.size()
              && events.get(to).response()
              && Script.isMonitors(events.get(to).operation());
      events.add(inside ? to + (later ? -1 : 1) : to, moved);
    }
    position = 0;
    for (Replay.Event event : events) {
      if (event.response()) {
        event.operation().respondAt(++position);
      } else {
        event.operation().invokeAt(++position);
      }
    }
    operations.sort(Comparator.comparingLong(Operation::invokedAt));
  }

  private void respond(int thread, Status status) {
    Operation operation = running[thread];
    operation.end(status, status == Status.OK ? operation.result() : null);
    operation.respondAt(++position);
    running[thread] = null;
  }

  private boolean takeEffect(Operation operation) {
    if (spec.typeOf(operation).effect() == Effect.COMPUTES) {
      operation.end(Status.OK, calls.guess(operation));
    }
    Object part = spec.partition(operation);
    List<Outcome<S>> outcomes = new ArrayList<>();
    spec.step(
        states.getOrDefault(part, spec.initial()),
        operation,
        new Outcomes<>() {
          @Override
          public void returns(Object result, S next) {
            outcomes.add(new Outcome<>(result, next));
          }

          @Override
          public void completes(S next) {
            returns(null, next);
          }

          @Override
          public void returnsAny(Function<Object, S> next, S ifNotSeen) {
            for (long result = 1; result <= 12 && outcomes.size() < 3; result++) {
              S after = next.apply(result);
              if (after != null) {
                returns(result, after);
              }
            }
          }
        });
    if (outcomes.isEmpty()) {
      return false;
    }
    Outcome<S> chosen = outcomes.get(random.nextBoolean() ? 0 : random.nextInt(outcomes.size()));
    states.put(part, chosen.next);
    operation.end(Status.OK, chosen.result);
    return true;
  }
}
