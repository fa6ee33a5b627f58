package io.linwatch.internal.track;

import io.linwatch.internal.history.History;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.history.Start;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Writes a history out event by event, so that a reader sees the overlap. */
public final class Timeline {
  private final List<Operation> operations = new ArrayList<>();
  private final Map<String, Operation> running = new HashMap<>();
  private long position;

  public Timeline invoke(String process, String name) {
    return invoke(process, name, null, null);
  }

  public Timeline invoke(String process, String name, Object argument) {
    return invoke(process, name, null, argument);
  }

  public Timeline invoke(String process, String name, Object key, Object argument) {
    Operation operation = new Operation(process, name, key, argument);
    operation.invokeAt(++position);
    operations.add(operation);
    running.put(process, operation);
    return this;
  }

  /** Marks the process's running call as one that began before the history. */
  public Timeline inherited(String process) {
    running.get(process).inherit();
    return this;
  }

  public Timeline ok(String process, Object result) {
    return end(process, Status.OK, result);
  }

  public Timeline end(String process, Status status, Object result) {
    Operation operation = running.remove(process);
    operation.end(status, result);
    operation.respondAt(++position);
    return this;
  }

  /** A call with nothing between its invocation and its response. */
  public Timeline call(String name, Object argument, Object result) {
    return call(name, null, argument, result);
  }

  public Timeline call(String name, Object key, Object argument, Object result) {
    return invoke("main", name, key, argument).ok("main", result);
  }

  Operation running(String process) {
    return running.get(process);
  }

  List<Operation> operations() {
    return List.copyOf(operations);
  }

  public History from(Start start) {
    return new History(start, operations());
  }
}
