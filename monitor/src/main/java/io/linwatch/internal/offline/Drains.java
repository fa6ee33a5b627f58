package io.linwatch.internal.offline;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.track.Replay;
import io.linwatch.spec.Spec;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Replaces each of Jepsen's drains by what it did: dequeue until the queue is empty.
 *
 * <p>The file does not say when one dequeue ended and the next began. That matters only if the
 * drain overlaps another call, and then there are two histories. In the strict one the dequeues
 * follow each other at likely times, so if it is linearizable the real one is. In the loose one
 * each spans the whole drain, so if it is a violation the real one is.
 */
final class Drains {
  /** The positions that each event of the file becomes, to make room for the dequeues. */
  static final long STRIDE = 1 << 24;

  /** A dequeue, and the call that is taken to have supplied its element. */
  private record Removal(Operation call, @Nullable Operation supplier) {}

  private final BuiltIn<?> spec;
  private final List<Replay.Event> events;
  private final boolean strict;
  private final List<Operation> expanded = new ArrayList<>();
  private final Map<Operation, Deque<Removal>> removals = new HashMap<>();

  /** For each drain that is running, the dequeues that are. */
  private final Map<Operation, List<Operation>> running = new LinkedHashMap<>();

  /** The responses of the enqueues whose elements come out in a dequeue that has not begun. */
  private final TreeSet<Long> held = new TreeSet<>();

  private long neverReturned;
  private long position;

  private Drains(BuiltIn<?> spec, List<Operation> calls, boolean strict) {
    this.spec = spec;
    this.events = Replay.events(calls);
    this.strict = strict;
    match(calls);
  }

  static boolean isDrain(Spec<?> spec, String operation) {
    return operation.equals("drain")
        && (Family.of(spec) == Family.QUEUE || Family.of(spec) == Family.PRIORITY_QUEUE);
  }

  /** The calls with dequeues in place of drains, in the order of their invocations. */
  static List<Operation> expand(BuiltIn<?> spec, List<Operation> calls, boolean strict) {
    return new Drains(spec, calls, strict).expand();
  }

  private List<Operation> expand() {
    Map<Operation, Operation> copies = new HashMap<>();
    for (int i = 0; i < events.size(); i++) {
      Replay.Event event = events.get(i);
      Operation call = event.operation();
      position = (event.position() - 1) * STRIDE;
      if (!isDrain(spec, call.name())) {
        Operation copy = copies.computeIfAbsent(call, Operation::copy);
        if (event.response()) {
          copy.respondAt(++position);
        } else {
          invoke(new Removal(copy, null));
          removals.getOrDefault(call, new ArrayDeque<>()).forEach(this::release);
        }
      } else if (call.status() == Status.OK) {
        boolean alone = i + 1 < events.size() && events.get(i + 1).operation().equals(call);
        drain(event, strict || alone);
      } else if (call.status() != Status.FAILED) {
        crashed(event);
      }
      boolean moved = strict;
      while (moved) {
        moved = false;
        for (Operation drain : running.keySet()) {
          moved |= isReady(left(drain).peek(), event.position()) && advance(drain, true);
        }
      }
    }
    return expanded;
  }

  /** Pairs each element that comes out with an enqueue, the earliest first. */
  private void match(List<Operation> calls) {
    Map<@Nullable Object, Deque<Operation>> suppliers = new HashMap<>();
    for (Operation call : calls) {
      OperationType type = spec.find(call.name());
      if (type != null && type.inserts() && call.status() != Status.FAILED && !type.refused(call)) {
        suppliers.computeIfAbsent(call.argument(), value -> new ArrayDeque<>()).add(call);
        neverReturned++;
      }
    }
    for (Operation call : calls) {
      OperationType type = spec.find(call.name());
      if (call.status() != Status.OK || (type != null && !type.removes())) {
        continue;
      }
      List<@Nullable Object> elements = new ArrayList<>();
      if (type == null && call.result() instanceof Collection<?> drained) {
        elements.addAll(drained);
      }
      elements.add(type == null ? null : call.result());
      Deque<Removal> own = new ArrayDeque<>();
      for (Object element : elements) {
        Operation supplier = suppliers.getOrDefault(element, new ArrayDeque<>()).poll();
        if (supplier != null) {
          held.add(supplier.respondedAt());
          neverReturned--;
        }
        own.add(new Removal(dequeue(call, Status.OK, element), supplier));
      }
      removals.put(call, own);
    }
  }

  private void drain(Replay.Event event, boolean inTurn) {
    Operation drain = event.operation();
    running.putIfAbsent(drain, new ArrayList<>());
    while (!left(drain).isEmpty() && (event.response() || !strict)) {
      advance(drain, inTurn);
    }
    if (event.response()) {
      respond(drain);
      running.remove(drain);
    }
  }

  /** A drain that timed out may have taken every element that no call returned. */
  private void crashed(Replay.Event event) {
    Operation drain = event.operation();
    if (event.response()) {
      respond(drain);
      return;
    }
    List<Operation> dequeues = new ArrayList<>();
    for (long i = 0; i < neverReturned; i++) {
      dequeues.add(dequeue(drain, drain.status(), null));
      invoke(new Removal(dequeues.get(dequeues.size() - 1), null));
    }
    running.put(drain, dequeues);
  }

  /** Whether its element has been offered, and all that are surely ahead of it are leaving. */
  private boolean isReady(@Nullable Removal next, long now) {
    long offered = next == null || next.supplier == null ? now : next.supplier.invokedAt();
    return next != null && offered <= now && (held.isEmpty() || held.first() > offered);
  }

  /** Begins a drain's next dequeue. */
  private boolean advance(Operation drain, boolean inTurn) {
    if (inTurn) {
      respond(drain);
    }
    Removal next = left(drain).remove();
    invoke(next);
    running.computeIfAbsent(drain, none -> new ArrayList<>()).add(next.call);
    return true;
  }

  private void invoke(Removal removal) {
    removal.call.invokeAt(++position);
    expanded.add(removal.call);
    release(removal);
  }

  private void release(Removal removal) {
    if (removal.supplier != null) {
      held.remove(removal.supplier.respondedAt());
    }
  }

  private void respond(Operation drain) {
    List<Operation> dequeues = running.getOrDefault(drain, new ArrayList<>());
    dequeues.forEach(dequeue -> dequeue.respondAt(++position));
    dequeues.clear();
  }

  private Deque<Removal> left(Operation drain) {
    return removals.computeIfAbsent(drain, none -> new ArrayDeque<>());
  }

  private static Operation dequeue(Operation drain, Status status, @Nullable Object element) {
    Operation dequeue = new Operation(drain.process(), "dequeue", null, null);
    dequeue.end(status, element);
    return dequeue;
  }
}
