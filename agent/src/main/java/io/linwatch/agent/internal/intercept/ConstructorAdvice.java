package io.linwatch.agent.internal.intercept;

import static net.bytebuddy.jar.asm.Opcodes.ALOAD;
import static net.bytebuddy.jar.asm.Opcodes.ASTORE;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_0;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.INVOKESTATIC;
import static net.bytebuddy.jar.asm.Opcodes.POP;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;
import static net.bytebuddy.jar.asm.Opcodes.UNINITIALIZED_THIS;

import io.linwatch.agent.internal.boot.Hooks;
import java.util.List;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;

/** Has a constructor call {@link Hooks#created} as it returns, and count a failure of that call. */
final class ConstructorAdvice extends MethodAdvice {
  ConstructorAdvice(MethodVisitor next, MethodDescription constructor, CodeLayout layout) {
    super(next, constructor, layout, 0);
  }

  @Override
  void enter() {
    mv.visitVarInsn(ALOAD, 0);
    mv.visitVarInsn(ASTORE, kept);
  }

  /** Until the superclass's constructor has run, every frame must list the unfinished object. */
  @Override
  Object keptType(List<Object> locals) {
    return locals.contains(UNINITIALIZED_THIS)
        ? UNINITIALIZED_THIS
        : method.getDeclaringType().asErasure().getInternalName();
  }

  @Override
  void exit() {
    Label start = new Label();
    Label end = new Label();
    Label failed = new Label();
    mv.visitTryCatchBlock(start, end, failed, null);
    frame(List.of(), List.of());
    mv.visitLabel(start);
    mv.visitVarInsn(ALOAD, kept);
    mv.visitLdcInsn(method.getDeclaringType().asErasure().getName());
    mv.visitInsn(Methods.fromNothing(method.getDescriptor()) ? ICONST_1 : ICONST_0);
    mv.visitMethodInsn(
        INVOKESTATIC, HOOKS, "created", "(Ljava/lang/Object;Ljava/lang/String;Z)V", false);
    mv.visitLabel(end);
    mv.visitInsn(RETURN);

    mv.visitLabel(failed);
    frame(List.of(), List.of(), THROWABLE);
    mv.visitInsn(POP);
    increment("faultsBegun");
    increment("faultsEnded");
    mv.visitInsn(RETURN);
  }
}
