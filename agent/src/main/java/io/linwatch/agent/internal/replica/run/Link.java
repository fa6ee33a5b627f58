package io.linwatch.agent.internal.replica.run;

import io.linwatch.agent.internal.replica.code.Body;
import io.linwatch.agent.internal.replica.code.ClassInfo;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** One call instruction, resolved as far as it has needed to be. Races are harmless. */
final class Link {
  final Body from;
  final AbstractInsnNode instruction;
  final String name;
  final String descriptor;
  final String signature;
  final boolean hasReceiver;
  final boolean constructs;

  /** The slots that the receiver and each argument take. */
  final int[] sizes;

  final int resultSize;

  /** Whether the method does not depend on the receiver's class. */
  final boolean exact;

  /** The last receiver's class and method. In the JDK's code, only if that is the JDK's too. */
  @Nullable Dispatched last;

  record Dispatched(Class<?> receiver, Body method) {}

  private volatile @Nullable Body method;
  private volatile @Nullable ClassInfo lambdaType;

  Link(Body from, AbstractInsnNode instruction) {
    this.from = from;
    this.instruction = instruction;
    name =
        instruction instanceof MethodInsnNode call
            ? call.name
            : ((InvokeDynamicInsnNode) instruction).name;
    descriptor =
        instruction instanceof MethodInsnNode call
            ? call.desc
            : ((InvokeDynamicInsnNode) instruction).desc;
    signature = name + descriptor;
    hasReceiver =
        instruction.getOpcode() != Opcodes.INVOKESTATIC && instruction instanceof MethodInsnNode;
    exact = !hasReceiver || instruction.getOpcode() == Opcodes.INVOKESPECIAL;
    constructs = name.equals("<init>");
    sizes = Body.sizes(descriptor, hasReceiver);
    resultSize = Type.getReturnType(descriptor).getSize();
  }

  /** The method that it names or, if it makes a lambda, that the lambda calls. */
  Body method() {
    Body known = method;
    if (known == null) {
      if (instruction instanceof MethodInsnNode call) {
        known = from.owner.resolve(call.owner).method(signature);
      } else {
        Handle target = (Handle) ((InvokeDynamicInsnNode) instruction).bsmArgs[1];
        known = from.owner.resolve(target.getOwner()).method(target.getName(), target.getDesc());
      }
      method = known;
    }
    return known;
  }

  /** The interface of the lambda that it makes. */
  ClassInfo lambdaType() {
    ClassInfo known = lambdaType;
    if (known == null) {
      known = from.owner.resolve(Type.getReturnType(descriptor));
      lambdaType = known;
    }
    return known;
  }

  @Override
  public String toString() {
    String owner =
        instruction instanceof MethodInsnNode call
            ? call.owner.substring(call.owner.lastIndexOf('/') + 1) + "."
            : "";
    return owner + name + " in " + from.place(instruction);
  }
}
