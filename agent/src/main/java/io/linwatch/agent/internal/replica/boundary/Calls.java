package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.JdkValues;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.MethodInsnNode;

/** Decides whether a call is followed into its method, modelled as the JDK's, or left outside. */
final class Calls {
  /** What a lock knows of the calls in progress, which a replica does not have. */
  private static final Pattern ASKS_OF_WAITERS =
      Pattern.compile(
          "get(Wait)?QueueLength|hasQueuedThreads?|hasWaiters|is(Write|Read)?Locked|getReadLockCount");

  private final Analysis analysis;
  private final Graph graph;
  private final Scope scope;
  private final JdkCalls jdk;

  Calls(Analysis analysis) {
    this.analysis = analysis;
    graph = analysis.graph;
    scope = analysis.scope;
    jdk = new JdkCalls(analysis);
  }

  /** What {@code new} gives. */
  Set<Node> allocate(Point at, ClassInfo type) {
    return type.insideJdk || scope.isHelper(type)
        ? Set.of(graph.node(at.origin(0), type))
        : graph.outside(type.type);
  }

  Set<Node> invoke(Point at, MethodInsnNode call, List<Set<Node>> operands) {
    ClassInfo declared;
    Body method;
    try {
      declared = at.owner().resolve(call.owner);
      if (Jdk.isFieldHandle(declared.type)
          && call.getOpcode() == Opcodes.INVOKEVIRTUAL
          && operands.size() > 1) {
        return throughHandle(at, call, operands);
      }
      method = declared.method(call.name, call.desc);
    } catch (UnreadableCode absent) {
      return outside(at, call, operands, Site.OUTSIDE);
    }
    if (call.owner.startsWith("io/micrometer/")
        && MethodNames.match(call.name, "record(Callable)?|observe")) {
      Class<?>[] types = method.reflected().getParameterTypes();
      if (types.length == 1 && Jdk.isFunction(types[0]) && !Graph.anyShared(operands.get(1))) {
        at.mark(Site.CALLS_BACK);
        return analysis.lambdas.apply(at, operands.get(1), Set.of());
      }
    }
    if (JdkValues.computes(declared.type)) {
      return onValues(at, call, method, operands);
    } else if (declared.type == Thread.class
        && MethodNames.match(call.name, "currentThread|sleep|yield|onSpinWait")) {
      at.mark(call.name.equals("sleep") ? Site.RECORDED | Site.WAITS : 0);
      return result(at, call);
    } else if (declared.type == LockSupport.class) {
      return Set.of();
    } else if (method.owner.type == Object.class && method.is(Opcodes.ACC_FINAL)) {
      at.mark(call.name.equals("wait") ? Site.RECORDED | Site.WAITS : 0);
      return result(at, call);
    } else if (method.isStatic()) {
      if (declared.jdk
          ? !Scope.isReplayed(declared, call.name)
          : !scope.follows(method, at.owner())) {
        return outside(at, call, operands, Site.OUTSIDE);
      }
      return declared.jdk
          ? jdk.call(at, method, Set.of(), operands)
          : analysis.follow(at, at.site(), method, operands);
    } else if (declared.jdk
        && !method.isConstructor()
        && (ASKS_OF_WAITERS.matcher(call.name).matches()
            || (declared.insideJdk && !Scope.isReplayed(declared, call.name)))) {
      at.mark(Site.RECORDED | Site.OUTSIDE | unused(at, call));
      if (call.name.startsWith("parallel")) {
        at.context().problem = at + " runs a parallel stream";
      }
      return result(at, call);
    }
    return onObjects(at, call, declared, method, operands);
  }

  private Set<Node> onObjects(
      Point at, MethodInsnNode call, ClassInfo declared, Body method, List<Set<Node>> operands) {
    Set<Node> result = new HashSet<>();
    boolean exact = call.getOpcode() == Opcodes.INVOKESPECIAL || method.is(Opcodes.ACC_PRIVATE);
    for (Node receiver : operands.get(0)) {
      List<Set<Node>> given = Analysis.withReceiver(receiver, operands.subList(1, operands.size()));
      boolean leaves =
          method.isConstructor() ? receiver.outside : leaves(at, receiver, declared, method, exact);
      if (leaves) {
        result.addAll(
            outside(
                at,
                call,
                receiver.outside ? given : withoutData(given),
                method.isConstructor() ? Site.OUTSIDE : 0));
      }
      if (!leaves || !receiver.outside) {
        result.addAll(dispatch(at, at.site(), receiver, method, exact, given));
      }
      if (method.isConstructor()
          && receiver.shared()
          && !receiver.outside
          && (receiver.isHelper() || declared.type == Object.class)) {
        at.mark(
            Objects.requireNonNull(receiver.type) == declared && !at.context().body.isConstructor()
                ? Site.IDENTIFIES
                : 0);
      }
    }
    if (declared.jdk && !Graph.anyShared(operands.get(0))) {
      at.mark(waitsOrLocks(method));
    }
    return result;
  }

  /**
   * A shared object of the JDK's that the class made keeps the data, but may not run the lambdas.
   */
  private static List<Set<Node>> withoutData(List<Set<Node>> operands) {
    return operands.stream()
        .map(
            nodes -> nodes.stream().filter(node -> node.target != null).collect(Collectors.toSet()))
        .toList();
  }

  private static int waitsOrLocks(Body method) {
    boolean lock = method.owner.lock;
    boolean waits =
        method.node.exceptions.contains("java/lang/InterruptedException")
            || method.name.endsWith("Uninterruptibly");
    int flags = waits ? Site.RECORDED | Site.WAITS : 0;
    if (lock && MethodNames.match(method.name, "try.*Lock")) {
      return flags | Site.RECORDED | Site.TRIES_LOCK | Site.LOCKS;
    }
    return lock
            && MethodNames.match(method.name, "(read|write)?[lL]ock(Interruptibly)?")
            && method.result.getSort() != Type.OBJECT
        ? flags | Site.LOCKS
        : flags;
  }

  /** Whether a call on such an object may be one that replay cannot make. */
  private boolean leaves(Point at, Node receiver, ClassInfo declared, Body method, boolean exact) {
    if (!receiver.shared() || (exact && !method.owner.jdk)) {
      return false;
    }
    boolean fixed = method.is(Opcodes.ACC_FINAL) || Modifier.isFinal(declared.type.getModifiers());
    boolean iterates =
        declared.insideJdk
            && (MethodNames.match(method.name, "stream|forEach")
                || declared.type.getName().startsWith("java.util.Optional"));
    if (iterates
        || declared.isArray()
        || declared.type == TimeUnit.class
        || (fixed && method.readsOnlyFinals())) {
      return false;
    }
    if (receiver.isHelper()) {
      return Objects.requireNonNull(receiver.type).method(method.name, method.node.desc).owner.jdk;
    }
    // A class that was entered through one of its objects goes on through its getters.
    return !(receiver.outside
        && declared == at.owner()
        && !scope.isWatched(declared.type)
        && !method.is(Opcodes.ACC_ABSTRACT));
  }

  /** Follows a call on one node. The first of what is given is that node. */
  Set<Node> dispatch(
      Point at,
      @Nullable Site caller,
      Node receiver,
      Body method,
      boolean exact,
      List<Set<Node>> given) {
    List<Set<Node>> arguments = given.subList(1, given.size());
    if (receiver.target != null && method.name.equals(receiver.implemented)) {
      return analysis.lambdas.call(at, receiver, arguments);
    }
    ClassInfo type = receiver.type;
    Body target =
        exact || type == null || receiver.outside
            ? method
            : type.method(method.name, method.node.desc);
    if (target.owner.jdk) {
      return jdk.call(at, method.owner.jdk ? method : target, Set.of(receiver), arguments);
    }
    boolean watched =
        receiver == graph.root || (receiver.outside && scope.isWatched(target.owner.type));
    if (at.foreign()
        && watched
        && (target.is(Opcodes.ACC_PRIVATE)
            ? analysis.intercept(target)
            : receiver == graph.root && !target.is(Opcodes.ACC_SYNTHETIC) && !exact)) {
      arguments.forEach(
          nodes -> graph.escape(nodes, "it is given to " + target + " from outside, in " + at));
      return graph.outside(((Method) target.reflected()).getReturnType());
    }
    if (target.is(Opcodes.ACC_NATIVE)) {
      at.context().problem = at + " calls the native method " + target;
    }
    return analysis.follow(at, caller, target, given);
  }

  /** A call that replay answers from the record. */
  private Set<Node> outside(Point at, MethodInsnNode call, List<Set<Node>> operands, int flags) {
    String name = call.owner.substring(call.owner.lastIndexOf('/') + 1) + "." + call.name;
    boolean observes = Scope.observes(call.owner);
    at.mark(flags | Site.RECORDED | unused(at, call) | (observes ? Site.OBSERVES : 0));
    Set<Node> all = new HashSet<>();
    operands.forEach(all::addAll);
    if (Scope.reflects(call.owner)
        && Analysis.union(all, graph.elements(all)).contains(graph.root)) {
      String how = at + " reaches the object through " + name;
      at.context().problem = how;
      Stream.of(Objects.requireNonNull(graph.root.type).fields)
          .forEach(field -> graph.share(field, how));
    }
    if (observes) {
      Set<Node> data = all.stream().filter(node -> node.target == null).collect(Collectors.toSet());
      all.stream()
          .filter(node -> node.target != null)
          .forEach(node -> analysis.lambdas.runElsewhere(at, node, data));
    } else {
      graph.escape(all, "it is passed to " + name + " in " + at);
    }
    return result(at, call);
  }

  private static int unused(Point at, MethodInsnNode call) {
    boolean nothing = call.desc.endsWith(")V") && !call.name.equals("<init>");
    return nothing
            || (!call.name.equals("<init>")
                && (at.nextOpcode() == Opcodes.POP || at.nextOpcode() == Opcodes.POP2))
        ? Site.UNUSED
        : 0;
  }

  private Set<Node> result(Point at, MethodInsnNode call) {
    Type type = Type.getReturnType(call.desc);
    try {
      return type.getSort() < Type.ARRAY ? Set.of() : graph.outside(at.owner().resolve(type).type);
    } catch (UnreadableCode absent) {
      return graph.outside(Object.class);
    }
  }

  /** A method of a string, a number or a time, which keeps none of what it is given. */
  private Set<Node> onValues(Point at, MethodInsnNode call, Body method, List<Set<Node>> operands) {
    if (JdkValues.isInput(call.name)) {
      return outside(at, call, operands, Site.OUTSIDE);
    }
    operands.forEach(nodes -> shown(at, nodes, !call.name.equals("equals")));
    Class<?> returns =
        method.reflected() instanceof Method found ? found.getReturnType() : void.class;
    if (returns.isArray() || (Jdk.inside(returns) && returns != Object.class)) {
      return Set.of(
          graph.node(at.origin(0), returns.isArray() ? graph.program.info(returns) : null));
    }
    return result(at, call);
  }

  /** Notes objects that are turned into text, or otherwise only looked at. */
  void shown(Point at, Set<Node> nodes, boolean recorded) {
    Set<Node> all = Analysis.union(nodes, graph.elements(nodes));
    all.removeIf(node -> node.type != null && node.type.type.isEnum());
    if (recorded && Graph.anyShared(all)) {
      at.mark(Site.RECORDED | Site.OBSERVES);
    }
    all.forEach(
        node ->
            analysis.lambdas.apply(at, node.target == null ? Set.of() : Set.of(node), Set.of()));
    jdk.compared(at, all);
  }

  /** A {@code VarHandle} or a field updater may reach any field of the object that it is given. */
  private Set<Node> throughHandle(Point at, MethodInsnNode call, List<Set<Node>> operands) {
    Set<Node> values = new HashSet<>();
    operands.subList(2, operands.size()).forEach(values::addAll);
    boolean writes = !Jdk.onlyReads(call.name);
    Set<Node> found = new HashSet<>();
    for (Node holder : operands.get(1)) {
      ClassInfo type = holder.type;
      if (type == null || type.isArray()) {
        graph.store(Set.of(holder), Node.Edge.VALUES, values, at.toString());
        found.addAll(graph.load(Set.of(holder), Node.Edge.VALUES));
        continue;
      }
      for (FieldInfo field : Stream.of(type.fields).filter(each -> !each.isFinal()).toList()) {
        graph.store(
            Set.of(holder), field, graph.as(values, field.field().getType()), at.toString());
        found.addAll(graph.load(Set.of(holder), field));
        if (writes && scope.isWatched(field.owner()) && (holder.outside || at.foreign())) {
          graph.share(field, "it may be written outside the object's calls, in " + at);
        } else if (writes && holder == graph.root) {
          at.context().written.add(field);
        }
      }
    }
    if (writes) {
      analysis.changes(at, operands.get(1));
    }
    return Type.getReturnType(call.desc).getSort() < Type.ARRAY ? Set.of() : found;
  }

  /** Follows a call that the JDK makes on a method reference. */
  Set<Node> byReference(Point at, Body method, List<Set<Node>> given) {
    if (JdkValues.computes(method.owner.type)) {
      return Set.of();
    } else if (method.isStatic()) {
      return method.owner.jdk
          ? jdk.call(at, method, Set.of(), given)
          : analysis.follow(at, null, method, given);
    }
    Set<Node> result = new HashSet<>();
    boolean exact = method.isConstructor() || method.is(Opcodes.ACC_PRIVATE);
    for (Node receiver : graph.as(given.get(0), method.owner.type)) {
      List<Set<Node>> arguments = given.subList(1, given.size());
      if (receiver.outside && !exact) {
        arguments.forEach(nodes -> graph.escape(nodes, "it is passed to " + method + " in " + at));
        result.addAll(graph.outside(((Method) method.reflected()).getReturnType()));
      }
      if (!receiver.outside
          || exact
          || (scope.isHelper(method.owner) && !scope.isWatched(method.owner.type))) {
        result.addAll(
            dispatch(
                at, null, receiver, method, exact, Analysis.withReceiver(receiver, arguments)));
      }
    }
    return result;
  }
}
