package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.heap.Obj;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Says how each method is run. Most are interpreted; those here are native, or involve threads. */
final class Intrinsics {
  /** A way to run a method. */
  interface Plan {
    @Nullable Object call(
        Run run, Body method, @Nullable Site caller, @Nullable Object[] arguments);
  }

  private interface Simple {
    @Nullable Object call(Run run, @Nullable Object[] arguments);
  }

  static final Plan INTERPRETED =
      (run, method, caller, arguments) -> run.invoker.interpret(method, caller, arguments);

  private static final Pattern COUNTS =
      Pattern.compile(
          "Concurrent(HashMap|SkipListMap|Linked\\w+)\\.(size|mappingCount)|ConcurrentHashMap\\.isEmpty|(Long|Double)A(dder|ccumulator)\\.(sum|get).*");
  private static final Pattern WALKS =
      Pattern.compile(
          "ConcurrentHashMap\\$Traverser\\.<init>|(Concurrent|LinkedBlocking|ArrayBlocking).*\\.(.*[iI]terator|forEach|toArray)");
  private static final Pattern WALKS_BY_HASH =
      Pattern.compile(
          "(ConcurrentHashMap\\$Traverser|(Identity)?HashMap\\$\\w*[iI]terator|ImmutableCollections\\$\\w+NIterator)\\.<init>|(Identity)?HashMap.*\\.(forEach|\\w*[tT]oArray)|Hashtable\\.\\w*(Iterator|Enumeration|forEach)");
  private static final Pattern THREAD_SAFE =
      Pattern.compile(
          "java\\.util\\.(concurrent\\..*|Collections\\$Synchronized.*|Vector|Stack|Hashtable)");
  private static final Map<ClassInfo, Boolean> IS_THREAD_SAFE = new ConcurrentHashMap<>();

  private Intrinsics() {}

  static boolean isThreadSafe(ClassInfo type) {
    return type.jdk
        && IS_THREAD_SAFE.computeIfAbsent(
            type, each -> THREAD_SAFE.matcher(each.type.getName()).matches());
  }

  static boolean isExclusive(ClassInfo lock) {
    return lock.type == ReentrantLock.class || lock.type == ReentrantReadWriteLock.WriteLock.class;
  }

  static Plan of(Body method) {
    if (!method.owner.jdk) {
      return INTERPRETED;
    } else if (method.plan instanceof Plan known) {
      return known;
    }
    Plan plan = choose(method);
    method.plan = plan;
    return plan;
  }

  private static Plan choose(Body method) {
    Class<?> owner = method.owner.type;
    if (JdkValues.computes(owner)) {
      return Objects.requireNonNullElse(ValueCalls.of(method), INTERPRETED);
    } else if (owner == StringBuilder.class
        || owner == StringBuffer.class
        || owner.getName().equals("java.lang.AbstractStringBuilder")) {
      return (run, body, caller, arguments) -> Builders.call(run, body, arguments);
    } else if (Atomics.isUnsafe(owner)) {
      return (run, body, caller, arguments) -> Atomics.throughUnsafe(run, body, arguments);
    } else if (method.toString().equals("Object.hashCode")
        || method.toString().equals("System.identityHashCode")) {
      return Intrinsics::identityHash;
    }
    String name = method.toString().replace("AbstractQueuedLong", "AbstractQueued");
    Simple simple =
        owner.getName().startsWith("java.") || owner.getName().startsWith("jdk.internal.")
            ? ofObjects(name)
            : null;
    simple = simple == null ? ofThreads(name, method) : simple;
    if (simple != null) {
      Simple chosen = simple;
      return (run, body, caller, arguments) -> chosen.call(run, arguments);
    }
    boolean counts = COUNTS.matcher(name).matches();
    boolean walks = WALKS.matcher(name).matches();
    boolean byHash = WALKS_BY_HASH.matcher(name).matches();
    if (!counts && !walks && !byHash) {
      return INTERPRETED;
    }
    return (run, body, caller, arguments) -> {
      run.counted |= counts && !run.accesses.locked();
      run.walked |= walks;
      if (byHash && run.ownHashes) {
        run.doubt(
            "it goes through a hash table whose order depends on where objects lie in memory");
      }
      return run.invoker.interpret(body, caller, arguments);
    };
  }

  private static Object identityHash(
      Run run, Body method, @Nullable Site caller, @Nullable Object[] arguments) {
    if (caller != null && arguments[0] instanceof Obj object && object.real == null) {
      run.doubt("it uses the identity hash of an object that it has made");
    }
    return run.slots.identityHash(arguments[0]);
  }

  private static @Nullable Simple ofObjects(String method) {
    return switch (method) {
      case "Object.<init>", "Reference.reachabilityFence" -> (run, a) -> null;
      case "Object.getClass" -> (run, a) -> run.slots.typeOf(a[0]).type;
      case "Object.clone" -> (run, a) -> copy(run, a[0]);
      case "Enum.hashCode" -> (run, a) -> run.slots.identityHash(a[0]);
      case "Throwable.fillInStackTrace" -> (run, a) -> a[0];
      case "NullPointerException.fillInStackTrace" -> (run, a) -> a[0];
      case "System.arraycopy" -> Intrinsics::copyElements;
      case "Array.newArray" ->
          (run, a) ->
              run.slots.createArray(
                  run.program.info(type(a[0]).arrayType()), number(a[1]), run.slots.handingOut);
      case "Array.getLength" -> (run, a) -> run.slots.length(a[0]);
      // It may leave any number of elements to its caller's loop.
      case "ArraysSupport.vectorizedMismatch" -> (run, a) -> ~number(a[4]);
      case "Class.isInstance" -> (run, a) -> run.slots.isInstance(a[1], type(a[0])) ? 1 : 0;
      case "Class.isAssignableFrom" -> (run, a) -> type(a[0]).isAssignableFrom(type(a[1])) ? 1 : 0;
      case "Class.isArray" -> (run, a) -> type(a[0]).isArray() ? 1 : 0;
      case "Class.getComponentType", "Class.componentType" ->
          (run, a) -> type(a[0]).getComponentType();
      case "Class.getSuperclass" -> (run, a) -> type(a[0]).getSuperclass();
      case "Class.getName" -> (run, a) -> type(a[0]).getName();
      case "Class.getSimpleName" -> (run, a) -> type(a[0]).getSimpleName();
      case "Class.getEnumConstantsShared" -> (run, a) -> constants(run, type(a[0]));
      default -> null;
    };
  }

  private static @Nullable Simple ofThreads(String method, Body body) {
    return switch (method) {
      case "Thread.currentThread" -> (run, a) -> run.call.thread;
      case "Thread.interrupted" -> (run, a) -> 0;
      case "Object.notify", "Object.notifyAll", "LockSupport.unpark" -> (run, a) -> null;
      case "VarHandle.fullFence",
          "VarHandle.acquireFence",
          "VarHandle.releaseFence",
          "VarHandle.loadLoadFence",
          "VarHandle.storeStoreFence" ->
          (run, a) -> null;
      case "Thread.sleep",
          "Thread.yield",
          "Thread.onSpinWait",
          "LockSupport.parkNanos",
          "LockSupport.parkUntil" ->
          (run, a) -> {
            run.pause();
            return null;
          };
      case "Object.wait" ->
          (run, a) ->
              await(
                  run,
                  a.length > 1
                      && !(Objects.equals(a[1], 0L) && (a.length == 2 || number(a[2]) == 0)),
                  null);
      case "LockSupport.park", "AbstractQueuedSynchronizer$ConditionObject.awaitUninterruptibly" ->
          (run, a) -> await(run, false, null);
      case "AbstractQueuedSynchronizer$ConditionObject.await",
          "AbstractQueuedSynchronizer$ConditionObject.awaitUntil" ->
          (run, a) -> await(run, a.length > 1, 0);
      case "AbstractQueuedSynchronizer$ConditionObject.awaitNanos" ->
          (run, a) -> await(run, true, 0L);
      case "AbstractQueuedSynchronizer.acquire" ->
          body.parameters.length == 1 ? null : (run, a) -> await(run, number(a[5]) != 0, 0);
      case "StampedLock.acquireRead", "StampedLock.acquireWrite" ->
          (run, a) -> await(run, number(a[2]) != 0, 0L);
      case "System.nanoTime" -> Intrinsics::deadline;
      // These only spread the load over a structure, or balance it.
      case "ThreadLocalRandom.getProbe", "Striped64.getProbe" -> (run, a) -> 1;
      case "ThreadLocalRandom.nextSecondarySeed" ->
          (run, a) -> (int) (((run.call.began + run.instructions) * 0x9E3779B97F4A7C15L) >>> 32);
      default -> null;
    };
  }

  private static @Nullable Object await(Run run, boolean timed, @Nullable Object timedOut) {
    run.await(timed);
    return timedOut;
  }

  /** The application's own readings are recorded. The JDK's locks only work out a deadline. */
  private static Object deadline(Run run, @Nullable Object[] arguments) {
    if (!run.invoker.isInLock()) {
      throw new Stop("it reads the clock where no answer was recorded");
    }
    return 0L;
  }

  private static Object copy(Run run, @Nullable Object original) {
    ClassInfo type = run.slots.typeOf(original);
    Obj copy =
        type.isArray()
            ? run.slots.createArray(type, run.slots.length(original), run.slots.handingOut)
            : run.slots.create(
                type, run.slots.handingOut || (original instanceof Obj object && object.shared));
    for (int i = 0; i < copy.slots.length; i++) {
      run.slots.write(copy, i, run.slots.read(original, i));
    }
    return copy;
  }

  private static @Nullable Object copyElements(Run run, @Nullable Object[] a) {
    int from = number(a[1]);
    int to = number(a[3]);
    int count = number(a[4]);
    if ((from | to | count) < 0
        || from > run.slots.length(a[0]) - count
        || to > run.slots.length(a[2]) - count) {
      throw run.raise(ArrayIndexOutOfBoundsException.class);
    }
    run.work(count);
    for (int n = 0; n < count; n++) {
      int i = from < to ? count - 1 - n : n;
      run.slots.write(a[2], to + i, run.slots.read(a[0], from + i));
    }
    return null;
  }

  /** An enum's constants, found without running its {@code values()}. */
  @SuppressWarnings("EnumOrdinal") // The JDK indexes by it.
  private static Object constants(Run run, Class<?> type) {
    List<Field> fields = Stream.of(type.getDeclaredFields()).filter(Field::isEnumConstant).toList();
    Obj all = run.slots.createArray(run.program.info(type.arrayType()), fields.size(), false);
    for (Field field : fields) {
      Enum<?> constant =
          (Enum<?>) Objects.requireNonNull(run.slots.readStatic(FieldInfo.of(field, -1)));
      run.slots.write(all, constant.ordinal(), constant);
    }
    return all;
  }

  private static Class<?> type(@Nullable Object argument) {
    return (Class<?>) Objects.requireNonNull(argument);
  }

  private static int number(@Nullable Object argument) {
    return (Integer) Objects.requireNonNull(argument);
  }
}
