package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.internal.mapping.ClassDescription;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Says which of the application's code counts as a part of the watched class. */
final class Scope {
  private static final int MOST_CALLED = 64;

  /** Code that only looks at what it is given. */
  private static final Pattern OBSERVERS =
      Pattern.compile(
          "org/slf4j/.*|io/micrometer/.*|java/util/logging/.*|java/lang/System\\$Logger"
              + "|java/io/PrintStream|org/apache/(logging/log4j|log4j|commons/logging)/.*"
              + "|kotlin/jvm/internal/Intrinsics");

  /** Code that reaches into an object's fields. */
  private static final Pattern REFLECTION =
      Pattern.compile(
          "java/lang/reflect/(Field|Method)|java/lang/invoke/MethodHandle|.*/misc/Unsafe");

  private final ClassInfo watched;
  private final Set<String> sources = new HashSet<>();
  private final Set<Class<?>> nests = new HashSet<>();
  private final Map<Body, Boolean> selfContained = new HashMap<>();

  Scope(ClassInfo watched) {
    this.watched = watched;
    for (Class<?> type : ClassDescription.hierarchy(watched.type)) {
      if (!Jdk.has(type)) {
        sources.add(source(type));
        nests.add(topLevel(type));
      }
    }
  }

  private static String source(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    return source == null ? "" : String.valueOf(source.getLocation());
  }

  /** Not the nest host, which a class compiled for Java 8 lacks. */
  private static Class<?> topLevel(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return outer == null ? type : topLevel(outer);
  }

  static boolean observes(String owner) {
    return OBSERVERS.matcher(owner).matches();
  }

  static boolean reflects(String owner) {
    return REFLECTION.matcher(owner).matches();
  }

  /** Whether it is the watched class, or one that it inherits from. */
  boolean isWatched(Class<?> type) {
    return !Jdk.has(type) && type.isAssignableFrom(watched.type);
  }

  /** Whether a class is in the same source file as the watched one or one of its supertypes. */
  boolean isNested(Class<?> type) {
    return !Jdk.has(type) && nests.contains(topLevel(type));
  }

  /**
   * Whether an object of this class, if the watched class makes it, is replayed with it. One of a
   * library's classes is left outside, since it may have threads, files and code of any size.
   */
  boolean isHelper(ClassInfo type) {
    if (type.jdk || watched.type.isAssignableFrom(type.type)) {
      return false;
    }
    Class<?> base = type.type;
    while (base != null && !Jdk.has(base)) {
      base = base.getSuperclass();
    }
    return (base == null || Jdk.inside(base) || base == Enum.class)
        && (sources.contains(source(type.type))
            || type.type.isRecord()
            || Throwable.class.isAssignableFrom(type.type))
        && type.methods().stream().noneMatch(method -> method.is(Opcodes.ACC_NATIVE));
  }

  /** Whether a static method of the application's is replayed, or its answer recorded. */
  boolean follows(Body method, ClassInfo from) {
    return !method.is(Opcodes.ACC_NATIVE)
        && (isNested(method.owner.type)
            || topLevel(method.owner.type) == topLevel(from.type)
            || selfContained.computeIfAbsent(
                method, unused -> isSelfContained(method, new HashSet<>()))
            || (sources.contains(source(method.owner.type)) && takesState(method)));
  }

  private boolean takesState(Body method) {
    return Stream.of(method.reflected().getParameterTypes())
        .filter(type -> !type.isPrimitive() && type != Object.class && type != Object[].class)
        .filter(type -> !Throwable.class.isAssignableFrom(type))
        .anyMatch(type -> type.isArray() || Jdk.inside(type) || isNested(type));
  }

  /** Whether it computes from its arguments alone, as a check of them or a factory does. */
  private boolean isSelfContained(Body method, Set<Body> seen) {
    if (!seen.add(method)) {
      return true;
    }
    if (seen.size() > MOST_CALLED || method.code.length == 0) {
      return false;
    }
    for (AbstractInsnNode instruction : method.code) {
      int opcode = instruction.getOpcode();
      if (opcode == Opcodes.PUTSTATIC
          || (opcode == Opcodes.GETSTATIC
              && !method.owner.field((FieldInsnNode) instruction).isFinal())) {
        return false;
      }
      if (instruction instanceof MethodInsnNode call) {
        ClassInfo owner = method.owner.resolve(call.owner);
        boolean contained =
            owner.jdk
                ? isReplayed(owner, call.name)
                : (opcode == Opcodes.INVOKESTATIC || Throwable.class.isAssignableFrom(owner.type))
                    && isSelfContained(owner.method(call.name, call.desc), seen);
        if (!contained) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether replay runs a method of the JDK's, given objects of its own. */
  static boolean isReplayed(ClassInfo owner, String method) {
    if (JdkValues.computes(owner.type)) {
      return !JdkValues.isInput(method);
    }
    return owner.type == System.class
        ? method.equals("arraycopy")
        : owner.isArray()
            || (owner.insideJdk
                && !MethodNames.match(method, "shuffle|parallel.*|printStackTrace|.*etStackTrace"));
  }
}
