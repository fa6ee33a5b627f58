package io.linwatch.agent.internal.intercept;

import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** What must be known of a class file's code before any is added to it. */
final class CodeLayout extends ClassVisitor {
  private final Map<String, Integer> slots = new HashMap<>();
  private int major;
  private boolean anyFrame;

  CodeLayout(ClassReader reader) {
    super(OpenedClassReader.ASM_API);
    reader.accept(this, ClassReader.SKIP_DEBUG);
  }

  /** Whether jump targets have stack map frames. They are optional in Java 6, and new in it. */
  boolean hasFrames() {
    return major > Opcodes.V1_6 || (major == Opcodes.V1_6 && anyFrame);
  }

  /** The first local variable slot that a method's own code does not use. */
  int firstFreeSlot(MethodDescription method) {
    return slots.getOrDefault(method.getInternalName() + method.getDescriptor(), 0);
  }

  @Override
  public void visit(
      int version,
      int access,
      String name,
      @Nullable String signature,
      @Nullable String parent,
      String @Nullable [] interfaces) {
    major = version & 0xFFFF;
  }

  @Override
  public MethodVisitor visitMethod(
      int access,
      String name,
      String descriptor,
      @Nullable String signature,
      String @Nullable [] exceptions) {
    return new MethodVisitor(OpenedClassReader.ASM_API) {
      @Override
      public void visitFrame(int type, int locals, Object[] local, int stacks, Object[] stack) {
        anyFrame = true;
      }

      @Override
      public void visitMaxs(int maxStack, int maxLocals) {
        slots.put(name + descriptor, maxLocals);
      }
    };
  }
}
