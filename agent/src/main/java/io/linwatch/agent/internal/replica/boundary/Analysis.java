package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Jdk;
import io.linwatch.agent.internal.replica.code.Program;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import io.linwatch.internal.mapping.ClassDescription;
import io.linwatch.internal.mapping.Declined;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Follows all of one class's code until nothing more is learnt. */
final class Analysis {
  private static final int MOST_CONTEXTS = 5_000;

  private record Key(Body body, @Nullable Site caller, Context.Mode mode) {}

  final Graph graph;
  final Scope scope;
  final Calls calls;
  final Lambdas lambdas;

  /** The contexts whose code is followed, in the order in which they were met. */
  final List<Context> contexts = new ArrayList<>();

  /** The private methods that others call. */
  final Set<Context> intercepted = new LinkedHashSet<>();

  private final ClassInfo watched;
  private final Map<Key, Context> known = new HashMap<>();
  private final Set<Context> listed = new HashSet<>();

  /** The contexts that return to the outside. */
  private final Set<Context> entries = new LinkedHashSet<>();

  private final Map<ClassInfo, List<Body>> callbacks = new HashMap<>();

  private final BooleanSupplier inTime;

  Analysis(Program program, ClassInfo watched, BooleanSupplier inTime) {
    this.inTime = inTime;
    this.watched = watched;
    graph = new Graph(program, watched);
    scope = new Scope(watched);
    lambdas = new Lambdas(this);
    calls = new Calls(this);
  }

  static Set<Node> union(Set<Node> first, Set<Node> second) {
    Set<Node> both = new HashSet<>(first);
    both.addAll(second);
    return both;
  }

  static List<Set<Node>> withReceiver(Node receiver, List<Set<Node>> arguments) {
    List<Set<Node>> all = new ArrayList<>(arguments);
    all.add(0, Set.of(receiver));
    return all;
  }

  Context context(Body body, @Nullable Site caller, Context.Mode mode, boolean follow) {
    Context context =
        known.computeIfAbsent(new Key(body, caller, mode), key -> new Context(body, caller, mode));
    if (follow && listed.add(context)) {
      contexts.add(context);
      graph.grew = true;
    }
    return context;
  }

  /** Passes objects to a method, and returns what it is known so far to return. */
  Set<Node> follow(Point at, @Nullable Site caller, Body method, List<Set<Node>> given) {
    Context callee = context(method, caller, at.context().mode, true);
    at.context().callees.add(callee);
    callee.callers.add(at.context());
    pass(callee, given);
    return Set.copyOf(callee.returned);
  }

  private void pass(Context callee, List<Set<Node>> given) {
    Body method = callee.body;
    int first = method.isStatic() ? 0 : 1;
    for (int i = 0; i < given.size(); i++) {
      if (!given.get(i).isEmpty()
          && (i < first || method.parameters[i - first].getSort() >= Type.ARRAY)) {
        callee.stale |=
            graph.add(
                callee.given.get(i),
                i < first ? given.get(i) : graph.as(given.get(i), typeOf(method, i - first)));
      }
    }
  }

  private static Class<?> typeOf(Body method, int parameter) {
    try {
      return method.owner.resolve(method.parameters[parameter]).type;
    } catch (UnreadableCode absent) {
      return Object.class;
    }
  }

  /** Follows a method that the outside calls, with anything for its arguments. */
  Context enter(Body method, Context.Mode mode, Set<Node> receivers) {
    Context context = context(method, null, mode, true);
    List<Set<Node>> given =
        new ArrayList<>(Collections.nCopies(context.given.size(), graph.outside(Object.class)));
    if (!method.isStatic()) {
      given.set(0, receivers);
    }
    pass(context, given);
    entries.add(context);
    return context;
  }

  /**
   * Has a private method's calls recorded, as others make them. Not a lambda's, which may be only a
   * part of what its maker does; nor one that may be a thread's endless loop.
   */
  boolean intercept(Body method) {
    String interrupted = "java/lang/InterruptedException";
    boolean loops =
        method.node.exceptions.contains(interrupted)
            || method.node.tryCatchBlocks.stream()
                .anyMatch(block -> interrupted.equals(block.type));
    if (loops
        || method.isConstructor()
        || method.is(Opcodes.ACC_SYNTHETIC | Opcodes.ACC_STATIC | Opcodes.ACC_NATIVE)) {
      return false;
    }
    intercepted.add(enter(method, Context.Mode.CALL, Set.of(graph.root)));
    return true;
  }

  /** Notes a change to objects. One that others may cause makes them theirs. */
  void changes(Point at, Set<Node> objects) {
    at.context().changed.addAll(objects);
    if (at.foreign()) {
      graph.escape(objects, "it is changed outside the object's calls, in " + at);
    }
  }

  /** Follows a helper's methods that the JDK knows of, and returns what they may give it. */
  Set<Node> overridden(Point at, Node helper, Set<Node> elements) {
    Set<Node> results = new HashSet<>();
    for (Body method :
        callbacks.computeIfAbsent(Objects.requireNonNull(helper.type), this::overriding)) {
      Set<Node> given = union(elements, Set.of(helper));

      Set<Node> returned =
          follow(
              at,
              null,
              method,
              withReceiver(helper, Collections.nCopies(method.parameters.length, given)));
      results.addAll(returned);
      results.addAll(
          MethodNames.match(method.name, ".*[iI]terator|entrySet")
              ? graph.elements(returned)
              : Set.of());
    }
    return results;
  }

  private List<Body> overriding(ClassInfo type) {
    Set<String> inherited = new HashSet<>();
    for (Class<?> each : ClassDescription.hierarchy(type.type)) {
      if (Jdk.inside(each) && !Throwable.class.isAssignableFrom(each)) {
        for (Method method : each.getDeclaredMethods()) {
          inherited.add(method.getName() + Type.getMethodDescriptor(method));
        }
      }
    }
    return instanceMethods(type)
        .filter(method -> inherited.contains(method.name + method.node.desc))
        .toList();
  }

  private Stream<Body> instanceMethods(ClassInfo type) {
    return ClassDescription.hierarchy(type.type).stream()
        .filter(each -> !Jdk.has(each))
        .flatMap(each -> graph.program.info(each).methods().stream())
        .filter(
            method ->
                !method.isConstructor()
                    && !method.is(Opcodes.ACC_STATIC | Opcodes.ACC_PRIVATE | Opcodes.ACC_ABSTRACT));
  }

  /** Runs to the fixed point. The calls must have been {@linkplain #enter entered}. */
  void run() throws Declined {
    for (Body method : watched.methods()) {
      if (method.isConstructor()) {
        enter(method, Context.Mode.CONSTRUCTION, Set.of(graph.root));
      }
    }
    settle();
    for (FieldInfo field : watched.fields) {
      if (Modifier.isPublic(field.field().getModifiers())) {
        if (field.isFinal()) {
          graph.escape(graph.root.at(field), "the field " + field + " is public");
        } else {
          graph.share(field, "the field " + field + " is public");
        }
      } else if (!field.isFinal() && graph.root.at(field).isEmpty()) {
        // A framework may inject it.
        graph.store(Set.of(graph.root), field, graph.outside(field.field().getType()), "");
      }
    }
    enterNestmates();
    settle();
  }

  /** Most passes follow only the stale contexts. The last follows all, and learns nothing. */
  private void settle() throws Declined {
    boolean all = false;
    do {
      all = !all && !graph.grew;
      graph.grew = false;
      for (int i = 0; i < contexts.size(); i++) {
        if (contexts.size() > MOST_CONTEXTS) {
          throw new Declined("its methods reach too much code to be replayed");
        }

        Context context = contexts.get(i);
        if (context.body.code.length > 0 && (all || context.stale)) {
          if (!inTime.getAsBoolean()) {
            throw new Boundary.OutOfTime();
          }
          context.stale = false;
          Flow.follow(this, context);
        }
      }
      entries.forEach(entry -> graph.escape(entry.returned, "it is returned by " + entry.body));
      graph.spread();
      lambdas.followEscaped();
      for (Node node : List.copyOf(graph.made.values())) {
        if (node.isHelper() && node.escape != null) {
          instanceMethods(Objects.requireNonNull(node.type))
              .forEach(method -> enter(method, Context.Mode.FOREIGN, Set.of(node)));
        }
      }
    } while (graph.grew || !all);
  }

  /** Code in the same source file can reach the fields with no call on the object. */
  private void enterNestmates() {
    Set<Body> reached = contexts.stream().map(context -> context.body).collect(Collectors.toSet());
    Set<Class<?>> nest = new LinkedHashSet<>();
    for (Class<?> type : ClassDescription.hierarchy(watched.type)) {
      if (!Jdk.has(type)) {
        nest.add(type);
        nest.addAll(List.of(type.getNestMembers()));
        nest.addAll(List.of(type.getDeclaredClasses()));
      }
    }
    for (Class<?> type : nest) {
      for (Body method : graph.program.info(type).methods()) {
        boolean callable =
            reached.contains(method)
                ? method.isStatic() && !method.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)
                : !scope.isWatched(type)
                    || method.isStatic()
                    || (method.is(Opcodes.ACC_PRIVATE)
                        && !method.isConstructor()
                        && !MethodNames.match(method.name, "(read|write)Object|lambda\\$.*"));
        // A framework may call any method that is annotated.
        boolean own = scope.isWatched(type) && method.is(Opcodes.ACC_PRIVATE);
        callable |= own && !method.isConstructor() && method.node.visibleAnnotations != null;
        if (callable && reachesIn(method) && !(own && intercept(method))) {
          enter(method, Context.Mode.FOREIGN, graph.outside(type));
        }
      }
    }
  }

  private boolean reachesIn(Body method) {
    Set<String> watchedNames =
        ClassDescription.hierarchy(watched.type).stream()
            .filter(scope::isWatched)
            .map(Type::getInternalName)
            .collect(Collectors.toSet());
    for (AbstractInsnNode instruction : method.code) {
      int opcode = instruction.getOpcode();
      if (instruction instanceof FieldInsnNode field
          && opcode >= Opcodes.GETFIELD
          && watchedNames.contains(field.owner)) {
        return true;
      } else if (instruction instanceof MethodInsnNode call
          && watchedNames.contains(call.owner)
          && !call.name.equals("<init>")) {
        Body callee = method.owner.resolve(call.owner).method(call.name, call.desc);
        if (callee.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) {
          return true;
        }
      }
    }
    return false;
  }
}
