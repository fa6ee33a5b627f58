package io.linwatch.internal.witness;

import io.linwatch.internal.history.Operation;
import io.linwatch.internal.history.Operation.Status;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.OperationNames;
import io.linwatch.spec.Spec;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The families of specs whose witnesses are shrunk and worded alike. */
public enum Kind {
  QUEUE,
  RELAXED_QUEUE,
  PRIORITY_QUEUE,
  STACK,
  DEQUE,
  MAP,
  SORTED_MAP,
  SET,
  REGISTER,
  COUNTER,
  LOCK,
  SEMAPHORE,
  OBJECT;

  private static final Set<String> WITHOUT_RESULT =
      Set.of("put", "append", "write", "cas", "add", "acquire", "release", "unite");

  public static Kind of(Spec<?> spec) {
    return switch (spec instanceof BuiltIn ? spec.name() : "") {
      case "queue" -> QUEUE;
      case "semiqueue", "stuttering-queue" -> RELAXED_QUEUE;
      case "priority-queue" -> PRIORITY_QUEUE;
      case "stack" -> STACK;
      case "deque" -> DEQUE;
      case "map", "cache", "kv" -> MAP;
      case "sorted-map" -> SORTED_MAP;
      case "set", "multiset" -> SET;
      case "register" -> REGISTER;
      case "counter" -> COUNTER;
      case "mutex" -> LOCK;
      case "semaphore" -> SEMAPHORE;
      default -> OBJECT;
    };
  }

  /** Whether elements go in and come out again. */
  public boolean isCollection() {
    return switch (this) {
      case QUEUE, RELAXED_QUEUE, PRIORITY_QUEUE, STACK, DEQUE -> true;
      default -> false;
    };
  }

  /** What a person calls such an object. */
  String noun() {
    return this == RELAXED_QUEUE ? "queue" : name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** Whether the spec looks at what this call returns. */
  public static boolean hasResult(Spec<?> spec, Operation call) {
    Kind kind = of(spec);
    String name = call.name();
    if (kind.isCollection()) {
      return !OperationNames.inserts(name) || name.startsWith("offer");
    }
    if (!(spec instanceof BuiltIn) || kind == SET) {
      return true;
    }
    return name.equals("put")
        ? !spec.name().equals("kv")
        : !WITHOUT_RESULT.contains(name) && !name.startsWith("store");
  }

  static boolean onlyObserves(Spec<?> spec, Operation call) {
    return spec instanceof BuiltIn<?> builtIn
        && (call.status() == Status.OK
            ? builtIn.effect(call.name()).onlyObserves(call.result())
            : builtIn.readOnly(call.name()));
  }

  /** Whether this call to a collection may put its argument in. */
  static boolean inserts(Operation call) {
    return OperationNames.inserts(call.name()) && !isRefused(call);
  }

  /** Whether this call to a collection may take an element out. */
  static boolean removes(Operation call) {
    return !OperationNames.inserts(call.name())
        && !call.name().startsWith("peek")
        && (call.status() != Status.OK || call.result() != null);
  }

  static boolean isRefused(Operation call) {
    return call.name().startsWith("offer") && Boolean.FALSE.equals(call.result());
  }

  /** The element that this call to a collection puts in or is known to find. */
  static @Nullable Object element(Operation call) {
    return OperationNames.inserts(call.name()) ? call.argument() : call.result();
  }
}
