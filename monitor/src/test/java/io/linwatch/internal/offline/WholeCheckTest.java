package io.linwatch.internal.offline;

import static org.assertj.core.api.Assertions.assertThat;

import io.linwatch.internal.format.Event;
import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.BuiltIns;
import io.linwatch.internal.track.Replay;
import io.linwatch.internal.track.SmallHistories;
import io.linwatch.internal.track.search.ExhaustiveSearch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

final class WholeCheckTest {
  private static final int SEEDS = Integer.getInteger("linwatch.histories", 3_000);

  @Test
  void aGrowOnlySetGetsTheVerdictOfTheExhaustiveSearch() {
    BuiltIn<?> spec = BuiltIns.named("grow-only-set");
    int violations = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      var sample = SmallHistories.generate(spec, spec.operations(), seed, 10, true);
      History history = sample.history();
      boolean linearizable = ExhaustiveSearch.linearizable(spec, history);
      violations += linearizable ? 0 : 1;

      assertThat(check(spec, history.operations()))
          .as("seed %d: %s", seed, sample)
          .isInstanceOf(linearizable ? Verdict.Linearizable.class : Verdict.Violated.class);
    }
    assertThat(violations).isGreaterThan(SEEDS / 20);
  }

  @Test
  void aDrainedQueueNeverGetsTheWrongVerdictAndSeldomNone() {
    int violations = 0;
    int undecided = 0;
    for (int seed = 0; seed < SEEDS; seed++) {
      List<Operation> calls = drainedRun(new Random(new SplittableRandom(seed).nextLong()));
      boolean linearizable =
          fits(calls, Collections.nCopies(calls.size(), 0), List.of(), new HashSet<>());

      Verdict verdict = check(BuiltIns.named("queue"), calls);

      violations += verdict instanceof Verdict.Violated ? 1 : 0;
      undecided += verdict instanceof Verdict.UnorderedDrains && linearizable ? 1 : 0;
      assertThat(verdict)
          .as("seed %d: %s", seed, calls)
          .isInstanceOfAny(
              linearizable ? Verdict.Linearizable.class : Verdict.Violated.class,
              Verdict.UnorderedDrains.class);
    }

    assertThat(violations).isGreaterThan(SEEDS / 20);
    assertThat(undecided).isLessThan(SEEDS / 100);
  }

  /** Three processes on a real queue, whose drains take a step for each element. */
  private static List<Operation> drainedRun(Random random) {
    List<Operation> calls = new ArrayList<>();
    Deque<Object> queue = new ArrayDeque<>();
    Operation[] running = new Operation[3];
    Map<Operation, List<Object>> drained = new HashMap<>();
    for (long position = 1; position < 45; position++) {
      int process = random.nextInt(running.length);
      Operation call = running[process];
      if (call == null && calls.size() < 9) {
        String name = List.of("enqueue", "enqueue", "dequeue", "drain").get(random.nextInt(4));
        name = calls.size() < 2 ? "enqueue" : name;
        Object element = name.equals("enqueue") ? (Object) (long) random.nextInt(9) : null;
        running[process] = new Operation(process, name, null, element);
        running[process].invokeAt(position);
        calls.add(running[process]);
      } else if (call != null && call.status() == Status.OK) {
        call.respondAt(position);
        running[process] = null;
      } else if (call != null && call.name().equals("enqueue")) {
        queue.add(call.argument());
        call.end(Status.OK, null);
      } else if (call != null) {
        // One removal in eight takes the wrong end, or loses an element.
        int fault = random.nextInt(16);
        if (fault == 0) {
          queue.poll();
        }
        Object element = fault == 1 ? queue.pollLast() : queue.poll();
        List<Object> taken = drained.computeIfAbsent(call, none -> new ArrayList<>());
        if (call.name().equals("dequeue") || element == null) {
          call.end(Status.OK, call.name().equals("dequeue") ? element : taken);
        } else {
          taken.add(element);
        }
      }
    }
    calls.replaceAll(call -> call.respondedAt() == Operation.NEVER ? call.opened() : call);
    return calls;
  }

  /** Tries every order of steps. {@code done} counts each call's, and is -1 once it is over. */
  private static boolean fits(
      List<Operation> calls, List<Integer> done, List<Object> queue, Set<Object> tried) {
    long due = Operation.NEVER;
    for (int i = 0; i < calls.size(); i++) {
      due = done.get(i) < 0 ? due : Math.min(due, calls.get(i).respondedAt());
    }
    if (due == Operation.NEVER || !tried.add(List.of(done, queue))) {
      return due == Operation.NEVER;
    }
    for (int i = 0; i < calls.size(); i++) {
      Operation call = calls.get(i);
      if (done.get(i) < 0 || call.invokedAt() > due) {
        continue;
      }
      List<Object> after = new ArrayList<>(queue);
      boolean over = true;
      if (call.name().equals("enqueue")) {
        after.add(call.argument());
      } else {
        Object head = after.isEmpty() ? null : after.remove(0);
        Object expected = call.result();
        if (expected instanceof List<?> taken) {
          expected = done.get(i) < taken.size() ? taken.get(done.get(i)) : null;
        }
        if (call.status() == Status.OK && !Objects.equals(head, expected)) {
          continue;
        }
        over = head == null || call.name().equals("dequeue");
      }
      List<Integer> next = new ArrayList<>(done);
      next.set(i, over ? -1 : done.get(i) + 1);
      if (fits(calls, next, after, tried)) {
        return true;
      }
    }
    return false;
  }

  private static Verdict check(BuiltIn<?> spec, List<Operation> calls) {
    WholeCheck check = new WholeCheck(spec);
    Map<Operation, Operation> fed = new HashMap<>();
    for (Replay.Event event : Replay.events(calls)) {
      Operation call = event.operation();
      Status status = event.response() ? call.status() : Status.OPEN;
      Object result = status == Status.OK ? call.result() : null;
      Operation open = fed.computeIfAbsent(call, Operation::opened);
      check.feed(new Event("", open, status, result, event.position(), event.position()));
    }
    return check.finish("").verdict();
  }
}
