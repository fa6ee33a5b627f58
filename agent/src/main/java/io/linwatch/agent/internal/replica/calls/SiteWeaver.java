package io.linwatch.agent.internal.replica.calls;

import io.linwatch.agent.internal.boot.HooksAtSites;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import io.linwatch.agent.internal.replica.code.Site;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.VarInsnNode;
import org.objectweb.asm.tree.analysis.Analyzer;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;

/**
 * Adds calls of {@link HooksAtSites} to a class. What it adds has no branch or handler, and leaves
 * the stack as it was, so the class's own frames stay right.
 */
public final class SiteWeaver {
  /** The flags of the sites at which something is added. */
  public static final int WOVEN =
      Site.RECORDED | Site.LOCKS | Site.IDENTIFIES | Site.WRAPS | Site.CAPTURES;

  private static final String HOOKS = Type.getInternalName(HooksAtSites.class);
  private static final String OBJECT = "Ljava/lang/Object;";

  private final String owner;
  private final MethodNode method;

  /** The first variable that the method does not use. */
  private final int spare;

  /** The calls of constructors after which the new object is on top of the stack. */
  private final Set<AbstractInsnNode> leavingObject = new HashSet<>();

  private SiteWeaver(String owner, MethodNode method) {
    this.owner = owner;
    this.method = method;
    spare = method.maxLocals;
  }

  /** The class with hooks at the sites, which are given as their flags by their ids. */
  public static byte[] weave(byte[] classFile, Map<Integer, Integer> sites) {
    return weave(classFile, sites, (code, call) -> {});
  }

  /** The same, with a chance to change each call that is added. It may push one more operand. */
  public static byte[] weave(
      byte[] classFile, Map<Integer, Integer> sites, BiConsumer<InsnList, MethodInsnNode> onAdded) {
    ClassNode type = new ClassNode();
    ClassInfo.reader(classFile.clone()).accept(type, 0);
    for (MethodNode method : type.methods) {
      Set<AbstractInsnNode> own = new HashSet<>(List.of(method.instructions.toArray()));
      new SiteWeaver(type.name, method).weave(sites);
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        if (instruction instanceof MethodInsnNode call && !own.contains(call)) {
          onAdded.accept(method.instructions, call);
        }
      }
    }
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private void weave(Map<Integer, Integer> sites) {
    Iterator<Site> each = Site.of(owner, method).iterator();
    AbstractInsnNode[] code = method.instructions.toArray();
    findConstructions(code);
    for (AbstractInsnNode instruction : code) {
      int id = instruction.getOpcode() < 0 ? 0 : each.next().id;
      if (instruction.getOpcode() >= 0 && sites.containsKey(id)) {
        weave(instruction, id, sites.get(id));
      }
    }
    method.tryCatchBlocks.stream().map(block -> block.handler).distinct().forEach(this::noteCatch);
    method.maxStack += 5;
  }

  private void weave(AbstractInsnNode instruction, int id, int flags) {
    int opcode = instruction.getOpcode();
    int site = SiteIds.of(id, flags);
    InsnList before = new InsnList();
    InsnList after = new InsnList();
    if (opcode == Opcodes.MONITORENTER) {
      // Inside the block's handler, or the JIT would take the monitor for unbalanced.
      insertAt(instruction.getNext(), list(hook("locked", "()V")));
    } else if (instruction instanceof MethodInsnNode
        || instruction instanceof InvokeDynamicInsnNode) {
      call(instruction, id, flags, before, after);
    } else if (opcode == Opcodes.GETFIELD) {
      Type type = Type.getType(((FieldInsnNode) instruction).desc);
      before.add(new InsnNode(Opcodes.DUP));
      after.add(new InsnNode(type.getSize() == 2 ? Opcodes.DUP2_X1 : Opcodes.DUP_X1));
      box(type, after);
      after.add(list(new LdcInsnNode(site), hook("read", "(" + OBJECT + OBJECT + "I)V")));
    } else {
      // An element is told from others by its index.
      if (instruction instanceof FieldInsnNode field) {
        copyBoxed(Type.getType(field.desc), after);
        after.add(new InsnNode(Opcodes.ACONST_NULL));
      } else {
        method.maxLocals = Math.max(method.maxLocals, spare + 1);
        before.add(list(new InsnNode(Opcodes.DUP), new VarInsnNode(Opcodes.ISTORE, spare)));
        copyBoxed(elementType(opcode), after);
        after.add(new VarInsnNode(Opcodes.ILOAD, spare));
        box(Type.INT_TYPE, after);
      }
      after.add(
          list(
              new InsnNode(Opcodes.SWAP),
              new LdcInsnNode(site),
              hook("read", "(" + OBJECT + OBJECT + "I)V")));
    }
    method.instructions.insertBefore(instruction, before);
    method.instructions.insert(instruction, after);
  }

  private void call(
      AbstractInsnNode instruction, int id, int flags, InsnList before, InsnList after) {
    String descriptor =
        instruction instanceof MethodInsnNode call
            ? call.desc
            : ((InvokeDynamicInsnNode) instruction).desc;
    boolean constructs = instruction instanceof MethodInsnNode call && call.name.equals("<init>");
    if ((flags & Site.WRAPS) != 0) {
      Type[] parameters = Type.getArgumentTypes(descriptor);
      String type = parameters[parameters.length - 1].getInternalName();
      before.add(
          list(
              new LdcInsnNode(type.substring(type.lastIndexOf('/') + 1)),
              new LdcInsnNode(SiteIds.ofFunction(id)),
              hook("wrap", "(" + OBJECT + "Ljava/lang/String;I)" + OBJECT),
              new TypeInsnNode(Opcodes.CHECKCAST, type)));
    }
    boolean hasReceiver =
        !constructs
            && instruction instanceof MethodInsnNode
            && instruction.getOpcode() != Opcodes.INVOKESTATIC;
    if ((flags & Site.CAPTURES) != 0) {
      before.add(show(descriptor, hasReceiver ? "capture" : null, "capture"));
    }
    if ((flags & (Site.RECORDED | Site.IDENTIFIES)) != 0
        && (!constructs || leavingObject.contains(instruction))) {
      int site = SiteIds.of(id, flags);
      before.add(list(new LdcInsnNode(site), hook("asks", "(I)V")));
      if (Site.notesQuestion(flags)) {
        before.add(show(descriptor, hasReceiver ? "receiver" : null, "given"));
      }
      copyBoxed(constructs ? Type.getType(OBJECT) : Type.getReturnType(descriptor), after);
      after.add(list(new LdcInsnNode(site), hook("answered", "(" + OBJECT + "I)V")));
    }
    if ((flags & Site.LOCKS) != 0) {
      after.add(hook("locked", "()V"));
    }
  }

  /**
   * Passes a call's operands to hooks. The arguments wait in spare variables, which no frame knows
   * of. The receiver stays, so that a NullPointerException names it as before.
   */
  private InsnList show(String descriptor, @Nullable String forReceiver, String forArgument) {
    InsnList stores = new InsnList();
    InsnList loads = new InsnList();
    int slot = spare;
    for (Type type : Type.getArgumentTypes(descriptor)) {
      stores.insert(new VarInsnNode(type.getOpcode(Opcodes.ISTORE), slot));
      loads.add(new VarInsnNode(type.getOpcode(Opcodes.ILOAD), slot));
      copyBoxed(type, loads);
      loads.add(hook(forArgument, "(" + OBJECT + ")V"));
      slot += type.getSize();
    }
    method.maxLocals = Math.max(method.maxLocals, slot);
    if (forReceiver != null) {
      stores.add(list(new InsnNode(Opcodes.DUP), hook(forReceiver, "(" + OBJECT + ")V")));
    }
    stores.add(loads);
    return stores;
  }

  /**
   * A handler that covers itself, as those of monitors do, would loop if its hook ran out of stack.
   */
  private void noteCatch(LabelNode handler) {
    int at = method.instructions.indexOf(handler);
    boolean coversItself =
        method.tryCatchBlocks.stream()
            .anyMatch(
                block ->
                    block.handler == handler
                        && method.instructions.indexOf(block.start) <= at
                        && at < method.instructions.indexOf(block.end));
    MethodInsnNode hook = hook("caught", "(Ljava/lang/Throwable;)V");
    if (!coversItself) {
      insertAt(handler, list(new InsnNode(Opcodes.DUP), hook));
      return;
    }
    // A finally block covers only the instruction that stores the exception.
    AbstractInsnNode first = handler;
    while (first.getOpcode() < 0) {
      first = first.getNext();
    }
    if (first instanceof VarInsnNode store
        && store.getOpcode() == Opcodes.ASTORE
        && store.getNext() instanceof LabelNode end
        && method.tryCatchBlocks.stream()
            .anyMatch(block -> block.handler == handler && block.end == end)) {
      AbstractInsnNode next = end;
      while (next.getOpcode() < 0 && next.getType() != AbstractInsnNode.FRAME) {
        next = next.getNext();
      }
      if (next.getOpcode() >= 0) {
        insertAt(next, list(new VarInsnNode(Opcodes.ALOAD, store.var), hook));
      }
    }
  }

  private static Type elementType(int load) {
    return switch (load) {
      case Opcodes.AALOAD -> Type.getType(OBJECT);
      case Opcodes.LALOAD -> Type.LONG_TYPE;
      case Opcodes.FALOAD -> Type.FLOAT_TYPE;
      case Opcodes.DALOAD -> Type.DOUBLE_TYPE;
      default -> Type.INT_TYPE;
    };
  }

  private static void copyBoxed(Type type, InsnList code) {
    code.add(
        new InsnNode(
            type.getSize() == 0
                ? Opcodes.ACONST_NULL
                : type.getSize() == 2 ? Opcodes.DUP2 : Opcodes.DUP));
    box(type, code);
  }

  private static void box(Type type, InsnList code) {
    if (type.getSort() != Type.VOID && type.getSort() < Type.ARRAY) {
      String sort = type.getSort() <= Type.INT ? "I" : type.getDescriptor();
      String box =
          "java/lang/" + Map.of("I", "Integer", "J", "Long", "F", "Float", "D", "Double").get(sort);
      code.add(
          new MethodInsnNode(Opcodes.INVOKESTATIC, box, "valueOf", "(" + sort + ")L" + box + ";"));
    }
  }

  /** Adds code after the labels and the frame at a place. A frame may name a NEW by its label. */
  private void insertAt(AbstractInsnNode place, InsnList code) {
    AbstractInsnNode first = place;
    while (first.getOpcode() < 0) {
      first = first.getNext();
    }
    if (first.getOpcode() != Opcodes.NEW) {
      method.instructions.insertBefore(first, code);
    }
  }

  private void findConstructions(AbstractInsnNode[] code) {
    if (Stream.of(code).noneMatch(instruction -> instruction.getOpcode() == Opcodes.NEW)) {
      return;
    }
    BasicInterpreter tellingObjectsApart =
        new BasicInterpreter(Opcodes.ASM9) {
          @Override
          public BasicValue newOperation(AbstractInsnNode instruction) throws AnalyzerException {
            return instruction.getOpcode() == Opcodes.NEW
                ? new BasicValue(
                    Type.getObjectType("new" + method.instructions.indexOf(instruction)))
                : super.newOperation(instruction);
          }
        };
    try {
      var frames = new Analyzer<>(tellingObjectsApart).analyze(owner, method);
      for (int i = 0; i < code.length; i++) {
        if (frames[i] != null
            && code[i] instanceof MethodInsnNode call
            && call.name.equals("<init>")) {
          int receiver = frames[i].getStackSize() - Type.getArgumentCount(call.desc) - 1;
          BasicValue made = frames[i].getStack(receiver);
          if (receiver > 0
              && !made.equals(BasicValue.REFERENCE_VALUE)
              && made.equals(frames[i].getStack(receiver - 1))) {
            leavingObject.add(call);
          }
        }
      }
    } catch (AnalyzerException e) {
      throw new IllegalStateException("cannot follow " + owner + "." + method.name, e);
    }
  }

  private static MethodInsnNode hook(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, HOOKS, name, descriptor);
  }

  private static InsnList list(AbstractInsnNode... instructions) {
    InsnList list = new InsnList();
    Stream.of(instructions).forEach(list::add);
    return list;
  }
}
