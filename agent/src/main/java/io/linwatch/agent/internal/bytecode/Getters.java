package io.linwatch.agent.internal.bytecode;

import io.linwatch.agent.internal.bytecode.ClassFiles.Body;
import io.linwatch.agent.internal.bytecode.ClassFiles.Member;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.OtherMethods;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.bytebuddy.dynamic.ClassFileLocator;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/**
 * Finds the methods of one class that change nothing: neither they nor what they call store to a
 * field or an array, and they call only those of the JDK's methods that are known to be harmless.
 */
public final class Getters {
  /** Each as {@code owner.name}, besides constructors and the reads of {@link OtherMethods}. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "java/lang/(String|Math|Enum|Class|Boolean|Character|Byte|Short|Integer|Long|Float|Double)\\.(?!getChars|getBytes).*"
              + "|java/(time|math)/.*|java/util/(Objects|UUID|Optional\\w*|concurrent/TimeUnit)\\.(?!if|map|flatMap|filter|orElseGet).*"
              + "|java/lang/(Object\\.getClass|System\\.(nanoTime|currentTimeMillis|identityHashCode))"
              + "|java/util/(\\w+\\.(of|copyOf)|Collections\\.(unmodifiable|empty).*|\\w*List\\.get)"
              + "|java/util/.*\\.(contains|containsKey|peek|peekFirst|peekLast)"
              + "|java/util/concurrent/atomic/.*\\.(get|sum)"
              + "|java/util/concurrent/locks/.*\\.(readLock|writeLock|is[A-Z].*)"
              + "|kotlin/jvm/internal/Intrinsics\\..*");

  private final ClassFiles files;
  private final String type;
  private final Set<String> hierarchy;

  public Getters(Class<?> watched) {
    files = new ClassFiles(ClassFileLocator.ForClassLoader.of(watched.getClassLoader()));
    type = ClassFiles.nameOf(watched);
    hierarchy =
        ClassDescription.hierarchy(watched).stream()
            .map(ClassFiles::nameOf)
            .collect(Collectors.toSet());
  }

  /** Whether a method changes nothing, as the watched class implements it. */
  public boolean changesNothing(Method method) {
    Body body =
        files.resolve(
            type,
            new Member(
                Opcodes.INVOKEVIRTUAL, type, method.getName(), Type.getMethodDescriptor(method)));
    // A subclass that is generated at run time has no file, and may override anything.
    return body != null
        && method.getReturnType() != void.class
        && files.outline(type).isPresent()
        && changesNothing(body, new HashSet<>());
  }

  private boolean changesNothing(Body body, Set<Body> seen) {
    return !seen.add(body)
        || (!body.writes
            && body.lambdas.isEmpty()
            && body.calls.stream()
                .allMatch(call -> leavesNoTrace(call, body) || changesNothing(call, seen)));
  }

  /** Whether a call builds a string that the method began, or is half of a lock and unlock. */
  private static boolean leavesNoTrace(Member call, Body body) {
    boolean text =
        call.owner().equals("java/lang/StringBuilder")
            && body.reads.stream().noneMatch(field -> field.descriptor().contains("StringBuilder"));
    return text
        || (call.owner().startsWith("java/util/concurrent/locks/")
            && call.name().matches("lock|unlock")
            && Stream.of("lock", "unlock")
                .allMatch(name -> body.calls.stream().anyMatch(each -> each.name().equals(name))));
  }

  private boolean changesNothing(Member call, Set<Body> seen) {
    if (HARMLESS.matcher(call.owner() + "." + call.name()).matches()) {
      return true;
    }
    boolean virtual =
        call.opcode() == Opcodes.INVOKEVIRTUAL || call.opcode() == Opcodes.INVOKEINTERFACE;
    Body declared = files.resolve(call.owner(), call);
    Body own = virtual && hierarchy.contains(call.owner()) ? files.resolve(type, call) : null;
    if (own != null && !changesNothing(own, seen)) {
      return false;
    }
    if (declared != null) {
      // Another object's method may be overridden, so only one that is shaped as a getter is
      // trusted.
      boolean mayBeHook =
          virtual
              && own == null
              && (!call.descriptor().startsWith("()") || call.descriptor().endsWith("V"));
      return !mayBeHook && changesNothing(declared, seen);
    }
    return (call.name().equals("<init>") && ClassFiles.inJdk(call.owner()))
        || (own != null && !ClassFiles.inJdk(call.owner()))
        || (OtherMethods.onlyReads(call.name()) && !call.descriptor().contains("/function/"));
  }
}
