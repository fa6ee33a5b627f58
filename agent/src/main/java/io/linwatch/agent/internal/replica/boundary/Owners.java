package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.heap.Ownership;
import java.lang.reflect.TypeVariable;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Follows the graph beside the real objects, to say which of those a copy takes in. */
final class Owners implements Ownership {
  private record Step(Object edge, Class<?> held) {}

  /** The edges that a slot of one of the JDK's objects may stand for. */
  private enum Slot {
    KEY,
    VALUE,
    ELEMENT,
    /** A part of the container itself, such as a node or a table. */
    PART
  }

  private static final Map<FieldInfo, Slot> SLOTS = new ConcurrentHashMap<>();

  private final Set<Node> nodes;

  /** Whether objects that are handed out are copied too, as they are in a result. */
  private final boolean withShared;

  private final Map<Set<Node>, Owners> all;
  private final Map<Step, Optional<Owners>> steps = new ConcurrentHashMap<>();

  private Owners(Set<Node> nodes, boolean withShared, Map<Set<Node>, Owners> all) {
    this.nodes = nodes;
    this.withShared = withShared;
    this.all = all;
  }

  static Owners of(Set<Node> nodes, boolean withShared) {
    return new Owners(nodes, withShared, new ConcurrentHashMap<>());
  }

  @Override
  public @Nullable Ownership of(ClassInfo holder, int index, Class<?> held) {
    Object edge =
        holder.isArray() ? slotOf(holder.type.getComponentType()) : edgeOf(holder.fields[index]);
    return steps.computeIfAbsent(new Step(edge, held), this::take).orElse(null);
  }

  private static Object edgeOf(FieldInfo field) {
    return Jdk.has(field.owner()) ? SLOTS.computeIfAbsent(field, Owners::slotOf) : field;
  }

  private static Slot slotOf(FieldInfo field) {
    if (field.field().getGenericType() instanceof TypeVariable<?> variable) {
      return variable.getName().equals("K") ? Slot.KEY : Slot.VALUE;
    }
    return slotOf(field.field().getType());
  }

  private static Slot slotOf(Class<?> declared) {
    return declared == Object.class || Jdk.isFunction(declared) || !Jdk.has(declared)
        ? Slot.ELEMENT
        : Slot.PART;
  }

  private Optional<Owners> take(Step step) {
    Set<Node> candidates = new HashSet<>();
    for (Node node : nodes) {
      ClassInfo type = node.type;
      if (step.edge instanceof FieldInfo) {
        candidates.addAll(node.at(step.edge));
      } else if (step.edge == Slot.PART && (type == null || !type.isArray())) {
        candidates.addAll(node.at(Node.Edge.BACKING));
      } else {
        // A set keeps its elements as the keys of a map.
        boolean map = type != null && Map.class.isAssignableFrom(type.type);
        candidates.addAll(map && step.edge == Slot.VALUE ? Set.of() : node.at(Node.Edge.KEYS));
        candidates.addAll(map && step.edge == Slot.KEY ? Set.of() : node.at(Node.Edge.VALUES));
        candidates.addAll(node.at(Node.Edge.FUNCTIONS));
      }
    }
    boolean jdk = step.held.isArray() || Jdk.inside(step.held);
    candidates.removeIf(node -> !couldBe(node, step.held, jdk) || (withShared && node.outside));
    if (step.edge == Slot.PART && jdk && candidates.isEmpty() && !step.held.isHidden()) {
      return Optional.of(this);
    }
    if (candidates.isEmpty()
        || step.held.isHidden()
        || (!withShared && Graph.anyShared(candidates))) {
      return Optional.empty();
    }
    return Optional.of(
        all.computeIfAbsent(candidates, unused -> new Owners(candidates, withShared, all)));
  }

  private static boolean couldBe(Node node, Class<?> held, boolean jdk) {
    ClassInfo type = node.type;
    if (type == null) {
      return jdk && !held.isArray();
    }
    return (node.outside || type.isArray()) ? type.type.isAssignableFrom(held) : type.type == held;
  }
}
