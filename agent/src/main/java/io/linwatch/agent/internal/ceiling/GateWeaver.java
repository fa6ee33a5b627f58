package io.linwatch.agent.internal.ceiling;

import io.linwatch.agent.internal.boot.Hooks;
import io.linwatch.agent.internal.boot.HooksAtGates;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.IntInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Puts a class's advice behind its gate. Each use of a hook becomes a call of its twin in {@link
 * HooksAtGates}, which reads the gate first. That adds no branch to the application's code: the
 * compiler leaves out a branch that it has not seen taken, and would compile the callers again as
 * each gate opened.
 */
public final class GateWeaver extends ClassVisitor {
  private static final String HOOKS = Type.getInternalName(Hooks.class);
  private static final String GATES = Type.getInternalName(HooksAtGates.class);

  private final int gate;

  /** Goes between the advice and the writer. */
  public GateWeaver(ClassVisitor next, int gate) {
    super(OpenedClassReader.ASM_API, next);
    this.gate = gate;
  }

  /** Gates a call that was added at a site: of a hook, or to box a value for one. */
  public static void gate(InsnList code, MethodInsnNode added, int gate) {
    code.insertBefore(added, new IntInsnNode(Opcodes.SIPUSH, gate));
    added.owner = GATES;
    added.desc = added.desc.replace(")", "I)");
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return new MethodVisitor(
        api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      @Override
      public void visitFieldInsn(int opcode, String owner, String field, String type) {
        if (owner.equals(HOOKS) && field.equals("current")) {
          callTwin("hooks", "()" + type);
        } else {
          super.visitFieldInsn(opcode, owner, field, type);
        }
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String type, boolean isInterface) {
        if (owner.equals(HOOKS) && method.equals("created")) {
          callTwin(method, type);
        } else {
          super.visitMethodInsn(opcode, owner, method, type, isInterface);
        }
      }

      private void callTwin(String method, String type) {
        super.visitIntInsn(Opcodes.SIPUSH, gate);
        super.visitMethodInsn(Opcodes.INVOKESTATIC, GATES, method, type.replace(")", "I)"), false);
      }
    };
  }
}
