package io.linwatch.internal.check;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.CounterSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.KvSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.SnapshotSpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Draws calls that suit a built-in spec, over few enough values that they meet. */
public final class RandomCalls {
  private final BuiltIn<?> spec;
  private final List<String> names;
  private final Random random;
  private final boolean distinct;
  private int range;
  private boolean periodic;
  private final boolean ties;
  private final List<Object> used = new ArrayList<>();

  /** Calls of the named operations; with {@code distinct}, no value is inserted twice. */
  public RandomCalls(BuiltIn<?> spec, List<String> names, Random random, boolean distinct) {
    this.spec = spec;
    this.names = names;
    this.random = random;
    this.distinct = distinct;
    this.range = 1 + random.nextInt(3);
    this.ties = random.nextBoolean();
  }

  /** Calls whose values may or may not repeat, unless the spec is promised that they do not. */
  static RandomCalls keepingPromises(BuiltIn<?> spec, List<String> names, Random random) {
    return new RandomCalls(spec, names, random, promisedDistinct(spec) || random.nextBoolean());
  }

  static boolean promisedDistinct(BuiltIn<?> spec) {
    return spec instanceof CollectionSpec<?> collection && collection.distinct();
  }

  /** Draws from so many values, at random or in turn. */
  void widen(int values, boolean inTurn) {
    range = values;
    periodic = inTurn;
  }

  /** An open call. */
  public Operation next(Object process) {
    String name = names.get(random.nextInt(names.size()));
    return new Operation(process, name, key(name), argument(name));
  }

  /** A result of the right shape for the operation, which may well be wrong. */
  public Object guess(Operation operation) {
    Object result = operation.result();
    if (spec.effect(operation.name()) == Effect.COMPUTES) {
      return operation.name().equals("compute-if-absent")
          ? oldOrNull()
          : Arrays.asList(oldOrNull(), oldOrNull());
    } else if (result instanceof Boolean flag) {
      return !flag;
    } else if (result instanceof List<?> array && spec instanceof SnapshotSpec) {
      List<Object> changed = new ArrayList<>(array);
      changed.set(random.nextInt(array.size()), oldOrNull());
      return changed;
    } else if (result instanceof Long number && !(spec instanceof CollectionSpec<?>)) {
      return number + (random.nextBoolean() ? 1 : -1);
    }
    return random.nextInt(8) == 0 ? value() : oldOrNull();
  }

  private Object key(String name) {
    boolean keyed =
        switch (spec.name()) {
          case "map", "cache", "kv" -> true;
          case "sorted-map" -> !name.startsWith("poll") && !name.matches("(first|last)-key");
          case "snapshot" -> name.equals("write");
          default -> false;
        };
    return keyed ? (Object) (long) random.nextInt(Math.min(range, 2)) : null;
  }

  private Object argument(String name) {
    return switch (spec.name()) {
      case "set", "multiset" -> (long) random.nextInt(Math.min(range, 2));
      case "mutex" -> null;
      case "semaphore" -> name.contains("acquire") || name.equals("release") ? small() : null;
      case "union-find" -> name.equals("find") ? element() : List.of(element(), element());
      default ->
          switch (name) {
            case "cas", "compare-and-set", "compare-and-exchange", "replace-if" ->
                Arrays.asList(spec instanceof CounterSpec ? small() : oldOrNull(), value());
            case "remove-if", "get-or-default" -> oldOrNull();
            case "add", "get-and-add", "add-and-get" -> small();
            default -> carriesValue(name) ? value() : null;
          };
    };
  }

  private static boolean carriesValue(String name) {
    return Stream.of(
            "enqueue", "push", "add", "offer", "put", "store", "replace", "write", "swap", "append")
        .anyMatch(name::startsWith);
  }

  private Object small() {
    return 1L + random.nextInt(Math.min(range, 2));
  }

  private Object element() {
    return (long) random.nextInt(range + 2);
  }

  private Object value() {
    long id =
        distinct ? used.size() + 1 : 1 + (periodic ? used.size() % range : random.nextInt(range));
    Object value = id;
    if (spec instanceof PriorityQueueSpec) {
      long rank = random.nextInt(range + 1);
      value = ties ? List.of(rank, id) : (Object) (distinct ? rank * 1_000_000 + id : id);
    } else if (spec instanceof KvSpec) {
      value = id + ";";
    } else if (spec instanceof MapSpec && ties) {
      value = new Opaque.Named("Value#" + id);
    }
    used.add(value);
    return value;
  }

  private Object oldOrNull() {
    int index = random.nextInt(used.size() + 1);
    return index == used.size() ? null : used.get(index);
  }
}
