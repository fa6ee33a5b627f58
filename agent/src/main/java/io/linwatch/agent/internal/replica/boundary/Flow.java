package io.linwatch.agent.internal.replica.boundary;

import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.FieldInfo;
import io.linwatch.agent.internal.replica.code.Site;
import io.linwatch.agent.internal.replica.code.UnreadableCode;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MultiANewArrayInsnNode;
import org.objectweb.asm.tree.TryCatchBlockNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/** Follows the objects through one method's stack and variables, for ASM's analyzer. */
final class Flow extends org.objectweb.asm.tree.analysis.Interpreter<Flow.Held> {
  /** What a variable may hold. A primitive, a value and null are no node. */
  record Held(int size, Set<Node> nodes) implements org.objectweb.asm.tree.analysis.Value {
    @Override
    public int getSize() {
      return size;
    }
  }

  private static final Held NOTHING = new Held(1, Set.of());
  private static final BasicInterpreter SIZES = new BasicInterpreter();

  private final Analysis analysis;
  private final Graph graph;
  private final Context context;
  private final ClassInfo owner;
  private int parametersMet;

  private Flow(Analysis analysis, Context context) {
    super(Opcodes.ASM9);
    this.analysis = analysis;
    this.context = context;
    graph = analysis.graph;
    owner = context.body.owner;
  }

  static void follow(Analysis analysis, Context context) {
    try {
      new Analyzer<>(new Flow(analysis, context))
          .analyze(Type.getInternalName(context.body.owner.type), context.body.node);
    } catch (AnalyzerException e) {
      Throwable cause = Objects.requireNonNullElse(e.getCause(), e);
      context.problem =
          "%s cannot be read: %s"
              .formatted(
                  context.body, cause instanceof UnreadableCode ? cause.getMessage() : cause);
    }
  }

  private static Held held(@Nullable BasicValue sized, Set<Node> nodes) {
    return new Held(sized == null ? 1 : sized.getSize(), nodes);
  }

  @Override
  public @Nullable Held newValue(@Nullable Type type) {
    return type == null ? NOTHING : type.getSize() == 0 ? null : new Held(type.getSize(), Set.of());
  }

  @Override
  public Held newParameterValue(boolean instance, int slot, Type type) {
    return new Held(type.getSize(), Set.copyOf(context.given.get(parametersMet++)));
  }

  @Override
  public Held newExceptionValue(
      TryCatchBlockNode block, org.objectweb.asm.tree.analysis.Frame<Held> frame, Type type) {
    return new Held(1, graph.outside(Throwable.class));
  }

  @Override
  public Held newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    Point at = new Point(context, instruction);
    Set<Node> nodes = Set.of();
    if (instruction instanceof FieldInsnNode read) {
      FieldInfo field = owner.field(read);
      at.mark(field.isFinal() ? 0 : Site.RECORDED | Site.OUTSIDE);
      nodes = graph.outside(field.field().getType());
    } else if (instruction instanceof TypeInsnNode made) {
      nodes = analysis.calls.allocate(at, owner.resolve(made.desc));
    } else if (instruction instanceof LdcInsnNode constant && constant.cst instanceof Type) {
      nodes = graph.outside(Class.class);
    }
    return held(SIZES.newOperation(instruction), nodes);
  }

  @Override
  public Held copyOperation(AbstractInsnNode instruction, Held value) {
    return value;
  }

  @Override
  public Held unaryOperation(AbstractInsnNode instruction, Held value) throws AnalyzerException {
    Point at = new Point(context, instruction);
    Set<Node> nodes = Set.of();
    switch (instruction.getOpcode()) {
      case Opcodes.GETFIELD ->
          nodes = read(at, value.nodes, owner.field((FieldInsnNode) instruction));
      case Opcodes.PUTSTATIC -> {
        at.mark(Site.WRITES_OUTSIDE | Site.OUTSIDE);
        graph.escape(value.nodes, "it is stored in a static field in " + at);
      }
      case Opcodes.NEWARRAY ->
          nodes =
              array(
                  at,
                  "[" + "ZCFDBSIJ".charAt(((IntInsnNode) instruction).operand - Opcodes.T_BOOLEAN),
                  0);
      case Opcodes.ANEWARRAY ->
          nodes =
              array(
                  at,
                  "[" + Type.getObjectType(((TypeInsnNode) instruction).desc).getDescriptor(),
                  0);
      case Opcodes.CHECKCAST ->
          nodes = graph.as(value.nodes, owner.resolve(((TypeInsnNode) instruction).desc).type);
      case Opcodes.ATHROW -> graph.escape(value.nodes, "it is thrown in " + at);
      case Opcodes.MONITORENTER -> at.mark(Site.LOCKS);
      default -> {}
    }
    return held(SIZES.unaryOperation(instruction, BasicValue.INT_VALUE), nodes);
  }

  private Set<Node> array(Point at, String descriptor, int depth) {
    return Set.of(graph.node(at.origin(depth), owner.resolve(descriptor)));
  }

  private Set<Node> read(Point at, Set<Node> holders, FieldInfo field) {
    if (graph.sharedFields.containsKey(field)) {
      at.mark(field.isFinal() ? 0 : Site.RECORDED | Site.OUTSIDE);
    } else if (!field.isFinal() && Graph.anyShared(holders)) {
      at.mark(Site.RECORDED);
    }
    Set<Node> nodes = graph.load(holders, field);
    if (mayBeAnotherWatched(holders, field)) {
      nodes.addAll(graph.root.at(field));
      if (!at.foreign() && !context.body.name.matches("equals|compareTo|<init>")) {
        graph.escape(graph.root.at(field), "it is reached through another object in " + at);
      }
    }
    return nodes;
  }

  /** Code that was given an object of the watched class may be given this very one, unseen. */
  private boolean mayBeAnotherWatched(Set<Node> holders, FieldInfo field) {
    return analysis.scope.isWatched(field.owner())
        && holders.stream().anyMatch(node -> node.outside);
  }

  @Override
  public Held binaryOperation(AbstractInsnNode instruction, Held first, Held second)
      throws AnalyzerException {
    Point at = new Point(context, instruction);
    int opcode = instruction.getOpcode();
    Set<Node> nodes = Set.of();
    if (opcode == Opcodes.PUTFIELD) {
      write(at, first.nodes, owner.field((FieldInsnNode) instruction), second.nodes);
    } else if (opcode >= Opcodes.IALOAD && opcode <= Opcodes.SALOAD) {
      at.mark(Graph.anyShared(first.nodes) && !isSwitchOnEnum(at) ? Site.RECORDED : 0);
      nodes = opcode == Opcodes.AALOAD ? graph.load(first.nodes, Node.Edge.VALUES) : nodes;
    }
    return held(
        SIZES.binaryOperation(instruction, BasicValue.INT_VALUE, BasicValue.INT_VALUE), nodes);
  }

  /** The compiler's table for such a switch never changes. */
  private static boolean isSwitchOnEnum(Point at) {
    return at.instruction().getPrevious() instanceof MethodInsnNode call
        && call.name.equals("ordinal")
        && (at.nextOpcode() == Opcodes.TABLESWITCH || at.nextOpcode() == Opcodes.LOOKUPSWITCH);
  }

  private void write(Point at, Set<Node> holders, FieldInfo field, Set<Node> values) {
    if (mayBeAnotherWatched(holders, field) || (at.foreign() && holders.contains(graph.root))) {
      graph.share(field, "it is written outside the object's calls, in " + at);
    }
    if (graph.sharedFields.containsKey(field)) {
      at.mark(Site.WRITES_OUTSIDE | Site.OUTSIDE);
    }
    if (holders.contains(graph.root)) {
      context.written.add(field);
    }
    if (Appendable.class.isAssignableFrom(field.field().getType())) {
      graph.escape(values, "text that is being built is not copied");
    }
    if (!context.body.isConstructor() || !field.owner().isAssignableFrom(owner.type)) {
      changes(at, holders);
    }
    graph.store(holders, field, values, at.toString());
  }

  private void changes(Point at, Set<Node> holders) {
    at.mark(Graph.anyShared(holders) ? Site.WRITES_OUTSIDE : 0);
    analysis.changes(at, holders);
  }

  @Override
  public Held ternaryOperation(AbstractInsnNode instruction, Held array, Held index, Held value) {
    Point at = new Point(context, instruction);
    changes(at, array.nodes);
    graph.store(array.nodes, Node.Edge.VALUES, value.nodes, at.toString());
    return NOTHING;
  }

  @Override
  public Held naryOperation(AbstractInsnNode instruction, List<? extends Held> values)
      throws AnalyzerException {
    Point at = new Point(context, instruction);
    List<Set<Node>> operands = values.stream().map(Held::nodes).toList();
    Set<Node> nodes;
    if (instruction instanceof MultiANewArrayInsnNode made) {
      nodes = array(at, made.desc, 0);
      for (int depth = 1; depth < made.dims; depth++) {
        graph.store(
            array(at, made.desc.substring(depth - 1), depth - 1),
            Node.Edge.VALUES,
            array(at, made.desc.substring(depth), depth),
            at.toString());
      }
    } else if (instruction instanceof InvokeDynamicInsnNode call) {
      nodes = analysis.lambdas.dynamic(at, call, operands);
    } else {
      nodes = analysis.calls.invoke(at, (MethodInsnNode) instruction, operands);
    }
    return held(SIZES.naryOperation(instruction, List.of()), nodes);
  }

  @Override
  public void returnOperation(AbstractInsnNode instruction, Held value, Held expected) {
    if (graph.add(context.returned, value.nodes)) {
      context.callers.forEach(caller -> caller.stale = true);
    }
  }

  @Override
  public Held merge(Held first, Held second) {
    if (first.nodes == second.nodes && first.size == second.size) {
      return first;
    }
    if (first.size != second.size) {
      return NOTHING;
    }
    return first.nodes.containsAll(second.nodes)
        ? first
        : new Held(first.size, Analysis.union(first.nodes, second.nodes));
  }
}
