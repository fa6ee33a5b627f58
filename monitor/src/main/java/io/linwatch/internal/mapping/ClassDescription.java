package io.linwatch.internal.mapping;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A class to be watched, described by names alone.
 *
 * @param name its binary name
 * @param types that name, and those of all its supertypes
 * @param methods the methods that can be intercepted
 * @param proxied whether only the calls through a proxy are seen, and none that they make
 * @param additions the methods that it adds to a known class, or null if its spec is not known
 * @param getters the methods whose bytecode shows that they change nothing, each with whether it
 *     hands out a container that could be changed
 */
public record ClassDescription(
    String name,
    Set<String> types,
    List<Signature> methods,
    boolean proxied,
    @Nullable Set<String> additions,
    Map<Signature, Boolean> getters) {
  /** Describes a class, given its methods. */
  public static ClassDescription of(Class<?> type, List<Signature> methods, boolean proxied) {
    Set<String> names = new LinkedHashSet<>();
    for (Class<?> supertype : hierarchy(type)) {
      names.add(supertype.getName());
    }
    return new ClassDescription(
        type.getName(),
        Collections.unmodifiableSet(names),
        methods,
        proxied,
        KnownClasses.additions(type),
        Map.of());
  }

  /** The same class, with what its bytecode shows. */
  public ClassDescription withGetters(Map<Signature, Boolean> found) {
    return new ClassDescription(name, types, methods, proxied, additions, found);
  }

  /** A class and all its supertypes, nearest first. */
  public static Set<Class<?>> hierarchy(Class<?> type) {
    Set<Class<?>> found = new LinkedHashSet<>();
    Deque<Class<?>> next = new ArrayDeque<>(List.of(type));
    while (!next.isEmpty()) {
      Class<?> current = next.remove();
      if (found.add(current)) {
        if (current.getSuperclass() != null) {
          next.add(current.getSuperclass());
        }
        Collections.addAll(next, current.getInterfaces());
      }
    }
    return found;
  }

  public boolean is(String type) {
    return types.contains(type);
  }

  /** Whether the class, or a supertype, has a name that starts so. */
  public boolean descendsFrom(String prefix) {
    return types.stream().anyMatch(type -> type.startsWith(prefix));
  }

  /** Whether the class itself is one of the JDK's, whose every method is known. */
  public boolean fromJdk() {
    return name.startsWith("java.");
  }

  boolean named(String word) {
    return name.substring(Math.max(name.lastIndexOf('.'), name.lastIndexOf('$')) + 1)
        .contains(word);
  }
}
