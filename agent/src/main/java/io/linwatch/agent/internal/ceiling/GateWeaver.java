package io.linwatch.agent.internal.ceiling;

import org.objectweb.asm.tree.AbstractInsnNode;
import java.util.ArrayList;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.FrameNode;
import java.util.HashMap;
import io.linwatch.agent.internal.boot.HooksAtGates;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LabelNode;
import org.objectweb.asm.tree.LineNumberNode;
import java.util.List;
import org.objectweb.asm.tree.LookupSwitchInsnNode;
import java.util.Map;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.jspecify.annotations.Nullable;
import java.util.Objects;
import org.objectweb.asm.Opcodes;
import java.util.stream.Stream;
import org.objectweb.asm.tree.TableSwitchInsnNode;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.VarInsnNode;
/**
 * Gives each advised method both of its bodies, and lets the class's gate choose between them:
 * {@code if (HooksAtGates.closed(gate)) ownBody else advisedBody}. So a paused call runs the
 * application's code as it was, whatever the advice would have boxed or looked up.
 */
public final class GateWeaver {
  /** HotSpot compiles no longer method. */
  private static final int LONGEST_COMPILED = 8_000;

  private GateWeaver() {}

  /** The advised class, with the plain one's methods for when the gate is closed. */
  public static byte[] weave(byte[] plain, byte[] advised, int gate) {
    Map<String, MethodNode> own = new HashMap<>();
    read(ClassInfo.reader(plain.clone())).methods.forEach(method -> own.put(method.name + method.desc, method));
    ClassReader reader = ClassInfo.reader(advised.clone());
    ClassNode type = read(reader);
    boolean frames = (type.version & 0xFFFF) > Opcodes.V1_6 || type.methods.stream().anyMatch(GateWeaver::hasFrame);
    for (MethodNode method : type.methods) {
      MethodNode original = Objects.requireNonNull(own.get(method.name + method.desc));
      int both = mostBytes(original) + mostBytes(method);
      if (mostBytes(original) != mostBytes(method) && both < LONGEST_COMPILED) {
        join(original, method, gate, frames ? entryFrame(type.name, method) : null);
      }
    }
    // With the same constant pool, the JVM has less to merge.
    ClassWriter writer = new ClassWriter(reader, 0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static ClassNode read(ClassReader reader) {
    ClassNode type = new ClassNode();
    reader.accept(type, ClassReader.EXPAND_FRAMES);
    return type;
  }

  private static boolean hasFrame(MethodNode method) {
    return Stream.of(method.instructions.toArray()).anyMatch(FrameNode.class::isInstance);
  }

  private static void join(MethodNode own, MethodNode advised, int gate, @Nullable FrameNode entry) {
    LabelNode start = new LabelNode();
    LabelNode open = new LabelNode();
    InsnList code = new InsnList();
    code.add(start);
    // A thread that waits to enter a synchronized method shows the line of the first instruction.
    Stream.of(own.instructions.toArray())
        .filter(LineNumberNode.class::isInstance)
        .findFirst()
        .ifPresent(first -> code.add(new LineNumberNode(((LineNumberNode) first).line, start)));
    code.add(new IntInsnNode(Opcodes.SIPUSH, gate));
    code.add(new MethodInsnNode(Opcodes.INVOKESTATIC, Type.getInternalName(HooksAtGates.class), "closed", "(I)Z"));
    code.add(new JumpInsnNode(Opcodes.IFEQ, open));
    code.add(own.instructions);
    code.add(open);
    if (entry != null) {
      code.add(entry);
      // The body may begin with a frame, and two cannot share an offset.
      code.add(new InsnNode(Opcodes.NOP));
    }
    advised.instructions.insert(code);
    advised.tryCatchBlocks.addAll(own.tryCatchBlocks);
    if (own.localVariables != null && advised.localVariables != null) {
      advised.localVariables.addAll(own.localVariables);
    }
    advised.maxStack = Math.max(advised.maxStack, 1);
  }

  private static FrameNode entryFrame(String owner, MethodNode method) {
    List<Object> locals = new ArrayList<>();
    if ((method.access & Opcodes.ACC_STATIC) == 0) {
      locals.add(method.name.equals("<init>") ? Opcodes.UNINITIALIZED_THIS : owner);
    }
    for (Type parameter : Type.getArgumentTypes(method.desc)) {
      locals.add(
          switch (parameter.getSort()) {
            case Type.FLOAT -> Opcodes.FLOAT;
            case Type.LONG -> Opcodes.LONG;
            case Type.DOUBLE -> Opcodes.DOUBLE;
            case Type.ARRAY, Type.OBJECT -> parameter.getInternalName();
            default -> Opcodes.INTEGER;
          });
    }
    return new FrameNode(Opcodes.F_NEW, locals.size(), locals.toArray(), 0, new Object[0]);
  }

  /** An upper bound on the length of a method's code, but for rare wide instructions. */
  private static int mostBytes(MethodNode method) {
    int bytes = 0;
    for (AbstractInsnNode instruction : method.instructions) {
      if (instruction instanceof TableSwitchInsnNode table) {
        bytes += 16 + 4 * table.labels.size();
      } else if (instruction instanceof LookupSwitchInsnNode lookup) {
        bytes += 12 + 8 * lookup.labels.size();
      } else if (instruction.getOpcode() >= Opcodes.INVOKEINTERFACE && instruction.getOpcode() <= Opcodes.INVOKEDYNAMIC) {
        bytes += 5;
      } else if (instruction.getOpcode() >= 0) {
        bytes += instruction instanceof InsnNode ? 1 : instruction instanceof VarInsnNode ? 2 : 3;
      }
    }
    return bytes;
  }
}
