package io.linwatch.agent.internal.shake;

import net.bytebuddy.asm.AsmVisitorWrapper;
import net.bytebuddy.description.field.FieldDescription;
import net.bytebuddy.description.field.FieldList;
import net.bytebuddy.description.method.MethodList;
import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.implementation.Implementation;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Adds a call to {@code Hooks.shake()} wherever a class meets other threads. Only method bodies
 * change, so a loaded class can be retransformed.
 */
public final class Shaking extends AsmVisitorWrapper.AbstractBase {
  private Shaking() {}

  public static AsmVisitorWrapper visitor() {
    return new Shaking();
  }

  @Override
  public ClassVisitor wrap(
      TypeDescription type,
      ClassVisitor next,
      Implementation.Context context,
      TypePool pool,
      FieldList<FieldDescription.InDefinedShape> fields,
      MethodList<?> methods,
      int writerFlags,
      int readerFlags) {

    SharedAccesses accesses = new SharedAccesses(type, pool);
    return new ClassVisitor(OpenedClassReader.ASM_API, next) {
      @Override
      public @Nullable MethodVisitor visitMethod(
          int access,
          String name,
          String descriptor,
          @Nullable String signature,
          String @Nullable [] exceptions) {
        MethodVisitor body = super.visitMethod(access, name, descriptor, signature, exceptions);
        boolean initializer = name.startsWith("<");
        return body == null || initializer ? body : new ShakenMethod(body, accesses);
      }
    };
  }
}
