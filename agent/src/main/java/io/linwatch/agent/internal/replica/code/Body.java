package io.linwatch.agent.internal.replica.code;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.JumpInsnNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.VarInsnNode;

/** A method, with its instructions numbered. */
public final class Body {
  public final ClassInfo owner;
  public final MethodNode node;
  public final String name;
  public final Type[] parameters;
  public final Type result;
  public final AbstractInsnNode[] code;

  /** Each instruction's opcode, and its variable, small constant or the number of its target. */
  public final int[] opcodes;

  public final int[] operands;

  /** The slots that the receiver, if there is one, and each parameter take. */
  public final int[] sizes;

  /** One for each instruction; none in the JDK's methods. */
  public final Site[] sites;

  /** What the interpreter has resolved each instruction to. Races are harmless. */
  public final @Nullable Object[] links;

  /** How the interpreter runs this method, once it has decided. */
  public volatile @Nullable Object plan;

  /** Whether the analysis has found that a call on the watched object may run it. */
  public boolean replayed;

  /** For each position in the node's list, the number of the first instruction from there on. */
  private final int[] numbers;

  private volatile @Nullable Boolean readsOnlyFinals;
  private volatile @Nullable Executable reflected;

  Body(ClassInfo owner, MethodNode node) {
    this.owner = owner;
    this.node = node;
    name = node.name;
    result = Type.getReturnType(node.desc);
    parameters = Type.getArgumentTypes(node.desc);
    numbers = new int[node.instructions.size()];
    List<AbstractInsnNode> real = new ArrayList<>();
    for (int i = 0; i < numbers.length; i++) {
      numbers[i] = real.size();
      if (node.instructions.get(i).getOpcode() >= 0) {
        real.add(node.instructions.get(i));
      }
    }
    code = real.toArray(new AbstractInsnNode[0]);
    links = new Object[code.length];
    opcodes = new int[code.length];
    operands = new int[code.length];
    for (int i = 0; i < code.length; i++) {
      opcodes[i] = code[i].getOpcode();
      if (code[i] instanceof VarInsnNode variable) {
        operands[i] = variable.var;
      } else if (code[i] instanceof IntInsnNode constant) {
        operands[i] = constant.operand;
      } else if (code[i] instanceof JumpInsnNode jump) {
        operands[i] = numberOf(jump.label);
      }
    }
    sizes = sizes(node.desc, !isStatic());
    sites =
        owner.jdk
            ? new Site[0]
            : Site.of(Type.getInternalName(owner.type), node).toArray(new Site[0]);
  }

  public static int[] sizes(String descriptor, boolean hasReceiver) {
    Type[] types = Type.getArgumentTypes(descriptor);
    int first = hasReceiver ? 1 : 0;
    int[] sizes = new int[first + types.length];
    Arrays.setAll(sizes, i -> i < first ? 1 : types[i - first].getSize());
    return sizes;
  }

  /** The number of an instruction, or of the one that follows a label. */
  public int numberOf(AbstractInsnNode instruction) {
    return numbers[node.instructions.indexOf(instruction)];
  }

  public boolean is(int access) {
    return (node.access & access) != 0;
  }

  public boolean isStatic() {
    return is(Opcodes.ACC_STATIC);
  }

  public boolean isConstructor() {
    return name.equals("<init>");
  }

  /** Whether it is a getter of a final field, which gives the same whenever it runs. */
  public boolean readsOnlyFinals() {
    Boolean known = readsOnlyFinals;
    if (known == null) {
      known =
          code.length == 3
              && code[0].getOpcode() == Opcodes.ALOAD
              && code[1] instanceof FieldInsnNode field
              && field.getOpcode() == Opcodes.GETFIELD
              && owner.field(field).isFinal();
      readsOnlyFinals = known;
    }
    return known;
  }

  /** The same method for reflection. */
  public Executable reflected() {
    Executable known = reflected;
    if (known == null) {
      known = findReflected();
      reflected = known;
    }
    return known;
  }

  private Executable findReflected() {
    Executable[] all =
        isConstructor() ? owner.type.getDeclaredConstructors() : owner.type.getDeclaredMethods();
    for (Executable each : all) {
      if ((each instanceof Method method
              && method.getName().equals(name)
              && Type.getMethodDescriptor(method).equals(node.desc))
          || (each instanceof Constructor<?> constructor
              && Type.getConstructorDescriptor(constructor).equals(node.desc))) {
        return each;
      }
    }
    throw new UnreadableCode(this + " is not in the loaded class");
  }

  /** Where an instruction is, as a stack trace would put it. */
  public String place(AbstractInsnNode instruction) {
    for (AbstractInsnNode at = instruction; at != null; at = at.getPrevious()) {
      if (at instanceof LineNumberNode line) {
        return this + ", line " + line.line;
      }
    }
    return toString();
  }

  @Override
  public String toString() {
    return ClassInfo.shortName(owner.type) + "." + name;
  }
}
