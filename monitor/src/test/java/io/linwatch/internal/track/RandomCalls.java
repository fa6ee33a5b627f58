package io.linwatch.internal.track;

import static io.linwatch.internal.specs.MultiRegisterSpec.isRead;
import static java.util.stream.Collectors.toSet;

import io.linwatch.internal.history.Opaque;
import io.linwatch.internal.history.Operation;
import io.linwatch.internal.specs.BuiltIn;
import io.linwatch.internal.specs.ClaimSpec;
import io.linwatch.internal.specs.CollectionSpec;
import io.linwatch.internal.specs.CounterSpec;
import io.linwatch.internal.specs.Effect;
import io.linwatch.internal.specs.Family;
import io.linwatch.internal.specs.GrowOnlySetSpec;
import io.linwatch.internal.specs.IdsSpec;
import io.linwatch.internal.specs.KvSpec;
import io.linwatch.internal.specs.MapSpec;
import io.linwatch.internal.specs.MultiRegisterSpec;
import io.linwatch.internal.specs.OperationType;
import io.linwatch.internal.specs.PoolSpec;
import io.linwatch.internal.specs.PriorityQueueSpec;
import io.linwatch.internal.specs.SnapshotSpec;
import io.linwatch.internal.specs.UnionFindSpec;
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
    if (spec.typeOf(operation).effect() == Effect.COMPUTES) {
      return operation.name().equals("compute-if-absent")
          ? oldOrNull()
          : Arrays.asList(oldOrNull(), oldOrNull());
    } else if (result instanceof Boolean flag) {
      return !flag;
    } else if (result instanceof List<?> array && spec instanceof SnapshotSpec) {
      List<Object> changed = new ArrayList<>(array);
      changed.set(random.nextInt(array.size()), oldOrNull());
      return changed;
    } else if (result instanceof List<?> steps && spec instanceof MultiRegisterSpec) {
      return steps.stream()
          .map(each -> (List<?>) each)
          .map(step -> isRead(step) ? Arrays.asList("read", step.get(1), oldOrNull()) : step)
          .toList();
    } else if (spec instanceof GrowOnlySetSpec) {
      return used.stream().filter(each -> random.nextBoolean()).collect(toSet());
    } else if (result instanceof Long number && !(spec instanceof CollectionSpec<?>)) {
      return number + (random.nextBoolean() ? 1 : -1);
    }
    return random.nextInt(8) == 0 ? value() : oldOrNull();
  }

  private Object key(String name) {
    boolean keyed =
        spec.type(name).keyed()
            || (ties && spec instanceof ClaimSpec && !(spec instanceof IdsSpec));
    return keyed ? (Object) (long) random.nextInt(Math.min(range, 2)) : null;
  }

  private Object argument(String name) {
    OperationType type = spec.type(name);
    boolean numbers = spec instanceof UnionFindSpec;
    return switch (type.argument()) {
      case NONE -> null;
      case AMOUNT -> spec.family() == Family.LOCK ? null : small();
      case PAIR ->
          numbers
              ? List.of(element(), element())
              : Arrays.asList(spec instanceof CounterSpec ? small() : oldOrNull(), value());
      case VALUE -> {
        if (spec.family() == Family.SET) {
          yield (long) random.nextInt(Math.min(range, 2));
        } else if (spec instanceof PoolSpec) {
          yield 1L + random.nextInt(3);
        } else if (spec instanceof MultiRegisterSpec) {
          yield Stream.generate(this::step).limit(1 + random.nextInt(2)).toList();
        }
        boolean compares = type.reads() || type.action() == OperationType.Action.DELETE;
        yield numbers
            ? element()
            : compares ? oldOrNull() : type.effect() == Effect.COMPUTES ? null : value();
      }
    };
  }

  private List<Object> step() {
    long key = random.nextInt(2);
    return random.nextBoolean() ? Arrays.asList("read", key, null) : List.of("write", key, value());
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
