package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;

/** Follows lambdas, method references and the other uses of {@code invokedynamic}. */
final class Lambdas {
  private final Analysis analysis;
  private final Graph graph;

  /** Where each lambda is made. */
  private final Map<Node, Point> makers = new LinkedHashMap<>();

  /** The lambdas being followed now. One may be given itself, through a container. */
  private final Set<Node> following = new HashSet<>();

  Lambdas(Analysis analysis) {
    this.analysis = analysis;
    graph = analysis.graph;
  }

  Set<Node> dynamic(Point at, InvokeDynamicInsnNode call, List<Set<Node>> operands) {
    switch (call.bsm.getOwner()) {
      case "java/lang/invoke/LambdaMetafactory" -> {
        return lambda(at, call, operands);
      }
      case "java/lang/invoke/StringConcatFactory" ->
          operands.forEach(nodes -> analysis.calls.shown(at, nodes, true));
      case "java/lang/runtime/ObjectMethods" -> {
        for (FieldInfo field : at.owner().fields) {
          analysis.calls.shown(at, graph.load(operands.get(0), field), false);
        }
      }
      case "java/lang/runtime/SwitchBootstraps" -> {}
      default -> {
        at.context().problem =
            at + " is linked at run time by " + call.bsm.getOwner().replace('/', '.');
        operands.forEach(
            nodes ->
                graph.escape(nodes, "it is passed to code that is linked at run time in " + at));
        return graph.outside(Object.class);
      }
    }
    return Set.of();
  }

  private Set<Node> lambda(Point at, InvokeDynamicInsnNode call, List<Set<Node>> captured) {
    Handle handle = (Handle) call.bsmArgs[1];
    ClassInfo type = at.owner().resolve(Type.getReturnType(call.desc));
    Body target = at.owner().resolve(handle.getOwner()).method(handle.getName(), handle.getDesc());
    Set<Node> nodes = new HashSet<>();
    boolean followed = isFollowed(at, target);
    boolean boundOutside =
        !target.isStatic()
            && !target.is(Opcodes.ACC_PRIVATE)
            && !target.isConstructor()
            && !captured.isEmpty()
            && Graph.anyShared(captured.get(0));
    if (!followed || boundOutside) {
      at.mark(Site.REFERS_OUTSIDE);
      nodes.addAll(graph.outside(type.type));
      if (!Scope.observes(handle.getOwner())) {
        captured.forEach(held -> graph.escape(held, "it is passed to " + target + " in " + at));
      }
    }
    if (followed) {
      Node node = graph.node(at.origin(1), type);
      node.target = target;
      node.implemented = call.name;
      makers.putIfAbsent(node, at);
      for (int i = 0; i < captured.size(); i++) {
        graph.store(Set.of(node), i, captured.get(i), at.toString());
      }
      nodes.add(node);
    }
    return nodes;
  }

  private boolean isFollowed(Point at, Body target) {
    if (target.owner.jdk) {
      return Scope.isReplayed(target.owner, target.name);
    }
    return target.isStatic()
        ? analysis.scope.follows(target, at.owner())
        : analysis.scope.isHelper(target.owner)
            || (!target.isConstructor()
                && (target.readsOnlyFinals()
                    || analysis.scope.isWatched(target.owner.type)
                    || target.owner == at.owner()));
  }

  /** Follows a call of a lambda, with these arguments after those that it captured. */
  Set<Node> call(Point at, Node lambda, List<Set<Node>> arguments) {
    Body target = Objects.requireNonNull(lambda.target);
    Point maker = Objects.requireNonNull(makers.get(lambda));
    List<Set<Node>> given = new ArrayList<>();
    Set<Node> made =
        target.isConstructor() ? analysis.calls.allocate(maker, target.owner) : Set.of();
    if (target.isConstructor()) {
      given.add(made);
    }
    for (int i = 0;
        i < Type.getArgumentCount(((InvokeDynamicInsnNode) maker.instruction()).desc);
        i++) {
      given.add(lambda.at(i));
    }
    given.addAll(arguments);
    if (!following.add(lambda)) {
      return Set.of();
    }
    try {
      int count = target.parameters.length + (target.isStatic() ? 0 : 1);
      return Analysis.union(made, analysis.calls.byReference(at, target, given.subList(0, count)));
    } finally {
      following.remove(lambda);
    }
  }

  /** Follows the JDK's calls of functions, which may get any of the elements for any parameter. */
  Set<Node> apply(Point at, Set<Node> functions, Set<Node> elements) {
    Set<Node> results = new HashSet<>();
    for (Node function : List.copyOf(functions)) {
      Body target = function.target;
      if (target != null) {
        results.addAll(
            call(at, function, Collections.nCopies(target.parameters.length + 1, elements)));
      } else if (function.identity) {
        results.addAll(elements);
      } else if (function.outside) {
        results.addAll(graph.outside(Object.class));
      } else if (function.isHelper()) {
        results.addAll(analysis.overridden(at, function, elements));
      } else if (following.add(function)) {
        // One that the JDK has composed of others, each of which may get another's results.
        Set<Node> parts = function.at(Node.Edge.FUNCTIONS);
        results.addAll(apply(at, parts, Analysis.union(elements, apply(at, parts, elements))));
        following.remove(function);
      }
    }
    return results;
  }

  /** Follows a lambda as others would call it. What it returns is theirs. */
  void runElsewhere(Point at, Node lambda, Set<Node> elements) {
    Point foreign =
        new Point(
            analysis.context(at.context().body, at.context().caller, Context.Mode.FOREIGN, false),
            at.instruction());
    graph.escape(
        apply(foreign, Set.of(lambda), Analysis.union(elements, graph.outside(Object.class))),
        "a lambda that others may call returns it, in " + at);
  }

  /** Follows each lambda that has been handed out. */
  void followEscaped() {
    for (var entry : List.copyOf(makers.entrySet())) {
      if (entry.getKey().escape != null) {
        runElsewhere(entry.getValue(), entry.getKey(), Set.of());
      }
    }
  }
}
