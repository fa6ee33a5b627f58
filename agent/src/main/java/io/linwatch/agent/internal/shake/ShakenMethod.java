package io.linwatch.agent.internal.shake;

import io.linwatch.agent.internal.boot.Hooks;
import java.util.HashSet;
import java.util.Set;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Adds a random yield on both sides of each shared access, before each acquisition of a lock and
 * after each release. Both sides matter, since the next racy step may be a plain one or in another
 * class.
 *
 * <p>The added call takes and leaves nothing on the stack, so frames and maxima stay valid. It
 * never sits between a lock and the edge of its {@code finally} block. There, a stack overflow
 * would leak the lock, and the JIT would refuse the method for its unbalanced monitors.
 */
final class ShakenMethod extends MethodVisitor {
  private static final String HOOKS = Type.getInternalName(Hooks.class);
  private static final String ACQUIRES = "(lock|\\w+Lock)(Interruptibly)?|(acquire|tryAcquire).*";

  private enum Exit {
    NONE,
    /** A monitor was released, but its handler, which would release it again, still applies. */
    GUARDED,
    /** The handler's range has ended. */
    CLEAR
  }

  private final SharedAccesses accesses;
  private final Set<Label> rangeEnds = new HashSet<>();
  private Exit exit = Exit.NONE;

  ShakenMethod(MethodVisitor next, SharedAccesses accesses) {
    super(OpenedClassReader.ASM_API, next);
    this.accesses = accesses;
  }

  @Override
  public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
    boolean shared = accesses.isVolatile(owner, name);
    shakeIf(shared);
    super.visitFieldInsn(opcode, owner, name, descriptor);
    shakeIf(shared);
  }

  @Override
  public void visitMethodInsn(
      int opcode, String owner, String name, String descriptor, boolean onInterface) {
    boolean shared = accesses.synchronizes(owner, name, descriptor);
    shakeIf(shared && !name.matches("(unlock|release).*"));
    super.visitMethodInsn(opcode, owner, name, descriptor, onInterface);
    shakeIf(shared && !name.matches(ACQUIRES));
  }

  @Override
  public void visitInsn(int opcode) {
    shakeAfterExit();
    shakeIf(opcode == Opcodes.MONITORENTER);
    super.visitInsn(opcode);
    if (opcode == Opcodes.MONITOREXIT) {
      exit = Exit.GUARDED;
    }
  }

  @Override
  public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
    super.visitTryCatchBlock(start, end, handler, type);
    rangeEnds.add(end);
  }

  @Override
  public void visitLabel(Label label) {
    super.visitLabel(label);
    if (exit == Exit.GUARDED && rangeEnds.contains(label)) {
      exit = Exit.CLEAR;
    }
  }

  @Override
  public void visitJumpInsn(int opcode, Label label) {
    shakeAfterExit();
    super.visitJumpInsn(opcode, label);
  }

  @Override
  public void visitVarInsn(int opcode, int variable) {
    exit = Exit.NONE; // A rethrow, or the release of an outer monitor.
    super.visitVarInsn(opcode, variable);
  }

  /** A synchronized block that ends normally is followed by a jump or a return. */
  private void shakeAfterExit() {
    shakeIf(exit == Exit.CLEAR);
    exit = Exit.NONE;
  }

  private void shakeIf(boolean wanted) {
    if (wanted) {
      super.visitMethodInsn(Opcodes.INVOKESTATIC, HOOKS, "shake", "()V", false);
    }
  }
}
