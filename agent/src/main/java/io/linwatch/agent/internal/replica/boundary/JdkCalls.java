package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.TypeVariable;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collector;
import java.util.stream.Collectors;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Says how objects flow through a call on one of the JDK's containers, streams or atomics. It goes
 * by the method's generic signature, and not by its code.
 */
final class JdkCalls {
  private static final Pattern WRAPPER =
      Pattern.compile("(synchronized|unmodifiable|checked).*|newSetFromMap|asLifoQueue|asList");
  private static final Pattern IMMUTABLE =
      Pattern.compile(
          "of|ofEntries|ofNullable|copyOf|empty.*|singleton.*|unmodifiable.*|toList|entry|.*Entry");
  private static final Pattern FILLS_ARGUMENT =
      Pattern.compile("drainTo|toArray|copyInto|getChars");
  private static final Pattern REPLACES_ELEMENTS =
      Pattern.compile(
          "(flatM|m)ap(To.*|ping)?|to\\w*Map|counting|(summing|averaging|summarizing).*|joining");
  private static final Pattern IGNORES_RESULT =
      Pattern.compile(".*(Predicate|Consumer|Comparator|Runnable)");

  /** The functions whose answers can be recorded: see {@code RecordedFunctions}. */
  private static final Pattern RECORDABLE =
      Pattern.compile(
          "java\\.util\\.function\\.((Bi)?(Function|Consumer)|Supplier|Predicate|(Unary|Binary)Operator)");

  private final Analysis analysis;
  private final Graph graph;

  JdkCalls(Analysis analysis) {
    this.analysis = analysis;
    graph = analysis.graph;
  }

  /** The result of a call. There are no receivers if the method is static. */
  Set<Node> call(Point at, Body body, Set<Node> receivers, List<Set<Node>> arguments) {
    Executable method = body.reflected();
    Class<?> returns = method instanceof Method found ? found.getReturnType() : void.class;
    boolean builds = body.isStatic() || (Jdk.isPipeline(body.owner.type) && !body.isConstructor());
    boolean reads = builds || Jdk.onlyReads(body.name) || body.owner.type == Object.class;
    Set<Node> fresh = Set.of(fresh(at, body, returns, 0));
    Set<Node> holders = builds ? fresh : reads ? Set.of() : receivers;
    if (!reads && !body.isConstructor() && !body.owner.lock) {
      analysis.changes(at, receivers);
      if (MethodNames.match(
              body.name,
              "(add|put|offer|push|merge|compute|computeIfAbsent)(All|First|Last|IfAbsent)?")
          && (Map.class.isAssignableFrom(body.owner.type)
              || Collection.class.isAssignableFrom(body.owner.type))) {
        at.context().addedTo.addAll(receivers);
      }
    }
    Set<Node> elements = graph.elements(receivers);
    Set<Node> direct = new HashSet<>();
    Set<Node> functions = graph.load(receivers, Node.Edge.FUNCTIONS);
    for (Node receiver : receivers) {
      if (receiver.isHelper()) {
        graph.store(
            Set.of(receiver),
            Node.Edge.VALUES,
            analysis.overridden(at, receiver, elements),
            at.toString());
      } else if (receiver.target != null) {
        functions.add(receiver);
      }
    }
    Class<?>[] types = method.getParameterTypes();
    boolean captures =
        MethodNames.match(body.name, "stream|forEach|clone")
            && receivers.stream().anyMatch(node -> node.outside);
    java.lang.reflect.Type[] generic = method.getGenericParameterTypes();
    for (int i = 0; i < types.length; i++) {
      Set<Node> given = arguments.get(i);
      if (generic.length == types.length && generic[i] instanceof TypeVariable<?> variable) {
        direct.addAll(given);
        graph.store(
            holders,
            variable.getName().equals("K") ? Node.Edge.KEYS : Node.Edge.VALUES,
            given,
            at.toString());
      } else if (types[i] == Object.class && !body.name.equals("arraycopy")) {
        compared(at, given);
      } else if (!Jdk.isFunction(types[i]) && types[i] != Collector.class) {
        pour(at, given, holders, body.name);
        captures |=
            given.stream().anyMatch(node -> node.outside)
                && (types[i].isArray() || Jdk.inside(types[i]));
        elements.addAll(graph.elements(given));
        functions.addAll(graph.load(given, Node.Edge.FUNCTIONS));
      }
    }
    at.mark(captures && isDirect(at, body) ? Site.CAPTURES : 0);
    elements.addAll(direct);
    compared(at, elements);
    analysis.lambdas.apply(at, functions, elements);
    boolean replaced = REPLACES_ELEMENTS.matcher(body.name).matches();
    for (int i = 0; i < types.length; i++) {
      if (Jdk.isFunction(types[i]) || types[i] == Collector.class) {
        direct.addAll(function(at, body, types[i], arguments.get(i), elements, holders));
        replaced |=
            !arguments.get(i).isEmpty()
                && arguments.get(i).stream().allMatch(node -> node.replacesElements);
        boolean recordable =
            i == types.length - 1 && RECORDABLE.matcher(types[i].getName()).matches();
        if (recordable
            && !body.isStatic()
            && !Jdk.isFunction(body.owner.type)
            && isDirect(at, body)
            && !Graph.anyShared(receivers)
            && Graph.anyShared(arguments.get(i))) {
          at.mark(Site.WRAPS);
        }
      }
    }
    fill(at, body, arguments, elements);
    if (builds && !replaced) {
      graph.store(fresh, Node.Edge.VALUES, graph.elements(receivers), at.toString());
    }
    if (builds && Jdk.isFunction(returns)) {
      graph.store(fresh, Node.Edge.FUNCTIONS, functions, at.toString());
    }
    if (!(method instanceof Method found) || returns.isPrimitive() || JdkValues.isClass(returns)) {
      return Set.of();
    }
    if (body.name.equals("clone")) {
      return copies(at, receivers);
    }
    if (found.getGenericReturnType() instanceof TypeVariable<?> variable) {
      if (body.name.equals("collect")) {
        // A collector may nest its containers.
        graph.store(fresh, Node.Edge.VALUES, replaced ? Set.of() : fresh, at.toString());
        return Analysis.union(fresh, types.length == 1 ? Set.of() : direct);
      }
      return Analysis.union(
          direct,
          body.isStatic()
              ? elements
              : graph.load(
                  receivers, variable.getName().equals("K") ? Node.Edge.KEYS : Node.Edge.VALUES));
    }
    if (!returns.isArray() && !Jdk.inside(returns)) {
      return graph.outside(returns);
    }
    return builds
        ? built(at, body, fresh, arguments)
        : view(at, body, returns, fresh, receivers, arguments);
  }

  private static boolean isDirect(Point at, Body body) {
    return at.instruction() instanceof MethodInsnNode call && call.name.equals(body.name);
  }

  /** A call that is made through a method reference shares its instruction with another. */
  private Node fresh(Point at, Body body, Class<?> returns, int part) {

    Node node =
        graph.node(
            at.origin(part + (isDirect(at, body) ? 0 : 2 + 2 * (body.name.hashCode() & 0xFFFF))),
            returns.isArray() ? graph.program.info(returns) : null);
    node.immutable =
        !returns.isArray()
            && returns != EnumSet.class
            && (IMMUTABLE.matcher(body.name).matches()
                || returns == Optional.class
                || Jdk.isFunction(returns)
                || returns == Collector.class);
    node.identity = body.name.equals("identity");
    node.replacesElements =
        returns == Collector.class && REPLACES_ELEMENTS.matcher(body.name).matches();
    return node;
  }

  /** Copies one container's contents into others. */
  private void pour(Point at, Set<Node> from, Set<Node> into, String method) {
    for (Node source : from) {
      if (source.isHelper()) {
        graph.store(
            Set.of(source),
            Node.Edge.VALUES,
            analysis.overridden(at, source, Set.of()),
            at.toString());
      }
    }
    if (!FILLS_ARGUMENT.matcher(method).matches()) {
      graph.store(into, Node.Edge.KEYS, graph.load(from, Node.Edge.KEYS), at.toString());
      graph.store(into, Node.Edge.VALUES, graph.load(from, Node.Edge.VALUES), at.toString());
    }
  }

  /** Follows a function that is passed, and returns what it may give. */
  private Set<Node> function(
      Point at, Body body, Class<?> type, Set<Node> given, Set<Node> elements, Set<Node> holders) {
    if (body.isConstructor() || body.isStatic() || Jdk.isFunction(body.owner.type)) {
      graph.store(holders, Node.Edge.FUNCTIONS, given, at.toString());
    }
    if (type != Comparator.class && Graph.anyShared(given)) {
      graph.escape(elements, "it is given to a function from outside in " + at);
    }
    Set<Node> results = analysis.lambdas.apply(at, given, elements);
    if (IGNORES_RESULT.matcher(type.getName()).matches()) {
      return Set.of();
    }
    if (MethodNames.match(body.name, "flatMap.*|or")) {
      results = graph.elements(results);
    }
    graph.store(holders, Node.Edge.VALUES, results, at.toString());
    if (type == Collector.class) {
      graph.store(holders, Node.Edge.KEYS, results, at.toString());
    }
    if (MethodNames.match(body.name, "collect|reduce")) {
      // The later functions are given what the earlier ones made.
      elements.addAll(results);
      analysis.lambdas.apply(at, given, elements);
    }
    return results;
  }

  /** The few methods that change an argument. */
  private void fill(Point at, Body body, List<Set<Node>> arguments, Set<Node> elements) {
    boolean procedure =
        body.isStatic()
            && (body.node.desc.endsWith(")V") || MethodNames.match(body.name, "addAll|replaceAll"));
    if (!arguments.isEmpty() && (procedure || FILLS_ARGUMENT.matcher(body.name).matches())) {
      Set<Node> filled =
          new HashSet<>(arguments.get(MethodNames.match(body.name, "arraycopy|getChars") ? 2 : 0));
      filled.removeIf(node -> node.target != null);
      analysis.changes(at, filled);
      graph.store(filled, Node.Edge.VALUES, elements, at.toString());
    }
  }

  private Set<Node> copies(Point at, Set<Node> originals) {
    Set<Node> copies = new HashSet<>();
    for (Node original : originals) {
      Set<Node> copy =
          original.outside || original.isHelper()
              ? Set.of(original)
              : Set.of(graph.node(at.origin(-1), original.type));
      List.copyOf(original.edges.keySet())
          .forEach(edge -> graph.store(copy, edge, original.at(edge), at.toString()));
      copies.addAll(copy);
    }
    return copies;
  }

  private Set<Node> built(Point at, Body body, Set<Node> fresh, List<Set<Node>> arguments) {
    if (!body.isStatic() || !WRAPPER.matcher(body.name).matches()) {
      return fresh;
    }
    Set<Node> wrapped = arguments.get(0);
    graph.store(fresh, Node.Edge.BACKING, wrapped, at.toString());
    pour(
        at,
        fresh,
        wrapped.stream().filter(node -> !node.outside).collect(Collectors.toSet()),
        body.name);
    return Graph.anyShared(wrapped)
        ? Analysis.union(fresh, graph.outside(((Method) body.reflected()).getReturnType()))
        : fresh;
  }

  /** What a container returns of itself: a view, or else a stream, an array or an entry to read. */
  private Set<Node> view(
      Point at,
      Body body,
      Class<?> returns,
      Set<Node> view,
      Set<Node> receivers,
      List<Set<Node>> arguments) {
    String where = at.toString();
    boolean live = !returns.isArray() && !Jdk.isPipeline(returns) && !body.name.endsWith("Entry");
    Set<Node> backing = live ? receivers : Set.of();
    graph.store(view, Node.Edge.BACKING, backing, where);
    if (MethodNames.match(body.name, ".*[kK]eySet|keys")) {
      graph.store(view, Node.Edge.VALUES, graph.load(receivers, Node.Edge.KEYS), where);
      graph.store(backing, Node.Edge.KEYS, graph.load(view, Node.Edge.VALUES), where);
      return view;
    }
    Set<Node> alike = view;
    if (MethodNames.match(body.name, ".*[eE]ntrySet")) {
      alike = Set.of(fresh(at, body, returns, 1));
      graph.store(view, Node.Edge.VALUES, alike, where);
      graph.store(alike, Node.Edge.BACKING, backing, where);
    }
    if (body.name.equals("values")) {
      graph.store(view, Node.Edge.VALUES, graph.load(receivers, Node.Edge.VALUES), where);
    } else {
      pour(at, receivers, alike, "");
      pour(at, alike, backing, "");
    }
    return returns.isArray() && !arguments.isEmpty()
        ? Analysis.union(view, arguments.get(0))
        : view;
  }

  /** Follows the {@code equals}, {@code hashCode} and the like that the JDK may call on objects. */
  void compared(Point at, Set<Node> objects) {
    for (Node node : List.copyOf(objects)) {
      ClassInfo type = node.type;
      if (node.isHelper() && node != graph.root) {
        analysis.overridden(at, node, objects);
      } else if (node.outside
          && type != null
          && !type.type.isInterface()
          && !type.isArray()
          && analysis.scope.isHelper(type)
          && !analysis.scope.isWatched(type.type)) {
        for (Body method : type.methods()) {
          if (MethodNames.match(method.name, "equals|hashCode|compareTo") && !method.isStatic()) {
            analysis.follow(
                at, null, method, Collections.nCopies(method.parameters.length + 1, Set.of(node)));
          }
        }
      }
    }
  }
}
