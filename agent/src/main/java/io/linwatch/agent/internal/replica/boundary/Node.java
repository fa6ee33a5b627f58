package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Stands for all the objects that one instruction makes, or for those of a type from outside. */
final class Node {
  /** What leads from one of the JDK's objects, or an array, to others. Fields lead on too. */
  enum Edge {
    KEYS,
    VALUES,
    FUNCTIONS,
    /** To the collection of which this is a view or a wrapper. */
    BACKING
  }

  /** The class; null if it is one that the JDK chooses. From outside, any subclass of it. */
  final @Nullable ClassInfo type;

  final boolean outside;
  final Map<Object, Set<Node>> edges = new HashMap<>();

  /** Whether it cannot be changed, so that to hand it out is only to hand out its contents. */
  boolean immutable;

  /** For a lambda: its method, and the name that it has in its interface. */
  @Nullable Body target;

  String implemented = "";

  /** For a collector: whether it keeps what its functions return, and not the elements. */
  boolean replacesElements;

  /** For one of the JDK's functions: whether it returns what it is given. */
  boolean identity;

  /** How others may get hold of it, or null if they cannot. */
  @Nullable String escape;

  Node(@Nullable ClassInfo type, boolean outside) {
    this.type = type;
    this.outside = outside;
  }

  Set<Node> at(Object edge) {
    return edges.getOrDefault(edge, Set.of());
  }

  /** Whether others may change it. */
  boolean shared() {
    return outside || (escape != null && !immutable && target == null);
  }

  /** Whether it is an object of one of the application's classes, made by the watched one. */
  boolean isHelper() {
    return !outside && target == null && type != null && !type.jdk && !type.isArray();
  }

  boolean mayBe(Class<?> wanted) {
    if (type == null) {
      return Jdk.has(wanted) && !wanted.isArray();
    }
    // A map of the application stands for its own entries too.
    return wanted.isAssignableFrom(type.type)
        || (wanted == Map.Entry.class && Map.class.isAssignableFrom(type.type))
        || (target != null && wanted == Serializable.class)
        || (outside
            && (type.type.isAssignableFrom(wanted)
                || type.type.isInterface()
                || wanted.isInterface()));
  }
}
