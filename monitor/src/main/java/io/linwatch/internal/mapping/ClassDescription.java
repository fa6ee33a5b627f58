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
    Map<Signature, Boolean> getters,
    Declarations declarations) {
  /** A class of which nothing but these is known. */
  public ClassDescription(
      String name, Set<String> types, List<Signature> methods, boolean proxied) {
    this(name, types, methods, proxied, null, Map.of(), Declarations.NONE);
  }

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
        Map.of(),
        Declarations.of(type));
  }

  /** The same class, with what its bytecode shows. */
  public ClassDescription withGetters(Map<Signature, Boolean> found) {
    return new ClassDescription(name, types, methods, proxied, additions, found, declarations);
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

  /** Whether a parameter of this type is a function whose result the class uses. */
  public boolean isFunction(String type) {
    return declarations.functions().contains(type);
  }

  /**
   * The type that a method's future gives, or null if it returns none. A future that the class is
   * also given is only a value that it holds.
   */
  @Nullable String eventualResult(Signature method) {
    String type = Libraries.known(name) ? null : declarations.futures().get(method.toString());
    return type == null
            || methods.stream().anyMatch(other -> other.parameters().contains(method.returns()))
        ? null
        : type;
  }

  /** A method's name, without the mark of an asynchronous one unless the class has both. */
  String plainName(Signature method) {
    String bare = method.name().replaceFirst("Async$", "");
    return eventualResult(method) == null
            || methods.stream().anyMatch(other -> other.name().equals(bare))
        ? method.name()
        : bare;
  }
}
