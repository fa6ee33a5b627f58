package io.linwatch.agent.internal.replica.code;

import java.lang.invoke.VarHandle;
import java.util.Comparator;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;

/** Says which of the JDK's classes can be a part of a replica, and what their methods do. */
public final class Jdk {
  private static final ClassLoader PLATFORM = ClassLoader.getPlatformClassLoader();

  /** Those that keep nothing but what they are given, and need no thread, clock or collector. */
  private static final Pattern INSIDE =
      Pattern.compile(
          "java\\.lang\\.(Object|Record|Iterable|Comparable|String(Builder|Buffer))"
              + "|java\\.util\\.(function|stream|concurrent\\.(atomic|locks))\\.(?!LockSupport).*"
              + "|java\\.util\\.(?!Weak|concurrent\\.Synchronous|concurrent\\.LinkedTransfer)"
              + "(concurrent\\.)?(\\w*(Collections?|List|Set|Map|Queue|Deque|Iterator|Statistics)"
              + "|Optional\\w*|Arrays|Objects|Comparators?|Spliterators?|Enumeration|StringJoiner"
              + "|Vector|Stack|Hashtable|KeyValueHolder|Semaphore|CountDownLatch|Delayed|TimeUnit)(\\$.*)?");

  private static final Pattern READS =
      Pattern.compile(
          "(get|peek|contains|first|last|floor|ceiling|lower|higher|is|has|to|indexOf|copyOf)"
              + "(?!And)([A-Z].*)?|size|element|elements|length|mappingCount|remainingCapacity|sum"
              + "|.*Value|keySet|keys|values|entrySet|.*[iI]terator|next|stream|forEach|clone|equals"
              + "|hashCode|compareTo|availablePermits|cardinality|next(Set|Clear)Bit|(sub|head|tail"
              + "|descending|navigable)(List|Set|Map|KeySet)|newCondition|(read|write)Lock");

  private Jdk() {}

  public static boolean has(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == PLATFORM;
  }

  /** Whether objects of a JDK class may belong to a replica. */
  public static boolean inside(Class<?> type) {
    return type.getClassLoader() == null
        && (Throwable.class.isAssignableFrom(type) || INSIDE.matcher(type.getName()).matches());
  }

  /** Whether a method of such a class leaves its object as it was. */
  public static boolean onlyReads(String method) {
    return !method.equals("setValue") && READS.matcher(method).matches();
  }

  public static boolean isLock(Class<?> type) {
    return type.getName().startsWith("java.util.concurrent.locks.");
  }

  /** Whether a class is one whose methods build a new object from functions, as a stream's do. */
  public static boolean isPipeline(Class<?> type) {
    String name = type.getName();
    return name.startsWith("java.util.stream.")
        || name.startsWith("java.util.Optional")
        || isFunction(type);
  }

  public static boolean isFunction(Class<?> type) {
    return type.getName().startsWith("java.util.function.")
        || type == Comparator.class
        || type == Runnable.class
        || type == Callable.class;
  }

  /** Whether calls on a class change fields that the bytecode does not name. */
  public static boolean isFieldHandle(Class<?> type) {
    return type == VarHandle.class || (has(type) && type.getName().endsWith("FieldUpdater"));
  }
}
