package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which objects may refer to which. It only grows, and notes when it does. */
final class Graph {
  /** Where an object is made. The part tells apart the few that one instruction makes. */
  record Origin(Site site, @Nullable Site caller, boolean foreign, int part) {}

  final Program program;
  final Node root;
  final Map<Origin, Node> made = new LinkedHashMap<>();

  /** The watched class's fields that others may write, each with how. */
  final Map<FieldInfo, String> sharedFields = new LinkedHashMap<>();

  boolean grew;

  private final Map<Class<?>, Node> outside = new HashMap<>();

  Graph(Program program, ClassInfo watched) {
    this.program = program;
    root = new Node(watched, false);
  }

  Node node(Origin origin, @Nullable ClassInfo type) {
    return made.computeIfAbsent(origin, unused -> new Node(type, false));
  }

  /** Any object of a type that comes from outside; none if such objects are values. */
  Set<Node> outside(Class<?> type) {
    return type.isPrimitive() || JdkValues.isClass(type)
        ? Set.of()
        : Set.of(outside.computeIfAbsent(type, unused -> new Node(program.info(type), true)));
  }

  /** Those of the nodes that a variable of a type can hold. */
  Set<Node> as(Set<Node> nodes, Class<?> type) {
    Set<Node> fitting = new HashSet<>();
    if (!type.isPrimitive() && !JdkValues.isClass(type)) {
      for (Node node : nodes) {
        if (node.mayBe(type)) {
          boolean narrower =
              node.outside && !type.isAssignableFrom(Objects.requireNonNull(node.type).type);
          fitting.addAll(narrower ? outside(type) : Set.of(node));
        }
      }
    }
    return fitting;
  }

  /** Says whether that added any. */
  boolean add(Set<Node> to, Set<Node> more) {
    boolean added = to.addAll(more);
    grew |= added;
    return added;
  }

  Set<Node> load(Set<Node> holders, Object edge) {
    Set<Node> held = new HashSet<>();
    for (Node holder : holders) {
      held.addAll(holder.at(edge));
      boolean fixed =
          edge instanceof FieldInfo field ? field.isFinal() : edge == Node.Edge.FUNCTIONS;
      if ((holder.outside && edge != Node.Edge.FUNCTIONS)
          || (holder.shared() && !fixed)
          || (edge instanceof FieldInfo field && sharedFields.containsKey(field))) {
        held.addAll(
            outside(edge instanceof FieldInfo field ? field.field().getType() : Object.class));
      }
    }
    return held;
  }

  /** A container's keys and values. */
  Set<Node> elements(Set<Node> holders) {
    Set<Node> all = load(holders, Node.Edge.VALUES);
    all.addAll(load(holders, Node.Edge.KEYS));
    return all;
  }

  void store(Set<Node> holders, Object edge, Set<Node> values, String where) {
    for (Node holder : holders) {
      if (holder.outside) {
        escape(values, "it is stored in an object from outside in " + where);
      } else if (!values.isEmpty()) {
        add(holder.edges.computeIfAbsent(edge, unused -> new HashSet<>()), Set.copyOf(values));
      }
    }
  }

  /** The watched object may go anywhere, since every call on it is seen. */
  void escape(Set<Node> nodes, String how) {
    for (Node node : nodes) {
      if (node != root && !node.outside && node.escape == null) {
        node.escape = how;
        grew = true;
      }
    }
  }

  void share(FieldInfo field, String how) {
    grew |= sharedFields.putIfAbsent(field, how) == null;
  }

  /** Whoever has an object has all that it holds, and a view is as shared as its collection. */
  void spread() {
    sharedFields.forEach((field, how) -> escape(root.at(field), how));
    for (Node node : made.values()) {
      String how = node.escape;
      if (how != null && node.target == null) {
        node.edges.forEach(
            (edge, held) ->
                escape(edge == Node.Edge.BACKING && node.immutable ? Set.of() : held, how));
      } else if (anyShared(node.at(Node.Edge.BACKING))
          && node.at(Node.Edge.BACKING).stream().noneMatch(each -> each.outside)) {
        escape(Set.of(node), "it is a view of an object that others may change");
      }
    }
  }

  static boolean anyShared(Set<Node> nodes) {
    return nodes.stream().anyMatch(Node::shared);
  }

  /** The nodes that make up the watched object's own state. */
  Set<Node> owned() {
    Set<Node> owned = new HashSet<>();
    Deque<Node> next = new ArrayDeque<>(List.of(root));
    for (Node node = next.poll(); node != null; node = next.poll()) {
      if (!node.shared() && owned.add(node)) {
        node.edges.values().forEach(next::addAll);
      }
    }
    return owned;
  }
}
