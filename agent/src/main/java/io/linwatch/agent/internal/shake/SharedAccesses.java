package io.linwatch.agent.internal.shake;

import static net.bytebuddy.matcher.ElementMatchers.hasDescriptor;
import static net.bytebuddy.matcher.ElementMatchers.named;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.description.type.TypeDefinition;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.pool.TypePool;

/**
 * Tells which of one class's field accesses and calls synchronize with other threads. It loads no
 * class.
 */
final class SharedAccesses {
  private static final Set<String> RAW_ACCESS =
      Set.of("java/lang/invoke/VarHandle", "sun/misc/Unsafe", "jdk/internal/misc/Unsafe");

  /** The types by which application code usually refers to a concurrent collection. */
  private static final Set<String> COLLECTIONS =
      Set.of("java/util/Map", "java/util/Set", "java/util/Queue", "java/util/Deque");

  private final TypeDescription shaken;
  private final TypePool pool;
  private final Map<String, List<TypeDescription>> lineages = new HashMap<>();

  SharedAccesses(TypeDescription shaken, TypePool pool) {
    this.shaken = shaken;
    this.pool = pool;
  }

  boolean isVolatile(String owner, String field) {
    for (TypeDescription type : lineage(owner)) {
      var declared = type.getDeclaredFields().filter(named(field));
      if (!declared.isEmpty()) {
        return declared.get(0).isVolatile();
      }
    }
    return false;
  }

  /** Whether the method is atomic, takes or releases a lock, or is synchronized. */
  boolean synchronizes(String owner, String method, String descriptor) {
    if (method.equals("<init>")) {
      return false;
    }
    if (isConcurrent(owner)) {
      return true;
    }
    for (TypeDescription type : lineage(owner)) {
      var declared = type.getDeclaredMethods().filter(named(method).and(hasDescriptor(descriptor)));
      if (!declared.isEmpty()) {
        return declared.get(0).isSynchronized() || isConcurrent(type.getInternalName());
      }
    }
    return false;
  }

  private boolean isConcurrent(String type) {
    if (RAW_ACCESS.contains(type)
        || type.startsWith("java/util/concurrent/atomic/")
        || type.startsWith("java/util/concurrent/locks/")) {
      return true;
    }
    // To an application, a call on a concurrent collection is one atomic step. Inside the JDK, it
    // is an ordinary call.
    return !shaken.getName().startsWith("java.")
        && (COLLECTIONS.contains(type)
            || type.matches("java/util/concurrent/\\w*(Map|Set|List|Queue|Deque|Semaphore)"));
  }

  /** A class and its superclasses, as far as their class files can be found. */
  private List<TypeDescription> lineage(String owner) {
    if (owner.startsWith("[") || owner.startsWith("java/lang/")) {
      return List.of();
    }
    return lineages.computeIfAbsent(owner, this::resolve);
  }

  private List<TypeDescription> resolve(String owner) {
    List<TypeDescription> lineage = new ArrayList<>();
    try {
      TypeDescription first =
          owner.equals(shaken.getInternalName())
              ? shaken
              : pool.describe(owner.replace('/', '.')).resolve();
      for (TypeDefinition type = first; type != null; type = type.getSuperClass()) {
        type.getModifiers(); // Makes a lazy description fail here, if it is going to.
        lineage.add(type.asErasure());
      }
    } catch (IllegalStateException missing) {
      // An optional dependency or a generated class. Its members go unshaken.
    }
    return lineage;
  }
}
