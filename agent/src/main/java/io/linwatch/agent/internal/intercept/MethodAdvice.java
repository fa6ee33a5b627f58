package io.linwatch.agent.internal.intercept;

import static net.bytebuddy.jar.asm.Opcodes.F_NEW;
import static net.bytebuddy.jar.asm.Opcodes.GETSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.GOTO;
import static net.bytebuddy.jar.asm.Opcodes.IADD;
import static net.bytebuddy.jar.asm.Opcodes.ICONST_1;
import static net.bytebuddy.jar.asm.Opcodes.IRETURN;
import static net.bytebuddy.jar.asm.Opcodes.ISTORE;
import static net.bytebuddy.jar.asm.Opcodes.PUTSTATIC;
import static net.bytebuddy.jar.asm.Opcodes.RETURN;

import io.linwatch.agent.internal.boot.Hooks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.description.method.MethodDescription;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;
import net.bytebuddy.utility.visitor.StackAwareMethodVisitor;

/**
 * Adds code before a method's body and after each return, whichever compiler wrote the body.
 *
 * <p>It assumes nothing about the body's variables. An optimiser may reuse the slot of a parameter,
 * or of {@code this}, so the added code reads those only at the entry, and keeps what it needs in
 * slots above the body's own. No variable is renumbered: the message of a {@code
 * NullPointerException} may name a slot. Byte Buddy's {@code Advice} does neither.
 */
abstract class MethodAdvice extends MethodVisitor {
  static final String HOOKS = Type.getInternalName(Hooks.class);
  static final String THROWABLE = "java/lang/Throwable";

  /** One kept from the entry to the exit, and three for use at either. */
  private static final int SLOTS = 4;

  /** The most that added code pushes: a call's seven operands, and an array that it is filling. */
  private static final int STACK = 10;

  final MethodDescription method;
  final Type result;

  /** The slot that is set at the entry, and lasts until the exit. */
  final int kept;

  /** The first of the other slots. At an exit, it holds the result. */
  final int scratch;

  final boolean hasFrames;

  private final Label entry = new Label();
  private final List<Label> exits = new ArrayList<>();
  private boolean entryHasLine;

  /** Goes around the body, and around {@code inner} other advices, which have the lower slots. */
  MethodAdvice(MethodVisitor next, MethodDescription method, CodeLayout layout, int inner) {
    super(
        OpenedClassReader.ASM_API,
        layout.hasFrames() ? StackAwareMethodVisitor.of(next, method) : next);
    this.method = method;
    result = Type.getReturnType(method.getDescriptor());
    hasFrames = layout.hasFrames();
    kept = layout.firstFreeSlot(method) + inner * SLOTS;
    scratch = kept + 1;
  }

  /** Writes the code that runs first. It must set the slot {@link #kept}. */
  abstract void enter();

  /** Writes any code that follows the body, and that no return leads to. */
  void afterBody() {}

  /** Writes the code that a return leads to, from its frame on. It must end by returning. */
  abstract void exit();

  /** The type of the slot {@link #kept}, in a frame in which the body has these variables. */
  abstract Object keptType(List<Object> locals);

  @Override
  public final void visitCode() {
    super.visitCode();
    mv.visitLabel(entry);
    enter();
  }

  /** A thread that waits to enter a synchronized method shows the line of the first instruction. */
  @Override
  public final void visitLineNumber(int line, Label start) {
    if (!entryHasLine) {
      entryHasLine = true;
      super.visitLineNumber(line, entry);
    }
    super.visitLineNumber(line, start);
  }

  @Override
  public final void visitFrame(int type, int locals, Object[] local, int stacks, Object[] stack) {
    frame(Arrays.asList(local).subList(0, locals), List.of(), Arrays.copyOf(stack, stacks));
  }

  @Override
  public final void visitInsn(int opcode) {
    if (opcode < IRETURN || opcode > RETURN) {
      super.visitInsn(opcode);
      return;
    }
    if (opcode != RETURN) {
      mv.visitVarInsn(result.getOpcode(ISTORE), scratch);
    }
    // A method may return with more on its stack, as Scala's and Kotlin's do.
    if (mv instanceof StackAwareMethodVisitor stack) {
      stack.drainStack();
    }
    // Without frames, the JVM infers types where paths join, and loads classes to do so. Those may
    // be absent, so there each return gets an exit of its own.
    if (exits.isEmpty() || !hasFrames) {
      exits.add(new Label());
    }
    mv.visitJumpInsn(GOTO, exits.get(exits.size() - 1));
  }

  @Override
  public final void visitMaxs(int maxStack, int maxLocals) {
    afterBody();
    for (Label exit : exits) {
      mv.visitLabel(exit);
      exit();
    }
    super.visitMaxs(maxStack + STACK, Math.max(maxLocals, kept + SLOTS));
  }

  /**
   * Declares the types at this point, if the class file has frames.
   *
   * @param locals those of the body's own variables that matter here
   * @param scratches what the slots from {@link #scratch} hold
   */
  final void frame(List<Object> locals, List<Object> scratches, Object... stack) {
    if (!hasFrames) {
      return;
    }
    List<Object> all = new ArrayList<>(locals);
    int used = 0;
    for (Object type : locals) {
      used += type.equals(Opcodes.LONG) || type.equals(Opcodes.DOUBLE) ? 2 : 1;
    }
    for (; used < kept; used++) {
      all.add(Opcodes.TOP);
    }
    all.add(keptType(locals));
    all.addAll(scratches);
    mv.visitFrame(F_NEW, all.size(), all.toArray(), stack.length, stack);
  }

  /** Adds one to a counter of {@link Hooks}. It calls nothing, so it works with no stack left. */
  final void increment(String counter) {
    mv.visitFieldInsn(GETSTATIC, HOOKS, counter, "I");
    mv.visitInsn(ICONST_1);
    mv.visitInsn(IADD);
    mv.visitFieldInsn(PUTSTATIC, HOOKS, counter, "I");
  }
}
