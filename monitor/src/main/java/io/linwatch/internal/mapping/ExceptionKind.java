package io.linwatch.internal.mapping;

import io.linwatch.internal.values.Fields;
import java.lang.reflect.Field;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.util.Arrays;
import java.util.ConcurrentModificationException;
import java.util.HashSet;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What an exception's class and stack say about who is to blame for it. */
public enum ExceptionKind {
  /** The object's code threw it on purpose, or it came from the application's. */
  EXPLAINED,
  /** The JDK threw it at the object's code, which may rely on that to refuse a call. */
  MAY_BE_REFUSAL,
  /** The JVM or the JDK threw it at the object's code, and no correct code relies on that. */
  ACCIDENT,
  /** It has no stack. Compiled code omits that once a place has thrown often. */
  NO_STACK;

  private static final Set<Class<?>> ACCIDENTS =
      Set.of(
          NullPointerException.class,
          IndexOutOfBoundsException.class,
          ArrayIndexOutOfBoundsException.class,
          StringIndexOutOfBoundsException.class,
          NegativeArraySizeException.class,
          ClassCastException.class,
          ArithmeticException.class,
          ConcurrentModificationException.class);

  private static final Set<Class<?>> REFUSALS =
      Set.of(
          NoSuchElementException.class,
          NumberFormatException.class,
          IllegalMonitorStateException.class,
          BufferOverflowException.class,
          BufferUnderflowException.class);

  /** The JVM's own messages. They hold names and sizes, and none of the application's values. */
  private static final Pattern BY_THE_JVM =
      Pattern.compile(
          "(?s)Cannot (invoke|read|load|store|assign|enter|exit|throw) .*|Index -?\\d+ out of bounds for length \\d+"
              + "|arraycopy: .*|class \\S+ cannot be cast to .*|/ by zero|-\\d+");

  /** The methods through which a container runs the code of what it holds. */
  private static final Set<String> CALLBACKS =
      Set.of("equals", "hashCode", "compareTo", "compare", "toString");

  private static final int HELPER_DEPTH = 3;

  /** Whether an exception's class alone leaves open that a race caused it. This is quick. */
  public static boolean mayShowRace(Throwable thrown) {
    return ACCIDENTS.contains(thrown.getClass()) || REFUSALS.contains(thrown.getClass());
  }

  /** The exception's class, and its message if that is the JVM's. */
  public static String describe(Throwable thrown) {
    return thrown.getClass().getName() + (byTheJvm(thrown) ? ": " + thrown.getMessage() : "");
  }

  private static boolean byTheJvm(Throwable thrown) {
    return BY_THE_JVM.matcher(String.valueOf(thrown.getMessage())).matches();
  }

  /**
   * Judges an exception that {@link #mayShowRace} and that left a method of an object of this
   * class.
   */
  public static ExceptionKind of(Throwable thrown, Class<?> type, String method) {
    StackTraceElement[] frames = thrown.getStackTrace();
    if (frames.length == 0) {
      return NO_STACK;
    }
    Set<String> own =
        ClassDescription.hierarchy(type).stream().map(Class::getName).collect(Collectors.toSet());
    int entry = frames.length - 1;
    while (entry >= 0
        && !(frames[entry].getMethodName().equals(method)
            && own.contains(frames[entry].getClassName()))) {
      entry--;
    }
    // A failed future or a cache may throw again what was made elsewhere.
    if (entry < 0 || thrown.getCause() != null || !staysInside(frames, entry, type, own)) {
      return EXPLAINED;
    }
    int top = 0;
    while (top < entry && inJdk(frames[top].getClassName())) {
      top++;
    }
    if (top == 0 || inJdk(frames[entry].getClassName())) {
      return byTheJvm(thrown)
              && !frames[0]
                  .getClassName()
                  .matches(".*(Preconditions|\\.Atomic\\w+Array|VarHandle).*")
          ? ACCIDENT
          : EXPLAINED;
    }
    if (frames[top - 1]
        .getClassName()
        .matches("java\\.(util\\.(Objects|Optional\\w*)|lang\\.(Math|Class))")) {
      return EXPLAINED;
    }
    return ACCIDENTS.contains(thrown.getClass()) ? ACCIDENT : MAY_BE_REFUSAL;
  }

  /** Whether all the frames above the call's own belong to the object, its helpers or the JDK. */
  private static boolean staysInside(
      StackTraceElement[] frames, int entry, Class<?> type, Set<String> own) {
    Set<String> helpers = new HashSet<>();
    addHelpers(type, type, HELPER_DEPTH, helpers);
    String library = root(frames[entry].getClassName());
    // If the caller is not a part of the same library, then all of that library is inside.
    boolean calledFromOutside =
        Stream.of(frames)
            .skip(entry)
            .map(StackTraceElement::getClassName)
            .filter(name -> !isIn(own, name) && !inJdk(name))
            .limit(1)
            .anyMatch(name -> !root(name).equals(library));
    for (int i = 0; i < entry; i++) {
      String name = frames[i].getClassName();
      boolean inside =
          ((isIn(own, name) || isIn(helpers, name)) && !mayBeGiven(frames, i, entry))
              || (calledFromOutside && !library.isEmpty() && root(name).equals(library));
      boolean callback = CALLBACKS.contains(frames[i].getMethodName()) && !own.contains(name);
      if (inJdk(name)
          ? callback && frames[i].getMethodName().startsWith("compare")
          : !inside || callback) {
        return false;
      }
    }
    return true;
  }

  /** The classes from the same jar or folder that fields are declared to hold. */
  private static void addHelpers(Class<?> holder, Class<?> type, int depth, Set<String> helpers) {
    for (Field field : depth == 0 ? List.<Field>of() : Fields.ofInstances(holder)) {
      Class<?> held = field.getType();
      while (held.isArray()) {
        held = held.getComponentType();
      }
      if (held.getClassLoader() != null
          && !held.isInterface()
          && held.getProtectionDomain() == type.getProtectionDomain()) {
        helpers.add(held.getName());
        addHelpers(held, type, depth - 1, helpers);
      }
    }
  }

  private static boolean inJdk(String type) {
    return type.startsWith("java.") || type.startsWith("jdk.") || type.startsWith("sun.");
  }

  /** Whether a class is one of some, or is nested in one. */
  private static boolean isIn(Set<String> types, String type) {
    return types.contains(type)
        || (type.contains("$") && isIn(types, type.substring(0, type.lastIndexOf('$'))));
  }

  /**
   * Whether a frame is of a lambda or an anonymous class that code outside the call may have made.
   */
  private static boolean mayBeGiven(StackTraceElement[] frames, int index, int entry) {
    String[] lambda = frames[index].getMethodName().split("\\$", -1);
    if (lambda.length == 3 && lambda[0].equals("lambda")) {
      return Stream.of(frames)
          .limit(entry + 1L)
          .noneMatch(frame -> frame.getMethodName().equals(lambda[1]));
    }
    return frames[index].getClassName().matches(".*\\$\\d+");
  }

  /** The first three names of a class's package, as in {@code org.apache.commons}. */
  private static String root(String type) {
    String[] names = type.split("\\.", -1);
    return String.join(".", Arrays.copyOf(names, Math.min(3, names.length - 1)));
  }
}
