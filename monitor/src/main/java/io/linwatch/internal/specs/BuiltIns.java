package io.linwatch.internal.specs;

import io.linwatch.internal.history.Operation;
import io.linwatch.spec.Spec;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The built-in specs, by name. */
public final class BuiltIns {
  private static final Map<String, Function<Parameters, BuiltIn<?>>> ALL = new LinkedHashMap<>();

  static {
    ALL.put("queue", QueueSpec::new);
    ALL.put("stack", StackSpec::new);
    ALL.put("priority-queue", PriorityQueueSpec::new);
    ALL.put("deque", DequeSpec::new);
    ALL.put("semiqueue", SemiqueueSpec::new);
    ALL.put("stuttering-queue", StutteringQueueSpec::new);
    ALL.put("set", SetSpec::new);
    ALL.put("multiset", MultisetSpec::new);
    ALL.put("grow-only-set", GrowOnlySetSpec::new);
    ALL.put("map", MapSpec::new);
    ALL.put("cache", CacheSpec::new);
    ALL.put("sorted-map", SortedMapSpec::new);
    ALL.put("kv", KvSpec::new);
    ALL.put("register", RegisterSpec::new);
    ALL.put("counter", CounterSpec::new);
    ALL.put("multi-register", MultiRegisterSpec::new);
    ALL.put("mutex", MutexSpec::new);
    ALL.put("semaphore", SemaphoreSpec::new);
    ALL.put("pool", PoolSpec::new);
    ALL.put("permits", PermitsSpec::new);
    ALL.put("lock", LockSpec::new);
    ALL.put("ids", IdsSpec::new);
    ALL.put("snapshot", SnapshotSpec::new);
    ALL.put("union-find", UnionFindSpec::new);
  }

  private BuiltIns() {}

  public static Set<String> names() {
    return Collections.unmodifiableSet(ALL.keySet());
  }

  /** A call's result in the form in which a spec reports it, so that the two can be compared. */
  public static @Nullable Object canonical(Spec<?> spec, @Nullable Object result) {
    if (spec instanceof BuiltIn<?> builtIn) {
      return builtIn.canonical(result);
    }
    return spec instanceof PlainClassSpec plain ? plain.canonical(result) : result;
  }

  /**
   * Whether an operation waits for an element or a permit. For a user's spec, the name must say.
   */
  public static boolean waits(Spec<?> spec, String operation) {
    OperationType type = spec instanceof BuiltIn<?> builtIn ? builtIn.find(operation) : null;
    return type != null
        ? type.waits()
        : operation.startsWith("take") || operation.equals("acquire");
  }

  /** Whether a spec cannot tell two calls apart by what is known of them. */
  public static boolean alike(Spec<?> spec, Operation a, Operation b) {
    return a.name().equals(b.name())
        && a.status() == b.status()
        && a.inherited() == b.inherited()
        && Objects.equals(a.key(), b.key())
        && Objects.equals(a.argument(), b.argument())
        && (a.status() != Operation.Status.OK || Objects.equals(a.result(), b.result()))
        && ((spec instanceof BuiltIn && !(spec instanceof LockSpec))
            || spec instanceof PlainClassSpec
            || a.process().equals(b.process()));
  }

  /** The spec with no parameter set. */
  public static BuiltIn<?> named(String name) {
    return named(name, Map.of());
  }

  /**
   * Makes a spec.
   *
   * @throws IllegalArgumentException if the name or a parameter is wrong, with a message for users
   */
  public static BuiltIn<?> named(String name, Map<String, String> parameters) {
    Function<Parameters, BuiltIn<?>> constructor = ALL.get(name);
    if (name.equals(SelfSpec.NAME)) {
      throw new IllegalArgumentException(
          SelfSpec.NEEDS_AGENT + ". Run the code with -javaagent:linwatch.jar=watch=CLASS");
    }
    if (name.equals(ExceptionSpec.NAME)) {
      throw new IllegalArgumentException(
          "'exceptions' is no spec to name: the agent judges every watched class's, and "
              + ExceptionSpec.NO_HISTORY);
    }
    if (constructor == null) {
      throw new IllegalArgumentException(
          "unknown spec '%s'. %s".formatted(name, Spelling.suggest(name, names())));
    }
    Parameters given = new Parameters(name, parameters);
    BuiltIn<?> spec = constructor.apply(given);
    given.rejectUnread();
    return spec;
  }
}
