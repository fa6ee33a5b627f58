package io.linwatch.agent.internal.shake;

import net.bytebuddy.description.type.TypeDescription;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.pool.TypePool;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Adds a call to {@code Hooks.shake()} at each access to shared state or to a lock. Only method
 * bodies change, so a loaded class can be retransformed.
 */
public final class Shaking extends ClassVisitor {
  private final SharedAccesses accesses;

  /** Shakes a class, and looks in the pool for the members that it uses. */
  public Shaking(ClassVisitor next, TypeDescription type, TypePool pool) {
    super(OpenedClassReader.ASM_API, next);
    accesses = new SharedAccesses(type, pool);
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    MethodVisitor body = super.visitMethod(access, name, descriptor, signature, exceptions);
    return name.startsWith("<") ? body : new ShakenMethod(body, accesses);
  }
}
