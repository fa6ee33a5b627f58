package io.linwatch.agent.internal.intercept;

import io.linwatch.agent.internal.boot.Hooks;
import java.util.List;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Passes to {@link Hooks#held} each value that is read from a watched field, or stored in it. */
final class FieldAccesses extends ClassVisitor {
  private final List<String> fields;
  private final boolean hasFrames;

  FieldAccesses(ClassVisitor next, List<String> fields, CodeLayout layout) {
    super(OpenedClassReader.ASM_API, next);
    this.fields = fields;
    hasFrames = layout.hasFrames();
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return new Body(super.visitMethod(access, name, descriptor, signature, exceptions));
  }

  private final class Body extends MethodVisitor {
    /** The constructor that made the value on top of the stack, if the last instruction was one. */
    private @Nullable String constructor;

    Body(MethodVisitor next) {
      super(OpenedClassReader.ASM_API, next);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
      String field = owner.replace('/', '.') + "#" + name;
      boolean watched = descriptor.startsWith("L") && fields.contains(field);
      boolean stores = opcode == Opcodes.PUTFIELD || opcode == Opcodes.PUTSTATIC;
      if (watched && stores) {
        show(
            field,
            constructor == null
                ? Hooks.STORED
                : Methods.fromNothing(constructor) ? Hooks.NEW : Hooks.NEW_COPY);
      }
      super.visitFieldInsn(opcode, owner, name, descriptor);
      if (watched && !stores) {
        show(field, Hooks.READ);
      }
      constructor = null;
    }

    private void show(String field, int how) {
      super.visitInsn(Opcodes.DUP);
      super.visitLdcInsn(field);
      super.visitIntInsn(Opcodes.BIPUSH, how);
      super.visitMethodInsn(
          Opcodes.INVOKESTATIC,
          Type.getInternalName(Hooks.class),
          "held",
          "(Ljava/lang/Object;Ljava/lang/String;I)V",
          false);
    }

    @Override
    public void visitMethodInsn(
        int opcode, String owner, String name, String descriptor, boolean isInterface) {
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
      constructor = name.equals("<init>") ? descriptor : null;
    }

    // Anything else that can leave a reference on the stack.

    @Override
    public void visitVarInsn(int opcode, int variable) {
      super.visitVarInsn(opcode, variable);
      constructor = null;
    }

    @Override
    public void visitInsn(int opcode) {
      super.visitInsn(opcode);
      constructor = null;
    }

    @Override
    public void visitLdcInsn(Object constant) {
      super.visitLdcInsn(constant);
      constructor = null;
    }

    @Override
    public void visitInvokeDynamicInsn(
        String name, String descriptor, Handle bootstrap, Object... rest) {
      super.visitInvokeDynamicInsn(name, descriptor, bootstrap, rest);
      constructor = null;
    }

    /** A frame marks a point that a jump reaches, with a value from elsewhere. */
    @Override
    public void visitFrame(int type, int locals, Object[] local, int stacks, Object[] stack) {
      super.visitFrame(type, locals, local, stacks, stack);
      constructor = null;
    }

    /** Without frames, any label may be such a point. */
    @Override
    public void visitLabel(Label label) {
      super.visitLabel(label);
      constructor = hasFrames ? constructor : null;
    }

    @Override
    public void visitMaxs(int maxStack, int maxLocals) {
      super.visitMaxs(maxStack + 3, maxLocals);
    }
  }
}
